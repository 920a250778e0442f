//! Brightens the ground around young craters.
//!
//! The brightness has two parts: a blanket over the bowl and the near ejecta, and rays beyond it.
//! Rays come from noise that varies quickly with bearing and slowly with distance. Every number
//! here was chosen by eye.

use super::crater::Crater;
use crate::cube::{Cap, tangents};
use crate::field::noise::perlin;
use crate::field::polar::Polar;
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::math::{Ramp, ramp};

/// Where the blanket ends, in radii.
pub(super) const BLANKET_REACH: f64 = 3.0;
/// How far beyond the blanket the rays of a large, new crater go, in radii.
const LONGEST_RAYS: f64 = 24.0;
/// Rays lengthen over these diameters, in metres.
const THROWS_FAR: Ramp = ramp(200.0, 10_000.0);
/// Ejecta brighten in two stages, over these diameters in metres.
const BRIGHTER: Ramp = ramp(5.0, 300.0);
const BRIGHTEST: Ramp = ramp(1e3, 8e3);
/// The width of the pattern's finest detail, in radii.
const SMOOTHNESS: f64 = 0.15;

/// Where a crater's rays end, in radii. Large, new craters throw furthest.
pub(super) fn ray_reach(diameter: f64, freshness: f64) -> f64 {
    let share_for_size = 0.12 + 0.88 * THROWS_FAR.at(diameter);
    BLANKET_REACH + LONGEST_RAYS * freshness * freshness * share_for_size
}

/// Adds a crater's blanket and rays to the field's tone.
pub(crate) fn add_rays(field: &mut Field, crater: &Crater, freshness: f64, weight: f64) {
    let radius = 0.5 * crater.diameter;
    let reach = ray_reach(crater.diameter, freshness);
    let strength = weight * freshness.sqrt();
    let smoothness = SMOOTHNESS * radius;
    let extent = Cap {
        centre: crater.direction,
        radius: radius * reach,
    };
    if strength <= 0.0 || !field.touches(smoothness, extent) {
        return;
    }
    let axes = tangents(crater.direction).map(|axis| axis.as_vec3());
    let seed = crater.random.fork(1).bits() as u32;
    let gain = (strength * brightness(crater.diameter)) as f32;
    let reach = reach as f32;
    let footprint = Footprint::new(extent, radius);
    let instructions = field.instructions.level;
    let lattice = field.lattice(smoothness);
    dispatch!(instructions, simd => lattice.stamp(
        simd,
        Channel::Tone,
        footprint,
        #[inline(always)]
        |offsets| gain * pattern(Polar::new(offsets, axes), reach, seed),
    ));
}

/// The tone that the ejecta of a new crater add.
fn brightness(diameter: f64) -> f64 {
    0.25 + 0.4 * BRIGHTER.at(diameter) + 0.45 * BRIGHTEST.at(diameter)
}

/// The blanket and the rays, at about 1 where they are brightest. Distances are in radii.
#[inline(always)]
fn pattern<S: Simd>(Polar { r, cos, sin }: Polar<S>, reach: f32, seed: u32) -> Lanes<S> {
    let broad_streaks = perlin([3.1 * cos, 3.1 * sin, 0.4 + 0.02 * r], seed);
    let fine_streaks = perlin([11.0 * cos, 11.0 * sin, 9.3 + 0.12 * r], seed);
    let streaks = broad_streaks + 0.8 * fine_streaks;
    let patches = perlin([1.3 * r * cos, 1.3 * r * sin, 30.5 + 0.1 * r], seed);

    // Further out, only the strongest streaks pass the threshold, so rays taper to points.
    let nearness = (1.0 - r / reach).max(0.0);
    let in_a_ray = ease(-0.15, 0.9, streaks + 0.55 * nearness * nearness - 0.22);
    let rays = in_a_ray * nearness * (1.0 + 0.9 * patches);
    let beyond_the_rim = ease(1.0, 2.4, r);

    let ragged_distance = r * (1.0 - 0.2 * streaks);
    let blanket = ease(2.9, 0.7, ragged_distance) * ease(BLANKET_REACH as f32, 2.0, r);
    0.8 * blanket + 0.6 * rays * beyond_the_rim
}
