//! The cross-sections of fresh craters, and the table of worn profiles that each one gives.
//!
//! Throughout, `r` is the distance from the centre in radii, and heights are in units of the depth.

use super::profile::Table;
use libm::{exp, sin};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The depth of Cai & Fa's (2020) crater, over its diameter.
const MEASURED_DEPTH: f64 = 0.1313;
/// The height of their rim, over the depth.
pub(crate) const RIM_SHARE: f64 = 0.02513 / MEASURED_DEPTH;
/// The rate at which their ejecta thin, for each radius beyond the rim.
pub(crate) const EJECTA_FALLOFF: f64 = 3.6;

/// The shape of a large crater, whose walls have slumped.
struct Complex {
    floor_radius: f64,
    /// The number of steps in the wall.
    terraces: f64,
    rim_height: f64,
    peak_height: f64,
    peak_width: f64,
    /// Zero for a central peak, and otherwise the radius of a ring of peaks.
    peak_radius: f64,
}

static SIMPLE: LazyLock<Table> = LazyLock::new(|| Table::new(simple));

// The floors and rims of the next three follow Pike 1977, at diameters of 22, 60 and 180 km.
// Their peaks are about a third of the depth.
static TRANSITIONAL: LazyLock<Table> = LazyLock::new(|| {
    Complex {
        floor_radius: 0.40,
        terraces: 1.0,
        rim_height: 0.30,
        peak_height: 0.15,
        peak_width: 0.13,
        peak_radius: 0.0,
    }
    .table()
});
static COMPLEX: LazyLock<Table> = LazyLock::new(|| {
    Complex {
        floor_radius: 0.52,
        terraces: 3.0,
        rim_height: 0.34,
        peak_height: 0.42,
        peak_width: 0.12,
        peak_radius: 0.0,
    }
    .table()
});
static PEAK_RING: LazyLock<Table> = LazyLock::new(|| {
    Complex {
        floor_radius: 0.68,
        terraces: 3.0,
        rim_height: 0.38,
        peak_height: 0.16,
        peak_width: 0.07,
        peak_radius: 0.3,
    }
    .table()
});

/// An impact basin, whose ring of mountains lies outside its rim.
pub(crate) static BASIN: LazyLock<Table> = LazyLock::new(|| {
    Complex {
        floor_radius: 0.55,
        terraces: 2.0,
        rim_height: 0.33,
        peak_height: 0.08,
        peak_width: 0.07,
        peak_radius: 1.4,
    }
    .table()
});

/// The profiles of a natural crater that is `diameter` metres wide.
#[inline(always)]
pub(crate) fn for_diameter(diameter: f64) -> &'static Table {
    match diameter {
        ..15_000.0 => &SIMPLE,
        ..32_000.0 => &TRANSITIONAL,
        ..150_000.0 => &COMPLEX,
        _ => &PEAK_RING,
    }
}

/// Cai & Fa's bowl without its D² terms. It rises from −1 on the floor to 0 at the rim.
pub(crate) fn measured_bowl(r: f64) -> f64 {
    const FLOOR_RADIUS: f64 = 0.1;
    let r = r.clamp(FLOOR_RADIUS, 1.0);
    let over_diameter = -0.129 + r * (-0.075 + r * (0.554 - 0.350 * r));
    over_diameter / MEASURED_DEPTH
}

/// 1 out to the rim, and then an exponential decay.
pub(crate) fn ejecta(r: f64, falloff: f64) -> f64 {
    let beyond_rim = (r - 1.0).max(0.0);
    exp(-falloff * beyond_rim)
}

/// A Gaussian hill of height 1.
pub(crate) fn peak(distance: f64, width: f64) -> f64 {
    exp(-distance * distance / (width * width))
}

fn simple(r: f64) -> f64 {
    measured_bowl(r) + RIM_SHARE * ejecta(r, EJECTA_FALLOFF)
}

impl Complex {
    /// At 1 the terraces would be level, and at 0 the wall would be smooth.
    const TERRACE_FLATNESS: f64 = 0.85;
    /// Half of the rim's height falls away at each of these rates.
    const CREST_FALLOFF: f64 = 9.0;
    const BLANKET_FALLOFF: f64 = 2.8;

    fn table(&self) -> Table {
        Table::new(|r| self.height(r))
    }

    fn height(&self, r: f64) -> f64 {
        let rim = 0.5 * ejecta(r, Self::CREST_FALLOFF) + 0.5 * ejecta(r, Self::BLANKET_FALLOFF);
        let peak = peak(r - self.peak_radius, self.peak_width);
        self.wall(r) - 1.0 + self.rim_height * rim + self.peak_height * peak
    }

    /// Rises in steps from 0 on the floor to 1 at the rim, more steeply towards the top.
    fn wall(&self, r: f64) -> f64 {
        let across = ((r - self.floor_radius) / (1.0 - self.floor_radius)).clamp(0.0, 1.0);
        let frequency = TAU * self.terraces;
        let stepped = across + Self::TERRACE_FLATNESS * sin(frequency * across) / frequency;
        stepped * (0.45 + 0.55 * stepped)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::simd::*;

    /// The table is a convolution; this steps the radial diffusion equation instead.
    #[test]
    fn tabulated_ageing_matches_finite_differences_within_2_percent_of_depth() {
        let dr = 0.01;
        let dt = 2e-5;
        let radius = |i: usize| (i as f64 + 0.5) * dr;
        let mut heights: Vec<f64> = (0..700).map(|i| simple(radius(i))).collect();
        let mut steps = 0;
        for wear in [0.001, 0.004, 0.02, 0.1, 0.25, 0.5] {
            while f64::from(steps) * dt < wear {
                let flux = |i: usize| {
                    if i == 0 || i == 700 {
                        0.0
                    } else {
                        i as f64 * (heights[i] - heights[i - 1])
                    }
                };
                heights = (0..700)
                    .map(|i| heights[i] + dt * (flux(i + 1) - flux(i)) / (radius(i) * dr))
                    .collect();
                steps += 1;
            }
            for (i, expected) in heights.iter().enumerate() {
                let tabulated = f64::from(
                    SIMPLE.at(wear).heights(Lanes::splat(
                        fearless_simd::Fallback::new(),
                        radius(i) as f32,
                    ))[0],
                );
                assert!(
                    (tabulated - expected).abs() < 0.02,
                    "wear {wear}, r {}: {tabulated} against {expected}",
                    radius(i)
                );
            }
        }
    }
}
