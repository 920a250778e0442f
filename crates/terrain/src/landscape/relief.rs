//! Draws one impact onto the canvas, and erases what it destroyed.
//!
//! The cross-section is a floor, a wall and an apron of ejecta, joined at rounded corners. It is
//! read at a distance that an outline and the shared rubble have both disturbed, which scallops the
//! rim and makes the walls lumpy. Peaks and massifs stand on it, and a large crater that is not too
//! old also has [`Sculpture`]. Distances are in radii, and heights in metres.

use super::canvas::{Canvas, Eraser, View, layer_of};
use super::impact::{Impact, Ring};
use super::sculpture::Sculpture;
use super::textures::{WAVELENGTHS, octave_within};
use crate::cube::tangents;
use crate::field::polar::{Outline, Polar, outline};
use crate::field::simd::*;
use crate::field::{Footprint, Sheet};
use crate::math::{Ramp, lerp, ramp};
use glam::Vec3;

/// No impact reaches further than this.
pub(super) const FURTHEST: f64 = 2.6;
/// Relief is faded to nothing over this last part of its reach.
const FADE: f32 = 0.2;
/// Where a crater erases older ground, and where a basin does.
const CRATER_ERASES: Ease = easing(1.5, 0.85);
pub(super) const BASIN_ERASES: Ease = easing(1.9, 0.9);

/// The most that an outline strays, for a fresh bowl. Slumping and ruin each add to it.
const OUTLINE: [f64; 3] = [0.03, 0.05, 0.111];
const MOST_OUTLINE: f64 = 0.25;
/// The outline has its full effect this far from the centre, where it would leave creases.
const OFF_CENTRE: Ease = easing(0.0, 0.7);
/// The longest rubble that moves a fresh wall and a ruined one, in radii. Then its limit in metres.
const SCALLOP_WAVELENGTH: [f64; 2] = [0.44, 0.7];
const LONGEST_SCALLOP: f64 = 110e3;
/// How far that rubble moves it, for a fresh bowl. Slumping and ruin each add to it.
const SCALLOPS: [f64; 3] = [0.03, 0.04, 0.0326];
/// Fresh terraces add this much more.
const TERRACE_SCALLOPS: f64 = 0.09;
/// How much that rubble raises and lowers the rim, when it is fresh and when it is ruined.
const RIM_VARIATION: [f64; 2] = [0.35, 0.45];
/// The longest rubble that makes hummocks, in radii. Then its limit in metres, on a fresh crater
/// and on a ruined one.
const HUMMOCK_WAVELENGTH: f64 = 0.35;
const LONGEST_HUMMOCK: [f64; 2] = [4.5e3, 14e3];
/// The hummocks' steepness on a fresh crater and on a ruined one.
const HUMMOCKS: [f64; 2] = [0.06, 0.0189];
/// A bowl has this share of those hummocks, and a floor this share.
const BOWL_HUMMOCKS: f64 = 0.15;
const FLOOR_HUMMOCKS: f64 = 0.27;
/// A fresh wall has this share of them, and a ruined one, down which soil has crept, has this.
const WALL_HUMMOCKS: [f64; 2] = [0.75, 0.493];
/// Hummocks reach the wall's share this far up it, and their full height this far out.
const ABOVE_FLOOR: Ease = easing(0.0, 0.12);
const OUTSIDE_RIM: Ease = easing(0.95, 1.2);

/// The foot of the wall is rounded over this distance in a bowl, and this in a slumped crater.
const FOOT_ROUNDING: [f64; 2] = [0.389, 0.1];
/// Ruin adds this to that distance.
const RUINED_FOOT_ROUNDING: f64 = 0.0839;
/// The centre is rounded over this distance, so that no bowl comes to a point.
const CENTRE_ROUNDING: f32 = 0.2;
/// The slope at the foot of the wall, as a share of its mean. It steepens towards the rim.
const FOOT_SLOPE: f32 = 0.805;
/// The share of a fresh, slumped wall's height that is in one scarp at its top.
const HEAD_SCARP: f64 = 0.32;
/// The share of the rim's height that falls away just outside the crest.
const CREST_SHARE: f32 = 0.12;

/// How much of each mountain stays buried.
const MOUNTAIN_BURIAL: f32 = 0.2;
/// A mountain's foot is rounded over this share of its height, and its ridge over this share of
/// its width.
const MOUNTAIN_FOOT: f32 = 0.3;
const MOUNTAIN_RIDGE: f64 = 0.4;
/// Mountains die out between these heights of the bare ring.
const NEAR_RING: Ease = easing(-0.7, 0.2);
/// The longest rubble in a ring of mountains, in its half-widths and in metres.
const MOUNTAIN_WAVELENGTH: f64 = 1.6;
const LONGEST_MOUNTAIN: f64 = 50e3;

/// A crater digs through the lava over these diameters, and spreads what it finds this far.
const DIGS_THROUGH_LAVA: Ramp = ramp(4e3, 35e3);
const EXCAVATED: Ease = easing(1.7, 0.7);
/// Lava has since covered the ejecta of a crater with a dark floor.
const RIM_ONLY: Ease = easing(1.3, 0.95);
/// The scallops' rubble moves the edge of that rock by up to about this distance.
const BLOTCHES: f32 = 0.35;
/// A steep wall sheds its darkened soil. These are the tone that this adds to a fresh wall and to a
/// ruined one, and where that ends.
const WALL_TONE: [f64; 2] = [0.28, 0.0];
const WITHIN_CREST: Ease = easing(1.2, 0.95);
/// Terraces hold soil, which takes this share of that tone away.
const TERRACED_DIMMING: f64 = 0.45;
/// A floor of lava ends between these shares of the way up the wall.
const ON_POND: Ease = easing(0.1, 0.01);

/// An impact in the form that the kernel takes.
struct Form<'a> {
    axes: [Vec3; 2],
    outline: Outline,
    reach: f32,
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

/// One sheet of the shared rubble, and what to multiply it by.
struct Rubble<'a> {
    sheet: &'a Sheet,
    gain: f32,
}

struct Mountains<'a> {
    height: f32,
    radius: f32,
    half_width: f32,
    ridge_rounding: f32,
    lumps: Rubble<'a>,
}

/// The form at one block of samples.
struct Section<S: Simd> {
    height: Lanes<S>,
    /// The disturbed distance from the centre.
    r: Lanes<S>,
    /// That distance, disturbed further for the edge of the bright ejecta.
    blotched: Lanes<S>,
    /// About 1, varying around the wall.
    patchiness: Lanes<S>,
    /// 0 on the floor, rising to 1 at the rim.
    up_the_wall: Lanes<S>,
}

/// Whether to draw an impact's relief as well as erasing what it destroyed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Both,
    Erasure,
}

#[inline(never)]
pub(super) fn draw(canvas: &mut Canvas, view: &View, impact: &Impact, effect: Effect) {
    let strike = &impact.strike;
    // A placed crater is drawn over any elevation model, so its erasure is not left to the model.
    let weight = match effect {
        Effect::Erasure => view.band.resolved(strike.diameter),
        Effect::Both => view.band.weight(strike.diameter),
    };
    let extent = strike.within(reach(impact));
    if weight == 0.0 || !view.lattice.may_touch(extent) {
        return;
    }
    let form = Form::new(view, impact);
    let footprint = Footprint::new(extent, strike.radius());
    let layer = layer_of(strike.diameter);
    let eraser = Eraser::new(strike.diameter, weight);
    let erases = erasure(impact.is_basin());
    let gain = if effect == Effect::Erasure {
        0.0
    } else {
        weight as f32
    };
    let wall_tone = gain * wall_tone(impact) as f32;
    let is_faint = strike.is_faint();
    let excavated = if impact.has_dark_floor {
        RIM_ONLY
    } else {
        EXCAVATED
    };
    let excavation = (weight * excavation(impact)) as f32;
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        footprint,
        #[inline(always)]
        |block, _, offsets| {
            let at = Polar::new(offsets, form.axes);
            // This is exactly zero beyond the footprint, so no sample depends on its block.
            let mut inside = ease(0.99 * form.reach, form.reach - FADE, at.r);
            if is_faint {
                inside *= canvas.exposed.at(simd, block);
                if !inside.simd_gt(0.0).any_true() {
                    return;
                }
            }
            let section = form.section(simd, block, at);
            let showing = inside * canvas.kept[layer].at(simd, block);
            let stratum = if strike.is_beneath_lava {
                &mut canvas.beneath_lava
            } else {
                &mut canvas.above_lava
            };
            stratum.height.add(block, gain * showing * section.height);
            if view.is_shaded {
                let steep = section.up_the_wall * WITHIN_CREST.at(section.r);
                let tone = wall_tone * showing * steep * section.patchiness;
                stratum.tone.add(block, tone);
            }
            if impact.has_dark_floor {
                canvas.ponded.add(block, gain * showing * ON_POND.at(section.up_the_wall));
            }
            if excavation > 0.0 {
                canvas.excavated.add(block, excavation * showing * excavated.at(section.blotched));
            }
            let erased = inside * erases.at(section.r);
            if erased.simd_gt(0.0).any_true() {
                canvas.erase(block, &eraser, erased);
            }
        },
    ));
}

/// How much of the older ground an impact erases, by the distance from its centre.
pub(super) fn erasure(is_basin: bool) -> Ease {
    if is_basin {
        BASIN_ERASES
    } else {
        CRATER_ERASES
    }
}

fn reach(impact: &Impact) -> f64 {
    let scoured = if impact.is_basin() { FURTHEST } else { 0.0 };
    let elongated = (1.0 + impact.ejecta_width) * (1.0 + impact.elongation.length());
    elongated.clamp(scoured, FURTHEST)
}

/// A basin's wall is not steep, and has none.
fn wall_tone(impact: &Impact) -> f64 {
    if impact.is_basin() {
        return 0.0;
    }
    let [fresh, ruined] = WALL_TONE;
    let share = 1.0 - TERRACED_DIMMING * impact.ruggedness;
    share * lerp(fresh, ruined, impact.strike.degradation)
}

/// The share of highland rock in what a crater throws onto a mare.
fn excavation(impact: &Impact) -> f64 {
    if impact.strike.is_beneath_lava {
        0.0
    } else {
        DIGS_THROUGH_LAVA.at(impact.strike.diameter)
    }
}

impl<'a> Form<'a> {
    fn new(view: &View<'a>, impact: &Impact) -> Self {
        let strike = &impact.strike;
        let radius = strike.radius();
        let ruin = strike.degradation;
        let uneven = |[fresh, slumped, ruined]: [f64; 3]| {
            impact.unevenness * (fresh + slumped * impact.slumping + ruined * ruin)
        };
        let by_ruin = |[fresh, ruined]: [f64; 2]| lerp(fresh, ruined, ruin);

        let longest_scallop = (by_ruin(SCALLOP_WAVELENGTH) * radius).min(LONGEST_SCALLOP);
        let scallop_octave = octave_within(longest_scallop);
        let scallop_wavelength = WAVELENGTHS[scallop_octave];
        let terraced = impact.unevenness * impact.ruggedness * (1.0 - ruin);
        let scallops = uneven(SCALLOPS) + TERRACE_SCALLOPS * terraced;
        let hummock_wavelength = (HUMMOCK_WAVELENGTH * radius).min(by_ruin(LONGEST_HUMMOCK));
        let hummock_octave = octave_within(hummock_wavelength);
        let hummocks = by_ruin(HUMMOCKS) * lerp(BOWL_HUMMOCKS, 1.0, impact.ruggedness);
        let [bowl_foot, slumped_foot] = FOOT_ROUNDING;
        let foot = lerp(bowl_foot, slumped_foot, impact.slumping) + RUINED_FOOT_ROUNDING * ruin;
        let in_radii = |width: f64| (view.rounding(width) / radius).min(1.0) as f32;
        let stray = uneven(OUTLINE).min(MOST_OUTLINE);
        let mut outline = outline(strike.random.fork(1).octet(), stray);
        // The first weight is that of the harmonic which draws a circle out along the first axis.
        outline[0] -= impact.elongation.length() as f32;
        let axes = match impact.elongation.try_normalize() {
            Some(along) => [along, strike.centre.cross(along)],
            None => tangents(strike.centre),
        };
        Self {
            axes: axes.map(|axis| axis.as_vec3()),
            outline,
            reach: reach(impact) as f32,
            depth: impact.depth as f32,
            rim: impact.rim as f32,
            floor: impact.floor as f32,
            ejecta_width: impact.ejecta_width as f32,
            rim_rounding: in_radii(impact.rounding),
            foot_rounding: in_radii(foot * radius),
            head_scarp: (HEAD_SCARP * impact.slumping * (1.0 - ruin)) as f32,
            scallops: Rubble::new(view, scallop_octave, 1.0 / scallop_wavelength),
            scalloping: (scallops * scallop_wavelength / radius) as f32,
            rim_variation: by_ruin(RIM_VARIATION) as f32,
            hummocks: Rubble::new(view, hummock_octave, hummocks * impact.unevenness),
            floor_hummocks: if impact.has_dark_floor {
                0.0
            } else {
                FLOOR_HUMMOCKS as f32
            },
            wall_hummocks: by_ruin(WALL_HUMMOCKS) as f32,
            mountains: [impact.peaks, impact.massifs]
                .map(|ring| Mountains::new(view, ring, radius)),
            sculpture: Sculpture::new(view, impact),
        }
    }

    #[inline(always)]
    fn section<S: Simd>(&self, simd: S, block: usize, at: Polar<S>) -> Section<S> {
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
            blotched: r + BLOTCHES * noise * up_the_wall,
            patchiness: 1.0 + noise,
            up_the_wall,
        }
    }
}

#[inline(always)]
fn cubed<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value * value * value
}

impl<'a> Rubble<'a> {
    fn new(view: &View<'a>, octave: usize, gain: f64) -> Self {
        Self {
            sheet: &view.textures.rubble[octave],
            gain: gain as f32,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, block: usize) -> Lanes<S> {
        self.sheet.at(simd, block) * self.gain
    }
}

impl<'a> Mountains<'a> {
    /// Gives `None` if the ring has no height, or is too narrow to show.
    fn new(view: &View<'a>, ring: Ring, crater_radius: f64) -> Option<Self> {
        let half_width = ring.half_width * crater_radius;
        let height = ring.height * view.band.resolved(2.0 * half_width);
        let octave = octave_within((MOUNTAIN_WAVELENGTH * half_width).min(LONGEST_MOUNTAIN));
        (height > 0.0).then(|| Self {
            height: height as f32,
            radius: ring.radius as f32,
            half_width: ring.half_width as f32,
            ridge_rounding: (view.rounding(MOUNTAIN_RIDGE * half_width) / crater_radius) as f32,
            lumps: Rubble::new(view, octave, ring.lumpiness / WAVELENGTHS[octave]),
        })
    }

    #[inline(always)]
    fn height<S: Simd>(&self, simd: S, block: usize, r: Lanes<S>) -> Lanes<S> {
        let off_ridge = rounded_abs(r - self.radius, self.ridge_rounding);
        let bare = 1.0 - off_ridge * (1.0 / self.half_width);
        if !bare.simd_gt(NEAR_RING.zero_at).any_true() {
            return Lanes::splat(simd, 0.0);
        }
        let lumpy = bare + self.lumps.at(simd, block) - MOUNTAIN_BURIAL;
        self.height * hinge(lumpy, MOUNTAIN_FOOT) * NEAR_RING.at(bare)
    }
}
