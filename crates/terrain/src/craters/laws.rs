//! Published crater laws. Diameters are metres and ages billions of years.

use crate::math::{lerp, smoothstep};
use libm::{exp, log10, pow};

/// Craters over 1 km per km² on ground of this age (Neukum's chronology).
pub(super) fn chronology(age: f64) -> f64 {
    5.44e-14 * (exp(6.93 * age) - 1.0) + 8.38e-4 * age
}

/// Craters larger than `diameter` per m², for each unit of [`chronology`] (Neukum 2001). Below the
/// 10 m where the polynomial ends, it goes on as D⁻³.
pub(super) fn production(diameter: f64) -> f64 {
    const POLYNOMIAL: [f64; 12] = [
        0.0, -3.557528, 0.781027, 1.021521, -0.156012, -0.444058, 0.019977, 0.086850, -0.005874,
        -0.006809, 8.25e-4, 5.54e-5,
    ];
    let within = diameter.max(10.0);
    let x = log10(within / 1000.0);
    let beyond = within / diameter;
    1e-6 * pow(
        10.0,
        POLYNOMIAL.iter().rev().fold(0.0, |sum, a| sum * x + a),
    ) * beyond
        * beyond
        * beyond
}

/// The most craters that ground holds, as the factor of D⁻². It counts craters worn past
/// recognition; those still deeper than about 3% of their width are near Trask's equilibrium, 0.0794.
pub(super) const SATURATION: f64 = 0.22;

/// κ in m² per billion years (Fassett 2022, paired with Trask's equilibrium).
pub(super) fn diffusivity(diameter: f64) -> f64 {
    3100.0 * pow(diameter.max(5.0) / 1000.0, 1.05)
}

/// Rim to floor when fresh: Stopar 2017 for small craters, Pike 1977 for large ones.
pub(crate) fn fresh_depth(diameter: f64) -> f64 {
    const RATIOS: [(f64, f64); 6] = [
        (5.0, 0.10),
        (20.0, 0.11),
        (63.0, 0.13),
        (141.0, 0.15),
        (283.0, 0.17),
        (600.0, 0.20),
    ];
    let ratio = RATIOS.windows(2).fold(RATIOS[0].1, |ratio, pair| {
        lerp(ratio, pair[1].1, smoothstep(pair[0].0, pair[1].0, diameter))
    });
    (ratio * diameter).min(1044.0 * pow(diameter / 1000.0, 0.301))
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
