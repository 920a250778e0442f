//! Published laws for how many craters form, how deep they are and how fast they wear.
//!
//! Diameters are in metres, and ages in billions of years.

use crate::math::{lerp, smoothstep};
use libm::{exp, log10, pow};

/// The published laws take diameters in kilometres.
const KILOMETRE: f64 = 1000.0;
const KM2_PER_M2: f64 = 1e-6;

/// The most craters that ground can hold, as the factor of D⁻² in their cumulative count.
///
/// It includes craters that are worn past recognition. Those still deeper than about 3% of their
/// width come near Trask's equilibrium, 0.0794.
pub(super) const SATURATION: f64 = 0.22;

/// Craters wider than 1 km on each km² of ground of this age (Neukum's chronology).
pub(crate) fn chronology(age: f64) -> f64 {
    let early_bombardment = 5.44e-14 * (exp(6.93 * age) - 1.0);
    let steady_rain = 8.38e-4 * age;
    early_bombardment + steady_rain
}

/// Craters wider than `diameter` on each m², for each unit of [`chronology`] (Neukum 2001).
pub(crate) fn production(diameter: f64) -> f64 {
    /// Gives log₁₀ of the count from log₁₀ of the diameter. The constant term is first.
    const POLYNOMIAL: [f64; 12] = [
        0.0, -3.557528, 0.781027, 1.021521, -0.156012, -0.444058, 0.019977, 0.086850, -0.005874,
        -0.006809, 8.25e-4, 5.54e-5,
    ];
    /// The polynomial ends at this diameter. Below it, the count goes on as D⁻³.
    const SMALLEST_FITTED: f64 = 10.0;

    let fitted = diameter.max(SMALLEST_FITTED);
    let log_diameter = log10(fitted / KILOMETRE);
    let terms = POLYNOMIAL.iter().rev();
    let log_count = terms.fold(0.0, |sum, term| sum * log_diameter + term);
    let per_m2 = KM2_PER_M2 * pow(10.0, log_count);
    let times_smaller = fitted / diameter;
    per_m2 * times_smaller * times_smaller * times_smaller
}

/// The diffusivity κ that wears a crater of this size, in m² per billion years (Fassett 2022, in
/// the form that goes with Trask's equilibrium).
pub(super) fn diffusivity(diameter: f64) -> f64 {
    const AT_ONE_KILOMETRE: f64 = 3100.0;
    const EXPONENT: f64 = 1.05;
    /// Smaller craters share the diffusivity of this diameter.
    const SMALLEST: f64 = 5.0;

    AT_ONE_KILOMETRE * pow(diameter.max(SMALLEST) / KILOMETRE, EXPONENT)
}

/// Metres from rim to floor when fresh: Stopar 2017 for small craters, Pike 1977 for large ones.
pub(crate) fn fresh_depth(diameter: f64) -> f64 {
    /// Diameters, and the ratio of depth to diameter at each.
    const DIAMETERS: [f64; 6] = [5.0, 20.0, 63.0, 141.0, 283.0, 600.0];
    const RATIOS: [f64; 6] = [0.10, 0.11, 0.13, 0.15, 0.17, 0.20];

    let mut ratio = RATIOS[0];
    for next in 1..RATIOS.len() {
        let progress = smoothstep(DIAMETERS[next - 1], DIAMETERS[next], diameter);
        ratio = lerp(ratio, RATIOS[next], progress);
    }
    let as_a_bowl = ratio * diameter;
    let as_a_complex_crater = 1044.0 * pow(diameter / KILOMETRE, 0.301);
    as_a_bowl.min(as_a_complex_crater)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn production_gives_the_published_count_at_100_m() {
        let per_km2 = production(100.0) * 1e6 * chronology(1.0);
        assert!((per_km2 - 2.905).abs() < 0.01, "{per_km2}");
    }
}
