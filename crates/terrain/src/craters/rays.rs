//! The bright ejecta of young craters.

use super::Crater;
use crate::cube::{Cap, tangents};
use crate::field::noise::perlin;
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::math::smoothstep;

/// In radii: the large and the new throw furthest.
pub(super) fn ray_reach(diameter: f64, freshness: f64) -> f64 {
    3.0 + 24.0 * freshness * freshness * (0.12 + 0.88 * smoothstep(200.0, 10_000.0, diameter))
}

/// Brightens a young crater's bowl and blanket, and throws rays from the youngest.
pub(crate) fn add_rays(field: &mut Field, crater: &Crater, freshness: f64, weight: f64) {
    let (radius, reach, strength) = (
        0.5 * crater.diameter,
        ray_reach(crater.diameter, freshness),
        weight * freshness.sqrt(),
    );
    let extent = Cap {
        centre: crater.direction,
        radius: radius * reach,
    };
    if strength <= 0.0 || !field.touches(0.15 * radius, extent) {
        return;
    }
    let (axes, seed) = (
        tangents(crater.direction).map(|axis| axis.as_vec3()),
        crater.random.fork(1).bits() as u32,
    );
    let (gain, reach) = (
        (strength
            * (0.25
                + 0.4 * smoothstep(5.0, 300.0, crater.diameter)
                + 0.45 * smoothstep(1e3, 8e3, crater.diameter))) as f32,
        reach as f32,
    );
    let (level, lattice) = (field.instructions.level, field.lattice(0.15 * radius));
    dispatch!(level, simd => lattice.stamp(simd, Channel::Tone, Footprint::new(extent, radius), #[inline(always)] |offsets| {
        let Polar { r, cos, sin } = Polar::new(offsets, axes);
        let streaks = perlin([3.1 * cos, 3.1 * sin, 0.4 + 0.02 * r], seed) + 0.8 * perlin([11.0 * cos, 11.0 * sin, 9.3 + 0.12 * r], seed);
        let patchy = 1.0 + 0.9 * perlin([1.3 * r * cos, 1.3 * r * sin, 30.5 + 0.1 * r], seed);
        let left = (1.0 - r / reach).max(0.0);
        let ray = ease(-0.15, 0.9, streaks + 0.55 * left * left - 0.22) * left * patchy;
        let blanket = ease(2.9, 0.7, r * (1.0 - 0.2 * streaks)) * ease(3.0, 2.0, r);
        gain * (0.8 * blanket + 0.6 * ray * ease(1.0, 2.4, r))
    }));
}
