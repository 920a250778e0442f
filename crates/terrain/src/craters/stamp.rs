//! Draws craters into a field.

use super::Crater;
use super::profile::{self, Curve, REACH, SHARPEST, Table};
use crate::cube::{Cap, tangents};
use crate::field::noise::perlin;
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint, LEVELS};
use crate::math::smoothstep;
use crate::random::Random;
use glam::{DVec3, Vec3};

/// Width of the band limit's Gaussian, in sample spacings.
const BLUR: f64 = 0.42;
/// Relief, in sample spacings, below which a crater is left out.
const NEGLIGIBLE: f64 = 0.008;
const MOST_WARP: f64 = 0.16;

pub(crate) struct Stamp<'a> {
    pub table: &'a Table,
    pub centre: DVec3,
    pub radius: f64,
    /// Multiplies the table's heights.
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
    #[inline(always)]
    pub(super) fn natural(crater: &Crater, distortion: f64, weight: f64) -> Self {
        let (fresh, large) = (
            smoothstep(0.012, 0.002, crater.wear),
            smoothstep(4_000.0, 25_000.0, crater.diameter),
        );
        Self {
            table: profile::for_diameter(crater.diameter),
            centre: crater.direction,
            radius: 0.5 * crater.diameter,
            depth: crater.fresh_depth * profile::fade(crater.wear) * weight,
            wear: crater.wear,
            warp: distortion
                * (0.06 + 0.10 * smoothstep(0.0, 0.1, crater.wear) + 0.04 * large).min(MOST_WARP),
            spokes: 0.03 * fresh * smoothstep(1.6, 0.8, crater.age),
            rubble: (0.012 + 0.03 * large) * fresh,
            random: crater.random,
        }
    }

    /// Radii that the most distorted natural crater reaches.
    pub(super) fn furthest(distortion: f64) -> f64 {
        (REACH + 0.1) / (1.0 - MOST_WARP * distortion)
    }
}

/// A stamp fitted to one field's band.
struct Bowl<'a> {
    curve: Curve<'a>,
    footprint: Footprint,
    axes: [Vec3; 2],
    harmonics: [f32; 8],
    depth: f32,
}

/// Adds `stamps` to a channel. Each lattice takes its own in order, since sums depend on that.
#[inline(always)]
pub(crate) fn add_stamps<'a>(
    field: &mut Field,
    channel: Channel,
    stamps: impl IntoIterator<Item = Stamp<'a>>,
) {
    const BATCH: usize = 64;
    let (mut stamps, spacing) = (stamps.into_iter(), field.band.spacing);
    let (mut batch, mut waiting): (_, [Vec<Bowl>; LEVELS]) = (Vec::new(), Default::default());
    loop {
        // Each step goes over a whole batch, so that the long sums of one crater overlap the next's.
        while batch.len() < BATCH
            && let Some(stamp) = stamps.next()
        {
            batch.push((stamp.blurred(spacing), stamp));
        }
        if batch.is_empty() {
            return;
        }
        for ((wear, curve), mut stamp) in batch.drain(..) {
            if stamp.depth * curve.relief() < NEGLIGIBLE * spacing {
                continue;
            }
            let (smoothness, bowl) = (
                (2.0 * wear).sqrt().min(0.7) * stamp.radius,
                stamp.bowl(curve),
            );
            if stamp.radius / spacing < 6.0 || stamp.spokes + stamp.rubble == 0.0 {
                waiting[field.level(smoothness)].push(bowl);
            } else {
                let level = field.level(smoothness.min(0.02 * stamp.radius));
                add_smooth(field, level, channel, &mut waiting[level]);
                stamp.add_crisp(field, level, channel, &bowl);
            }
        }
        for (level, bowls) in waiting
            .iter_mut()
            .enumerate()
            .filter(|(_, bowls)| !bowls.is_empty())
        {
            add_smooth(field, level, channel, bowls);
        }
    }
}

/// Leaves `bowls` empty.
#[inline(never)]
fn add_smooth(field: &mut Field, level: usize, channel: Channel, bowls: &mut Vec<Bowl>) {
    let (instructions, lattice) = (field.instructions.level, field.lattice_of_level(level));
    dispatch!(instructions, simd => lattice.stamp_many(
        simd,
        channel,
        bowls,
        #[inline(always)] |bowl| bowl.footprint,
        #[inline(always)] |bowl, offsets| warped(Polar::new(offsets, bowl.axes), &bowl.harmonics),
        #[inline(always)] |bowl, radii| bowl.depth * bowl.curve.heights(radii),
    ));
    bowls.clear();
}

impl<'a> Stamp<'a> {
    /// Its wear and profile once band-limited.
    #[inline(always)]
    fn blurred(&self, spacing: f64) -> (f64, Curve<'a>) {
        let samples = self.radius / spacing;
        let wear = (self.wear + 0.5 * BLUR * BLUR / (samples * samples)).max(SHARPEST);
        (
            wear,
            if samples < 12.0 {
                self.table.at(wear).rounded()
            } else {
                self.table.at(wear)
            },
        )
    }

    #[inline(always)]
    fn bowl(&mut self, curve: Curve<'a>) -> Bowl<'a> {
        let harmonics = outline(self.random.octet(), self.warp);
        let stray: f32 = harmonics
            .as_chunks()
            .0
            .iter()
            .map(|[cos, sin]| (cos * cos + sin * sin).sqrt())
            .sum();
        let extent = Cap {
            centre: self.centre,
            radius: self.radius * curve.reach() / f64::from(1.0 - stray),
        };
        let (footprint, axes) = (
            Footprint::new(extent, self.radius),
            tangents(self.centre).map(|axis| axis.as_vec3()),
        );
        Bowl {
            curve,
            footprint,
            axes,
            harmonics,
            depth: self.depth as f32,
        }
    }

    /// A crisp crater that is large enough also gets slumps, hummocks and radial ridges.
    #[inline(never)]
    fn add_crisp(mut self, field: &mut Field, level: usize, channel: Channel, bowl: &Bowl) {
        let (samples, seed) = (self.radius / field.band.spacing, self.random.bits() as u32);
        let [coarse, fine] =
            [6.0, 16.0].map(|least| smoothstep(least, 2.0 * least, samples) as f32);
        let (rubble, spokes) = (self.rubble as f32, self.spokes as f32 * fine);
        let scallop = (0.16 * self.warp * smoothstep(0.0, 0.03, self.rubble)) as f32;
        let (instructions, lattice) = (field.instructions.level, field.lattice_of_level(level));
        dispatch!(instructions, simd => lattice.stamp(simd, channel, bowl.footprint, #[inline(always)] |offsets| {
            let at = Polar::new(offsets, bowl.axes);
            let (u, v, x) = (at.r * at.cos, at.r * at.sin, warped(at, &bowl.harmonics));
            let slumps = coarse * perlin([2.9 * at.cos, 2.9 * at.sin, 4.5 * x], seed) * ease(0.25, 0.6, x);
            let hummocks = fine * perlin([7.3 * u, 7.3 * v, 9.4 + 5.0 * x], seed);
            let ridges = perlin([6.0 * at.cos + 0.3 * hummocks, 6.0 * at.sin, 20.0 + 0.9 * x], seed);
            let (outer, floor) = (ease(1.9, 1.0, x), ease(0.12, 0.3, x) * ease(0.7, 0.45, x));
            let rough = rubble * (slumps + 0.5 * hummocks * (1.0 - 0.6 * floor)) + spokes * ridges * ease(0.85, 1.25, x);
            bowl.depth * (bowl.curve.heights((x + scallop * (slumps + 0.3 * hummocks) * outer).max(0.0)) + outer * rough)
        }));
    }
}

/// The radius, stretched by an outline whose effect vanishes at the centre.
#[inline(always)]
fn warped<S: Simd>(at: Polar<S>, harmonics: &[f32; 8]) -> Lanes<S> {
    at.r * (1.0 + at.harmonics(harmonics) * ease(0.0, 0.9, at.r))
}
