//! The height of one impact at any place around it.
//!
//! The cross-section is a floor, a wall and an apron of ejecta, joined at rounded corners. It is
//! read at a distance that an outline and the shared rubble have both disturbed, which scallops the
//! rim and makes the walls lumpy. [`Mountains`] stand on it, and a large crater that is not too old
//! also has [`Sculpture`]. Distances are in radii, and heights in metres. The figures were fitted
//! to the real highlands, as `docs/terrain.md` tells.

use super::canvas::View;
use super::impact::Impact;
use super::rings::Mountains;
use super::sculpture::Sculpture;
use super::strike::{ByRuin, Stream};
use super::textures::{Rubble, WAVELENGTHS, octave_within};
use crate::cube::tangents;
use crate::field::polar::{Outline, Polar, outline};
use crate::field::simd::*;
use crate::math::lerp;
use glam::Vec3;

/// The most that an outline strays.
const OUTLINE: Shaping = Shaping {
    bowl: 0.03,
    slumping: 0.05,
    ruin: 0.119,
};
const MOST_OUTLINE: f64 = 0.25;
/// The outline has its full effect this far from the centre, where it would leave creases.
const OFF_CENTRE: Ease = easing(0.0, 0.7);
/// The longest rubble that moves a wall, in radii, and its limit in metres.
const SCALLOP_WAVELENGTH: ByRuin = ByRuin {
    fresh: 0.44,
    ruined: 0.7,
};
const LONGEST_SCALLOP: f64 = 110e3;
/// How far that rubble moves it.
const SCALLOPS: Shaping = Shaping {
    bowl: 0.03,
    slumping: 0.04,
    ruin: 0.0326,
};
/// Fresh terraces add this much more.
const TERRACE_SCALLOPS: f64 = 0.09;
/// How much that rubble raises and lowers the rim.
const RIM_VARIATION: ByRuin = ByRuin {
    fresh: 0.35,
    ruined: 0.45,
};
/// The longest rubble that makes hummocks, in radii, and its limit in metres.
const HUMMOCK_WAVELENGTH: f64 = 0.35;
const LONGEST_HUMMOCK: ByRuin = ByRuin {
    fresh: 4.5e3,
    ruined: 14e3,
};
/// The hummocks' steepness.
const HUMMOCKS: ByRuin = ByRuin {
    fresh: 0.06,
    ruined: 0.0214,
};
/// A bowl has this share of those hummocks, and a floor this share.
const BOWL_HUMMOCKS: f64 = 0.15;
const FLOOR_HUMMOCKS: f64 = 0.27;
/// A wall has this share of them. Soil creeps down it as it ages.
const WALL_HUMMOCKS: ByRuin = ByRuin {
    fresh: 0.75,
    ruined: 0.549,
};
/// Hummocks reach the wall's share this far up it, and their full height this far out.
const ABOVE_FLOOR: Ease = easing(0.0, 0.12);
const OUTSIDE_RIM: Ease = easing(0.95, 1.2);

/// The foot of the wall is rounded over this distance.
const FOOT_ROUNDING: Shaping = Shaping {
    bowl: 0.389,
    slumping: -0.289,
    ruin: 0.0839,
};
/// The centre is rounded over this distance, so that no bowl comes to a point.
const CENTRE_ROUNDING: f32 = 0.2;
/// The slope at the foot of the wall, as a share of its mean. It steepens towards the rim.
const FOOT_SLOPE: f32 = 0.805;
/// The share of a fresh, slumped wall's height that is in one scarp at its top.
const HEAD_SCARP: f64 = 0.32;
/// The share of the rim's height that falls away just outside the crest.
const CREST_SHARE: f32 = 0.1;

/// A figure for a fresh bowl, and what slumping and ruin each add to it.
struct Shaping {
    bowl: f64,
    slumping: f64,
    ruin: f64,
}

impl Shaping {
    fn of(&self, impact: &Impact) -> f64 {
        self.bowl + self.slumping * impact.slumping + self.ruin * impact.strike.degradation
    }
}

/// An impact in the form that the kernel takes.
pub(super) struct Form<'a> {
    pub axes: [Vec3; 2],
    outline: Outline,
    depth: f32,
    rim: f32,
    floor: f32,
    ejecta_width: f32,
    rim_rounding: f32,
    foot_rounding: f32,
    head_scarp: f32,
    scallops: Rubble<'a>,
    /// How far those move the wall, and the share by which they vary the rim's height.
    scalloping: f32,
    rim_variation: f32,
    hummocks: Rubble<'a>,
    floor_hummocks: f32,
    wall_hummocks: f32,
    mountains: [Option<Mountains<'a>>; 2],
    sculpture: Option<Sculpture>,
}

/// The form at one block of samples.
#[derive(Clone, Copy)]
pub(super) struct Section<S: Simd> {
    pub height: Lanes<S>,
    /// The disturbed distance from the centre.
    pub r: Lanes<S>,
    /// 0 on the floor, rising to 1 at the rim.
    pub up_the_wall: Lanes<S>,
    /// The noise that scallops the rim, within about ±1.
    pub scallops: Lanes<S>,
}

impl<'a> Form<'a> {
    pub fn new(view: &View<'a>, impact: &Impact) -> Self {
        let strike = &impact.strike;
        let radius = strike.radius();
        let ruin = strike.degradation;
        let longest_scallop = (SCALLOP_WAVELENGTH.at(ruin) * radius).min(LONGEST_SCALLOP);
        let scallop_octave = octave_within(longest_scallop);
        let scallop_wavelength = WAVELENGTHS[scallop_octave];
        let terracing = impact.ruggedness * (1.0 - ruin);
        let scallops = impact.unevenness * (SCALLOPS.of(impact) + TERRACE_SCALLOPS * terracing);
        let in_radii = |width: f64| (view.rounding(width) / radius).min(1.0) as f32;
        Self {
            axes: axes(impact),
            outline: elongated_outline(impact),
            depth: impact.depth as f32,
            rim: impact.rim as f32,
            floor: impact.floor as f32,
            ejecta_width: impact.ejecta_width as f32,
            rim_rounding: in_radii(impact.rounding),
            foot_rounding: in_radii(FOOT_ROUNDING.of(impact) * radius),
            head_scarp: (HEAD_SCARP * impact.slumping * (1.0 - ruin)) as f32,
            scallops: view
                .textures
                .scaled_rubble(scallop_octave, 1.0 / scallop_wavelength),
            scalloping: (scallops * scallop_wavelength / radius) as f32,
            rim_variation: RIM_VARIATION.at(ruin) as f32,
            hummocks: hummocks(view, impact),
            floor_hummocks: if impact.has_dark_floor {
                0.0
            } else {
                FLOOR_HUMMOCKS as f32
            },
            wall_hummocks: WALL_HUMMOCKS.at(ruin) as f32,
            mountains: [impact.peaks, impact.massifs]
                .map(|ring| Mountains::new(view, ring, radius)),
            sculpture: Sculpture::new(view, impact),
        }
    }

    #[inline(always)]
    pub fn section<S: Simd>(&self, simd: S, block: usize, at: Polar<S>) -> Section<S> {
        let noise = self.scallops.at(simd, block);
        let stray = at.r * at.harmonics(&self.outline) + noise * self.scalloping;
        let r = rounded_abs(at.r + stray * OFF_CENTRE.at(at.r), CENTRE_ROUNDING);

        let beyond_rim = hinge(r - 1.0, self.rim_rounding);
        let beyond_floor = hinge(r - self.floor, self.foot_rounding);
        let up_the_wall = (beyond_floor - beyond_rim) * (1.0 / (1.0 - self.floor));
        let slope = up_the_wall * (FOOT_SLOPE + (1.0 - FOOT_SLOPE) * up_the_wall);
        let scarp = cubed(cubed(up_the_wall));
        let wall = slope + self.head_scarp * (scarp - slope);

        let nearness = (1.0 - beyond_rim * (1.0 / self.ejecta_width)).max(0.0);
        let blanket = cubed(nearness);
        let ejecta = blanket + CREST_SHARE * (cubed(blanket) - blanket);
        let rim = self.rim * ejecta * (1.0 + wall * wall * noise * self.rim_variation);

        let on_wall = (self.wall_hummocks - self.floor_hummocks) * ABOVE_FLOOR.at(up_the_wall);
        let on_ejecta = (1.0 - self.wall_hummocks) * OUTSIDE_RIM.at(r);
        let hummocky = nearness * (self.floor_hummocks + on_wall + on_ejecta);
        let hummocks = hummocky * self.hummocks.at(simd, block);

        let mut height = self.depth * (wall - 1.0) + rim + hummocks;
        for mountains in self.mountains.iter().flatten() {
            height += mountains.height(simd, block, r);
        }
        if let Some(sculpture) = &self.sculpture {
            height += sculpture.height(Polar { r, ..at }, up_the_wall);
        }
        Section {
            height,
            r,
            up_the_wall,
            scallops: noise,
        }
    }
}

/// Two level axes, of which the first lies along any elongation.
fn axes(impact: &Impact) -> [Vec3; 2] {
    let centre = impact.strike.centre;
    let axes = match impact.elongation.try_normalize() {
        Some(along) => [along, centre.cross(along)],
        None => tangents(centre),
    };
    axes.map(|axis| axis.as_vec3())
}

fn elongated_outline(impact: &Impact) -> Outline {
    let stray = (impact.unevenness * OUTLINE.of(impact)).min(MOST_OUTLINE);
    let mut outline = outline(impact.strike.stream(Stream::Outline).octet(), stray);
    // The first weight is that of the harmonic which draws a circle out along the first axis.
    outline[0] -= impact.elongation.length() as f32;
    outline
}

fn hummocks<'a>(view: &View<'a>, impact: &Impact) -> Rubble<'a> {
    let ruin = impact.strike.degradation;
    let wavelength = (HUMMOCK_WAVELENGTH * impact.strike.radius()).min(LONGEST_HUMMOCK.at(ruin));
    let steepness = HUMMOCKS.at(ruin) * lerp(BOWL_HUMMOCKS, 1.0, impact.ruggedness);
    let gain = steepness * impact.unevenness * impact.roughness;
    view.textures.scaled_rubble(octave_within(wavelength), gain)
}

#[inline(always)]
fn cubed<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value * value * value
}
