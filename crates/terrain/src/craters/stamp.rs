//! Draws one crater into a field.

use super::Crater;
use super::profile::{self, REACH, SHARPEST, Table};
use crate::cube::{Cap, tangents};
use crate::field::noise::perlin;
use crate::field::simd::*;
use crate::field::{Channel, Field};
use crate::math::smoothstep;
use crate::random::Random;
use glam::DVec3;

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
        let (fresh, large) = (smoothstep(0.012, 0.002, crater.wear), smoothstep(4_000.0, 25_000.0, crater.diameter));
        Self {
            table: profile::for_diameter(crater.diameter),
            centre: crater.direction,
            radius: 0.5 * crater.diameter,
            depth: crater.fresh_depth * profile::fade(crater.wear) * weight,
            wear: crater.wear,
            warp: distortion * (0.06 + 0.10 * smoothstep(0.0, 0.1, crater.wear) + 0.04 * large).min(MOST_WARP),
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

impl Stamp<'_> {
    #[inline(always)]
    pub fn add_to(mut self, field: &mut Field, channel: Channel) {
        let samples = self.radius / field.band.spacing;
        let wear = (self.wear + 0.5 * BLUR * BLUR / (samples * samples)).max(SHARPEST);
        let curve = if samples < 12.0 { self.table.at(wear).rounded() } else { self.table.at(wear) };
        if self.depth * curve.relief() < NEGLIGIBLE * field.band.spacing {
            return;
        }
        let (harmonics, seed) = (outline(self.random.octet(), self.warp), self.random.bits() as u32);
        let stray: f32 = harmonics.as_chunks().0.iter().map(|[cos, sin]| (cos * cos + sin * sin).sqrt()).sum();
        let extent = Cap { centre: self.centre, radius: self.radius * curve.reach() / f64::from(1.0 - stray) };
        let (axes, depth, level) =
            (tangents(self.centre).map(|axis| axis.as_vec3()), self.depth as f32, field.instructions.level);
        let smoothness = (2.0 * wear).sqrt().min(0.7) * self.radius;
        if samples < 6.0 || self.spokes + self.rubble == 0.0 {
            let lattice = field.lattice(smoothness);
            return dispatch!(level, simd => lattice.stamp(simd, channel, extent, self.radius, #[inline(always)] |offsets| {
                depth * curve.heights(warped(Polar::new(offsets, axes), &harmonics))
            }));
        }
        // A crisp crater that is large enough also gets slumps, hummocks and radial ridges.
        let [coarse, fine] = [6.0, 16.0].map(|least| smoothstep(least, 2.0 * least, samples) as f32);
        let (rubble, spokes) = (self.rubble as f32, self.spokes as f32 * fine);
        let scallop = (0.16 * self.warp * smoothstep(0.0, 0.03, self.rubble)) as f32;
        let lattice = field.lattice(smoothness.min(0.02 * self.radius));
        dispatch!(level, simd => lattice.stamp(simd, channel, extent, self.radius, #[inline(always)] |offsets| {
            let at = Polar::new(offsets, axes);
            let (u, v, x) = (at.r * at.cos, at.r * at.sin, warped(at, &harmonics));
            let slumps = coarse * perlin([2.9 * at.cos, 2.9 * at.sin, 4.5 * x], seed) * ease(0.25, 0.6, x);
            let hummocks = fine * perlin([7.3 * u, 7.3 * v, 9.4 + 5.0 * x], seed);
            let ridges = perlin([6.0 * at.cos + 0.3 * hummocks, 6.0 * at.sin, 20.0 + 0.9 * x], seed);
            let (outer, floor) = (ease(1.9, 1.0, x), ease(0.12, 0.3, x) * ease(0.7, 0.45, x));
            let rough = rubble * (slumps + 0.5 * hummocks * (1.0 - 0.6 * floor)) + spokes * ridges * ease(0.85, 1.25, x);
            depth * (curve.heights((x + scallop * (slumps + 0.3 * hummocks) * outer).max(0.0)) + outer * rough)
        }));
    }
}

/// The radius, stretched by an outline whose effect vanishes at the centre.
#[inline(always)]
fn warped<S: Simd>(at: Polar<S>, harmonics: &[f32; 8]) -> Lanes<S> {
    at.r * (1.0 + at.harmonics(harmonics) * ease(0.0, 0.9, at.r))
}

/// In radii: the large and the new throw furthest.
pub(super) fn ray_reach(diameter: f64, freshness: f64) -> f64 {
    3.0 + 24.0 * freshness * freshness * (0.12 + 0.88 * smoothstep(200.0, 10_000.0, diameter))
}

/// Brightens a young crater's bowl and blanket, and throws rays from the youngest.
pub(crate) fn add_rays(field: &mut Field, crater: &Crater, freshness: f64, weight: f64) {
    let (radius, reach, strength) =
        (0.5 * crater.diameter, ray_reach(crater.diameter, freshness), weight * freshness.sqrt());
    let extent = Cap { centre: crater.direction, radius: radius * reach };
    if strength <= 0.0 || !field.touches(0.15 * radius, extent) {
        return;
    }
    let (axes, seed) = (tangents(crater.direction).map(|axis| axis.as_vec3()), crater.random.fork(1).bits() as u32);
    let (gain, reach) = (
        (strength
            * (0.25 + 0.4 * smoothstep(5.0, 300.0, crater.diameter) + 0.45 * smoothstep(1e3, 8e3, crater.diameter)))
            as f32,
        reach as f32,
    );
    let (level, lattice) = (field.instructions.level, field.lattice(0.15 * radius));
    dispatch!(level, simd => lattice.stamp(simd, Channel::Tone, extent, radius, #[inline(always)] |offsets| {
        let Polar { r, cos, sin } = Polar::new(offsets, axes);
        let streaks = perlin([3.1 * cos, 3.1 * sin, 0.4 + 0.02 * r], seed) + 0.8 * perlin([11.0 * cos, 11.0 * sin, 9.3 + 0.12 * r], seed);
        let patchy = 1.0 + 0.9 * perlin([1.3 * r * cos, 1.3 * r * sin, 30.5 + 0.1 * r], seed);
        let left = (1.0 - r / reach).max(0.0);
        let ray = ease(-0.15, 0.9, streaks + 0.55 * left * left - 0.22) * left * patchy;
        let blanket = ease(2.9, 0.7, r * (1.0 - 0.2 * streaks)) * ease(3.0, 2.0, r);
        gain * (0.8 * blanket + 0.6 * ray * ease(1.0, 2.4, r))
    }));
}
