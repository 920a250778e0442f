//! Draws the relief of craters into a field.
//!
//! A crater's height is its tabulated profile, read at a distance that an irregular outline has
//! stretched. Extra wear blurs it to suit the field's spacing. Most craters need no more, and are
//! drawn in batches. A crisp one that spans many samples is drawn alone, with noise for its slumps,
//! hummocks and radial ridges. The sizes of those, and of the outline, follow no published law.

use super::crater::Crater;
use super::kernel::blur_width;
use super::profile::{self, Curve, REACH, SHARPEST, Table};
use super::shapes;
use crate::cube::{Cap, tangents};
use crate::field::noise::perlin;
use crate::field::polar::{Outline, Polar, outline};
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint, LEVELS};
use crate::math::{Ramp, ramp};
use crate::random::Random;
use glam::{DVec3, Vec3};

/// The standard deviation of the blur that prevents aliasing, in sample spacings.
const BLUR: f64 = 0.42;
/// A crater with less relief than this, in sample spacings, is left out.
const NEGLIGIBLE: f64 = 0.008;
/// A crater with fewer samples to its radius uses the nearest row of its table.
const SAMPLES_TO_BLEND_ROWS: f64 = 12.0;
/// Coarse and fine roughness appear over these numbers of samples to a radius.
const COARSE_ROUGHNESS: Ramp = ramp(6.0, 12.0);
const FINE_ROUGHNESS: Ramp = ramp(16.0, 32.0);
/// The most smoothness, in radii, that is assumed of a plain crater and of a rough one.
const PLAIN_SMOOTHNESS: f64 = 0.7;
const ROUGH_SMOOTHNESS: f64 = 0.02;
/// The number of craters that are prepared together.
const BATCH: usize = 64;

/// How crisp a crater is, by its wear.
const CRISP: Ramp = ramp(0.012, 0.002);
/// How far its outline has decayed, by its wear.
const DECAYED: Ramp = ramp(0.0, 0.1);
/// How much its walls have slumped, by its diameter in metres.
const SLUMPED: Ramp = ramp(4_000.0, 25_000.0);
/// How much is left of its radial ridges, by its age in billions of years.
const RIDGES_LEFT: Ramp = ramp(1.6, 0.8);
/// How scalloped its rim is, by the height of its rubble.
const SCALLOPED: Ramp = ramp(0.0, 0.03);

// The outline strays by these shares of the radius.
const FRESH_WARP: f64 = 0.06;
const DECAYED_WARP: f64 = 0.10;
const SLUMPED_WARP: f64 = 0.04;
const MOST_WARP: f64 = 0.16;
/// The depth of a rim's scallops, as a share of the outline's warp.
const SCALLOP_SHARE: f64 = 0.16;

// These heights are shares of the depth.
const SPOKE_HEIGHT: f64 = 0.03;
const RUBBLE_HEIGHT: f64 = 0.012;
const SLUMPED_RUBBLE_HEIGHT: f64 = 0.03;

/// Everything that is needed to draw one crater.
pub(crate) struct Stamp<'a> {
    pub table: &'a Table,
    pub centre: DVec3,
    pub radius: f64,
    /// Metres for each unit of the table's heights.
    pub depth: f64,
    pub wear: f64,
    /// The most that the outline strays, as a share of the radius.
    pub warp: f64,
    /// Height of radial ejecta ridges, in the table's units.
    pub spokes: f64,
    /// Height of slumps and hummocks, in the table's units.
    pub rubble: f64,
    pub random: Random,
}

impl Stamp<'static> {
    /// The stamp of a generated crater, with its depth multiplied by `weight`.
    #[inline(always)]
    pub(super) fn natural(crater: &Crater, distortion: f64, weight: f64) -> Self {
        let crisp = CRISP.at(crater.wear);
        let slumped = SLUMPED.at(crater.diameter);
        let warp = FRESH_WARP + DECAYED_WARP * DECAYED.at(crater.wear) + SLUMPED_WARP * slumped;
        Self {
            table: shapes::for_diameter(crater.diameter),
            centre: crater.direction,
            radius: 0.5 * crater.diameter,
            depth: crater.fresh_depth * profile::fade(crater.wear) * weight,
            wear: crater.wear,
            warp: distortion * warp.min(MOST_WARP),
            spokes: SPOKE_HEIGHT * crisp * RIDGES_LEFT.at(crater.age),
            rubble: (RUBBLE_HEIGHT + SLUMPED_RUBBLE_HEIGHT * slumped) * crisp,
            random: crater.random,
        }
    }

    /// How far the most distorted natural crater reaches, in radii.
    pub(super) fn furthest(distortion: f64) -> f64 {
        const MARGIN: f64 = 0.1;
        (REACH + MARGIN) / (1.0 - MOST_WARP * distortion)
    }
}

/// A crater's profile, blurred to suit one spacing.
struct Blurred<'a> {
    /// The crater's own wear, and that which stands for the blur.
    wear: f64,
    curve: Curve<'a>,
}

/// The smooth part of a crater, in the form that the vector kernels take.
struct Bowl<'a> {
    curve: Curve<'a>,
    footprint: Footprint,
    axes: [Vec3; 2],
    outline: Outline,
    depth: f32,
}

/// The noise on a crisp crater.
struct Roughness {
    seed: u32,
    /// How much of the coarse and of the fine noise the spacing resolves, from 0 to 1.
    coarse: f32,
    fine: f32,
    rubble: f32,
    spokes: f32,
    /// How far slumps move the rim, in radii.
    scallop: f32,
}

/// Adds `stamps` to a channel.
///
/// Each lattice receives its craters in the order given. Rounding depends on that order, so a
/// sample would otherwise differ between the patches that hold it.
#[inline(always)]
pub(crate) fn add_stamps<'a>(
    field: &mut Field,
    channel: Channel,
    stamps: impl IntoIterator<Item = Stamp<'a>>,
) {
    let spacing = field.band.spacing;
    let mut stamps = stamps.into_iter();
    let mut batch = Vec::new();
    let mut waiting: [Vec<Bowl>; LEVELS] = Default::default();
    loop {
        // Each step goes over a whole batch, so that the processor can work on several craters at
        // once.
        while batch.len() < BATCH
            && let Some(stamp) = stamps.next()
        {
            batch.push((stamp.blurred(spacing), stamp));
        }
        if batch.is_empty() {
            return;
        }
        for (Blurred { wear, curve }, mut stamp) in batch.drain(..) {
            if stamp.depth * curve.relief() < NEGLIGIBLE * spacing {
                continue;
            }
            let smoothness = blur_width(wear).min(PLAIN_SMOOTHNESS) * stamp.radius;
            let bowl = stamp.bowl(curve);
            if stamp.looks_plain(spacing) {
                waiting[field.level(smoothness)].push(bowl);
            } else {
                let level = field.level(smoothness.min(ROUGH_SMOOTHNESS * stamp.radius));
                drain_plain(field, level, channel, &mut waiting[level]);
                add_rough(field, level, channel, &bowl, &stamp.roughness(spacing));
            }
        }
        for (level, bowls) in waiting.iter_mut().enumerate() {
            if !bowls.is_empty() {
                drain_plain(field, level, channel, bowls);
            }
        }
    }
}

/// Draws `bowls` on one lattice, and leaves the list empty.
#[inline(never)]
fn drain_plain(field: &mut Field, level: usize, channel: Channel, bowls: &mut Vec<Bowl>) {
    let instructions = field.instructions.level;
    let lattice = field.lattice_of_level(level);
    dispatch!(instructions, simd => lattice.stamp_many(
        simd,
        channel,
        bowls,
        #[inline(always)]
        |bowl| bowl.footprint,
        #[inline(always)]
        |bowl, offsets| bowl.warped_distance(Polar::new(offsets, bowl.axes)),
        #[inline(always)]
        |bowl, distance| bowl.depth * bowl.curve.heights(distance),
    ));
    bowls.clear();
}

#[inline(never)]
fn add_rough(field: &mut Field, level: usize, channel: Channel, bowl: &Bowl, noise: &Roughness) {
    let instructions = field.instructions.level;
    let lattice = field.lattice_of_level(level);
    dispatch!(instructions, simd => lattice.stamp(
        simd,
        channel,
        bowl.footprint,
        #[inline(always)]
        |offsets| bowl.rough_height(Polar::new(offsets, bowl.axes), noise),
    ));
}

impl<'a> Stamp<'a> {
    #[inline(always)]
    fn blurred(&self, spacing: f64) -> Blurred<'a> {
        let samples = self.radius / spacing;
        let blur_as_wear = 0.5 * BLUR * BLUR / (samples * samples);
        let wear = (self.wear + blur_as_wear).max(SHARPEST);
        let mut curve = self.table.at(wear);
        if samples < SAMPLES_TO_BLEND_ROWS {
            curve = curve.rounded();
        }
        Blurred { wear, curve }
    }

    /// Whether the crater has no roughness that this spacing could show.
    #[inline(always)]
    fn looks_plain(&self, spacing: f64) -> bool {
        self.radius / spacing < COARSE_ROUGHNESS.zero_at || self.spokes + self.rubble == 0.0
    }

    #[inline(always)]
    fn bowl(&mut self, curve: Curve<'a>) -> Bowl<'a> {
        let outline = outline(self.random.octet(), self.warp);
        let (harmonics, _) = outline.as_chunks();
        let amplitudes = harmonics
            .iter()
            .map(|[cos, sin]| (cos * cos + sin * sin).sqrt());
        let most_stray: f32 = amplitudes.sum();
        let extent = Cap {
            centre: self.centre,
            radius: self.radius * curve.reach() / f64::from(1.0 - most_stray),
        };
        Bowl {
            curve,
            footprint: Footprint::new(extent, self.radius),
            axes: tangents(self.centre).map(|axis| axis.as_vec3()),
            outline,
            depth: self.depth as f32,
        }
    }

    fn roughness(mut self, spacing: f64) -> Roughness {
        let samples = self.radius / spacing;
        let fine = FINE_ROUGHNESS.at(samples) as f32;
        Roughness {
            seed: self.random.bits() as u32,
            coarse: COARSE_ROUGHNESS.at(samples) as f32,
            fine,
            rubble: self.rubble as f32,
            spokes: self.spokes as f32 * fine,
            scallop: (SCALLOP_SHARE * self.warp * SCALLOPED.at(self.rubble)) as f32,
        }
    }
}

impl Bowl<'_> {
    /// The distance from the centre in radii, stretched by the outline. The stretch vanishes at the
    /// centre, where it would otherwise leave creases.
    #[inline(always)]
    fn warped_distance<S: Simd>(&self, at: Polar<S>) -> Lanes<S> {
        let stretch = at.harmonics(&self.outline) * ease(0.0, 0.9, at.r);
        at.r * (1.0 + stretch)
    }

    /// The height in metres, with slumps, hummocks and radial ridges.
    #[inline(always)]
    fn rough_height<S: Simd>(&self, at: Polar<S>, noise: &Roughness) -> Lanes<S> {
        let Polar { cos, sin, .. } = at;
        let x = at.r * cos;
        let y = at.r * sin;
        let r = self.warped_distance(at);

        let off_centre = ease(0.25, 0.6, r);
        let on_floor = ease(0.12, 0.3, r) * ease(0.7, 0.45, r);
        let outside_rim = ease(0.85, 1.25, r);
        let within_ejecta = ease(1.9, 1.0, r);

        // Slumps run around the crater and ridges run out from it. Hummocks have no direction.
        let slumps =
            noise.coarse * perlin([2.9 * cos, 2.9 * sin, 4.5 * r], noise.seed) * off_centre;
        let hummocks = noise.fine * perlin([7.3 * x, 7.3 * y, 9.4 + 5.0 * r], noise.seed);
        let ridge_place = [6.0 * cos + 0.3 * hummocks, 6.0 * sin, 20.0 + 0.9 * r];
        let ridges = perlin(ridge_place, noise.seed);

        let rubble = slumps + 0.5 * hummocks * (1.0 - 0.6 * on_floor);
        let rough = noise.rubble * rubble + noise.spokes * ridges * outside_rim;
        let scallops = noise.scallop * (slumps + 0.3 * hummocks) * within_ejecta;
        let profile = self.curve.heights((r + scallops).max(0.0));
        self.depth * (profile + within_ejecta * rough)
    }
}
