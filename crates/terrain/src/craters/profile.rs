//! Radial profiles, tabulated over r/R and wear by convolving with the heat kernel.

use crate::field::simd::*;
use crate::math::{lerp, smoothstep};
use fearless_simd::{f32x4, i32x16};
use libm::exp;
use std::sync::LazyLock;

/// Radii that a table spans.
pub(crate) const REACH: f64 = 2.7;
/// The wear at which a crater is gone.
pub(crate) const ERASED: f64 = 0.5;
/// The wear of the sharpest row: no rim is a knife edge.
pub(crate) const SHARPEST: f64 = 1.2e-4;

const CELLS: usize = 256;
const ROWS: usize = 40;
/// The last cells of every row are zero, so lookups past the reach need no branch.
const CELLS_PER_RADIUS: f64 = (CELLS - 4) as f64 / REACH;

/// Takes what diffusion has left of an old crater smoothly to nothing.
#[inline(always)]
pub(crate) fn fade(wear: f64) -> f64 {
    smoothstep(ERASED, 0.25, wear)
}

/// Height against r/R for one wear, as a cubic B-spline so that slopes show no rings.
struct Row {
    cubics: [[f32; 4]; CELLS],
    reach: f64,
    relief: f64,
}

pub(crate) struct Table(Vec<Row>);

/// A table at one wear.
pub(crate) struct Curve<'a> {
    rows: [&'a Row; 2],
    blend: f32,
}

impl Table {
    pub fn new(fresh: impl Fn(f64) -> f64) -> Self {
        let fresh: Vec<f64> = (0..=1600).map(|i| fresh(f64::from(i) / 400.0)).collect();
        let [first, last] = [SHARPEST, ERASED].map(|wear| wear.sqrt().sqrt());
        let rows = (0..ROWS).map(|row| lerp(first, last, row as f64 / (ROWS - 1) as f64));
        Self(
            rows.map(|root| Row::new(&fresh, root * root * root * root))
                .collect(),
        )
    }

    #[inline(always)]
    pub fn at(&self, wear: f64) -> Curve<'_> {
        let [first, here, last] =
            [SHARPEST, wear.clamp(SHARPEST, ERASED), ERASED].map(|wear| wear.sqrt().sqrt());
        let place = (here - first) / (last - first) * (ROWS - 1) as f64;
        let row = (place as usize).min(ROWS - 2);
        Curve {
            rows: [&self.0[row], &self.0[row + 1]],
            blend: (place - row as f64) as f32,
        }
    }
}

impl Row {
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, cells: &[i32; 4]) -> Lanes<S> {
        let mut cubics = [f32x4::splat(simd, 0.0); 4];
        for (cubic, &cell) in cubics.iter_mut().zip(cells) {
            *cubic = f32x4::load_array_ref(simd, &self.cubics[cell as usize % CELLS]);
        }
        cubics[0]
            .combine(cubics[1])
            .combine(cubics[2].combine(cubics[3]))
    }

    fn new(fresh: &[f64], wear: f64) -> Self {
        let sigma = (2.0 * wear).sqrt();
        let reach = (1.95 + 0.75 * sigma).min(REACH);
        let stride = ((sigma * 100.0) as usize).clamp(2, 12);
        let heights: Vec<f64> = (0..CELLS + 2)
            .map(|cell| {
                let r = cell as f64 / CELLS_PER_RADIUS;
                let taper = smoothstep(reach - 0.03, 0.72 * reach, r);
                if taper == 0.0 {
                    return 0.0;
                }
                let first =
                    ((r - 4.5 * sigma).max(0.0) * 400.0) as usize / stride * stride + stride / 2;
                let sources = (first
                    ..fresh
                        .len()
                        .min(((r + 4.5 * sigma) * 400.0) as usize + stride))
                    .step_by(stride);
                let (sum, total) = sources.fold((0.0, 0.0), |(sum, total), i| {
                    let s = i as f64 / 400.0;
                    let weight = s
                        * exp(-(r - s) * (r - s) / (4.0 * wear))
                        * scaled_bessel(r * s / (2.0 * wear));
                    (sum + weight * fresh[i], total + weight)
                });
                taper * sum / total
            })
            .collect();
        let cubics = std::array::from_fn(|cell| {
            let [a, b, c, d] = [cell.abs_diff(1), cell, cell + 1, cell + 2].map(|i| heights[i]);
            [
                a + 4.0 * b + c,
                3.0 * (c - a),
                3.0 * (a - 2.0 * b + c),
                d - a + 3.0 * (b - c),
            ]
            .map(|k| (k / 6.0) as f32)
        });
        let (low, high) = crate::math::extremes(heights);
        Self {
            cubics,
            reach,
            relief: high - low,
        }
    }
}

/// e⁻ˣ·I₀(x): its power series, then its asymptotic one.
fn scaled_bessel(x: f64) -> f64 {
    if x > 6.0 {
        let t = 0.125 / x;
        return (1.0 + t * (1.0 + t * (4.5 + t * 37.5))) / (std::f64::consts::TAU * x).sqrt();
    }
    let series = (1..=10)
        .rev()
        .fold(1.0, |sum, k| 1.0 + sum * x * x * (0.25 / f64::from(k * k)));
    series * exp(-x)
}

impl Curve<'_> {
    /// The nearer row alone, at half the cost: close enough for a crater a few samples wide.
    #[inline(always)]
    pub fn rounded(self) -> Self {
        Self {
            rows: [self.rows[usize::from(self.blend > 0.5)]; 2],
            blend: 0.0,
        }
    }

    /// Highest less lowest, as a share of the fresh depth.
    #[inline(always)]
    pub fn relief(&self) -> f64 {
        lerp(self.rows[0].relief, self.rows[1].relief, self.blend.into())
    }

    /// The r/R beyond which the curve is zero.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        self.rows[1].reach
    }

    /// Heights at radii that are not negative.
    #[inline(always)]
    pub fn heights<S: Simd>(&self, radii: Lanes<S>) -> Lanes<S> {
        let place = (radii * CELLS_PER_RADIUS as f32).min(CELLS as f32 - 1.5);
        let (cells, t) = (
            place.to_int::<i32x16<S>>().to_array(),
            place - place.floor(),
        );
        let mut cubics = [radii; 4];
        for (cubics, cells) in cubics.iter_mut().zip(cells.as_chunks().0) {
            *cubics = self.rows[0].gather(radii.simd, cells);
            if self.blend > 0.0 {
                *cubics += (self.rows[1].gather(radii.simd, cells) - *cubics) * self.blend;
            }
        }
        let ((even_low, odd_low), (even_high, odd_high)) = (
            cubics[0].deinterleave(cubics[1]),
            cubics[2].deinterleave(cubics[3]),
        );
        let ((a, c), (b, d)) = (
            even_low.deinterleave(even_high),
            odd_low.deinterleave(odd_high),
        );
        a + t * (b + t * (c + t * d))
    }
}

/// Cai & Fa's 2020 bowl without its D² terms, from −1 on the floor to 0 at the rim.
pub(crate) fn measured_bowl(x: f64) -> f64 {
    let x = x.clamp(0.1, 1.0);
    (-0.129 + x * (-0.075 + x * (0.554 - 0.350 * x))) / 0.1313
}

/// Cai & Fa's rim height over depth, and the decay of their ejecta.
pub(crate) const RIM_SHARE: f64 = 0.02513 / 0.1313;
pub(crate) const EJECTA_FALLOFF: f64 = 3.6;

pub(crate) fn ejecta(x: f64, falloff: f64) -> f64 {
    exp(-falloff * (x - 1.0).max(0.0))
}

pub(crate) fn peak(x: f64, width: f64) -> f64 {
    exp(-x * x / (width * width))
}

fn simple(x: f64) -> f64 {
    measured_bowl(x) + RIM_SHARE * ejecta(x, EJECTA_FALLOFF)
}

/// A flat floor out to `floor`, then a wall that slumps in `terraces` steps.
fn complex(x: f64, floor: f64, terraces: f64, rim: f64) -> f64 {
    let t = ((x - floor) / (1.0 - floor)).clamp(0.0, 1.0);
    let turn = std::f64::consts::TAU * terraces;
    let stepped = t + 0.85 * libm::sin(turn * t) / turn;
    stepped * (0.45 + 0.55 * stepped) - 1.0 + rim * (0.5 * ejecta(x, 9.0) + 0.5 * ejecta(x, 2.8))
}

static SIMPLE: LazyLock<Table> = LazyLock::new(|| Table::new(simple));
// Floors and rims follow Pike 1977 at 22, 60 and 180 km; peaks are about a third of the depth.
static TRANSITIONAL: LazyLock<Table> =
    LazyLock::new(|| Table::new(|x| complex(x, 0.40, 1.0, 0.30) + 0.15 * peak(x, 0.13)));
static COMPLEX: LazyLock<Table> =
    LazyLock::new(|| Table::new(|x| complex(x, 0.52, 3.0, 0.34) + 0.42 * peak(x, 0.12)));
static PEAK_RING: LazyLock<Table> =
    LazyLock::new(|| Table::new(|x| complex(x, 0.68, 3.0, 0.38) + 0.16 * peak(x - 0.3, 0.07)));
pub(crate) static BASIN: LazyLock<Table> =
    LazyLock::new(|| Table::new(|x| complex(x, 0.55, 2.0, 0.33) + 0.08 * peak(x - 1.4, 0.07)));

#[inline(always)]
pub(crate) fn for_diameter(diameter: f64) -> &'static Table {
    match diameter {
        ..15_000.0 => &SIMPLE,
        ..32_000.0 => &TRANSITIONAL,
        ..150_000.0 => &COMPLEX,
        _ => &PEAK_RING,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The table is a convolution; this steps the radial diffusion equation instead.
    #[test]
    fn tabulated_ageing_matches_finite_differences_within_2_percent_of_depth() {
        let (dr, dt) = (0.01, 2e-5);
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
