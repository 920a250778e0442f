//! Roughness statistics of a height grid. docs/terrain.md gives the definitions.

use crate::math::quantile;
use crate::{Result, refuse};
use serde::Serialize;

/// Side in samples of the squares over which RMS height is taken.
const RMS_WINDOW: usize = 25;
const HURST_WINDOW: usize = 128;
const HURST_LAGS: [usize; 4] = [1, 2, 4, 8];
const BREAKOVER_LAGS: [usize; 11] = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32];

/// A median with its quartiles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Spread {
    /// The middle value.
    pub median: f64,
    /// A quarter of the values lie below this.
    pub lower_quartile: f64,
    /// A quarter of the values lie above this.
    pub upper_quartile: f64,
}

/// How rough some ground is. Slopes are in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Roughness {
    /// Steepest slope, from central differences.
    pub bidirectional_slope: Spread,
    /// Standard deviation of height in squares of 25 samples, in metres.
    pub rms_height: Spread,
    /// How RMS height difference grows with lag.
    pub hurst: Spread,
    /// The lag in metres at which that growth changes.
    pub breakover: Spread,
    /// Unsigned slope between neighbours, once each square's plane is removed.
    pub absolute_slope: Spread,
    /// The slope over two samples less that over four, about the same point.
    pub differential_slope: Spread,
}

const fn spread(median: f64, lower_quartile: f64, upper_quartile: f64) -> Spread {
    Spread {
        median,
        lower_quartile,
        upper_quartile,
    }
}

impl Roughness {
    /// Seventeen LROC models at 2 m, mostly of rough ground (Pearson, Torrado & Smith 2025).
    pub const REAL: Self = Self {
        bidirectional_slope: spread(7.90, 4.40, 13.11),
        rms_height: spread(1.90, 1.01, 3.16),
        hurst: spread(0.88, 0.85, 0.89),
        breakover: spread(10.0, 7.0, 10.0),
        absolute_slope: spread(1.64, 0.90, 2.84),
        differential_slope: spread(0.96, 0.39, 2.55),
    };

    /// Measures a row-major grid. Whatever involves a NaN sample is left out.
    pub fn measure(heights: &[f32], width: usize, spacing: f64) -> Result<Self> {
        let rows = heights.len() / width.max(1);
        if width.min(rows) < 64 {
            refuse!("statistics need at least 64 × 64 samples, and there are {width} × {rows}");
        }
        let at = |i: usize, j: usize| f64::from(heights[j * width + i]);
        let degrees = |rise: f64, samples: f64| libm::atan(rise / (samples * spacing)).to_degrees();
        let interior = || (2..rows - 2).flat_map(|j| (2..width - 2).map(move |i| (i, j)));
        let squares = |side: usize| {
            (0..rows / side).flat_map(move |j| {
                (0..width / side).map(move |i| {
                    (0..side * side)
                        .map(|k| at(i * side + k % side, j * side + k / side))
                        .collect::<Vec<_>>()
                })
            })
        };
        let side = HURST_WINDOW.min(width).min(rows);
        let levelled: Vec<_> = squares(side)
            .map(|square| without_plane(square, side))
            .collect();
        let growth = |square: &[f64], lags: &[usize]| {
            lags.iter()
                .map(|&lag| {
                    [
                        libm::log(lag as f64),
                        libm::log(rms_difference(square, side, lag)),
                    ]
                })
                .collect::<Vec<_>>()
        };
        let differential = |near: f64, far: f64| (degrees(near, 2.0) - degrees(far, 4.0)).abs();
        Ok(Self {
            bidirectional_slope: summarise(interior().map(|(i, j)| {
                degrees(
                    (at(i + 1, j) - at(i - 1, j)).hypot(at(i, j + 1) - at(i, j - 1)),
                    2.0,
                )
            }))?,
            rms_height: summarise(squares(RMS_WINDOW).map(|square| deviation(&square)))?,
            // Perfectly level ground has no exponent; that is reported as 0.
            hurst: summarise(
                levelled
                    .iter()
                    .filter(|square| square[0].is_finite())
                    .map(|square| fit(&growth(square, &HURST_LAGS)).0.max(0.0)),
            )?,
            breakover: summarise(levelled.iter().filter(|square| square[0].is_finite()).map(
                |square| BREAKOVER_LAGS[knee(&growth(square, &BREAKOVER_LAGS))] as f64 * spacing,
            ))?,
            absolute_slope: summarise(squares(RMS_WINDOW).flat_map(|square| {
                let square = without_plane(square, RMS_WINDOW);
                differences(&square, RMS_WINDOW, 1)
                    .map(|rise| degrees(rise.abs(), 1.0))
                    .collect::<Vec<_>>()
            }))?,
            differential_slope: summarise(interior().flat_map(|(i, j)| {
                [
                    differential(at(i + 1, j) - at(i - 1, j), at(i + 2, j) - at(i - 2, j)),
                    differential(at(i, j + 1) - at(i, j - 1), at(i, j + 2) - at(i, j - 2)),
                ]
            }))?,
        })
    }

    /// Each figure with its name and unit.
    pub fn rows(&self) -> [(&'static str, Spread); 6] {
        [
            ("Bidirectional slope °", self.bidirectional_slope),
            ("RMS height m", self.rms_height),
            ("Hurst exponent", self.hurst),
            ("Breakover m", self.breakover),
            ("Absolute slope °", self.absolute_slope),
            ("Differential slope °", self.differential_slope),
        ]
    }
}

impl std::fmt::Display for Spread {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!(
            "{:.2} [{:.2}–{:.2}]",
            self.median, self.lower_quartile, self.upper_quartile
        ))
    }
}

fn summarise(values: impl Iterator<Item = f64>) -> Result<Spread> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    if values.is_empty() {
        refuse!(
            "too many samples are missing: statistics need one whole square of {HURST_WINDOW} samples"
        );
    }
    let [median, lower, upper] =
        [0.5, 0.25, 0.75].map(|fraction| select_quantile(&mut values, fraction));
    Ok(spread(median, lower, upper))
}

/// What [`quantile`] would give of the sorted `values`. Only the two that it reads are put in their places.
fn select_quantile(values: &mut [f64], fraction: f64) -> f64 {
    let below = (fraction * (values.len() - 1) as f64) as usize;
    let (_, _, above) = values.select_nth_unstable_by(below, f64::total_cmp);
    if !above.is_empty() {
        above.select_nth_unstable_by(0, f64::total_cmp);
    }
    quantile(values, fraction)
}

fn deviation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values
        .iter()
        .map(|value| (value - mean) * (value - mean))
        .sum::<f64>()
        / values.len() as f64)
        .sqrt()
}

fn without_plane(mut square: Vec<f64>, side: usize) -> Vec<f64> {
    let place = |k: usize| [k % side, k / side].map(|index| index as f64 - 0.5 * (side - 1) as f64);
    let spread: f64 = (0..square.len()).map(|k| place(k)[0] * place(k)[0]).sum();
    let tilt = [0, 1].map(|axis| {
        square
            .iter()
            .enumerate()
            .map(|(k, height)| place(k)[axis] * height)
            .sum::<f64>()
            / spread
    });
    square
        .iter_mut()
        .enumerate()
        .for_each(|(k, height)| *height -= tilt[0] * place(k)[0] + tilt[1] * place(k)[1]);
    square
}

fn differences(square: &[f64], side: usize, lag: usize) -> impl Iterator<Item = f64> {
    let across = square
        .chunks(side)
        .flat_map(move |row| row.iter().zip(&row[lag..]));
    across
        .chain(square.iter().zip(&square[lag * side..]))
        .map(|(a, b)| b - a)
}

fn rms_difference(square: &[f64], side: usize, lag: usize) -> f64 {
    (differences(square, side, lag)
        .map(|rise| rise * rise)
        .sum::<f64>()
        / (2 * side * (side - lag)) as f64)
        .sqrt()
}

/// The slope of the least-squares line, and its squared residual.
fn fit(points: &[[f64; 2]]) -> (f64, f64) {
    let mean = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let moment = |a: usize, b: usize| {
        points
            .iter()
            .map(|point| (point[a] - mean[a]) * (point[b] - mean[b]))
            .sum::<f64>()
    };
    let slope = moment(0, 1) / moment(0, 0);
    (slope, moment(1, 1) - slope * moment(0, 1))
}

/// The point at which two lines fit best.
fn knee(points: &[[f64; 2]]) -> usize {
    let misfit = |at: &usize| fit(&points[..=*at]).1 + fit(&points[*at..]).1;
    (1..points.len() - 1)
        .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
        .unwrap_or(0)
}
