//! Roughness statistics of a height grid. docs/terrain.md gives the definitions.
//!
//! Each figure is worked out at every sample, or in every square of samples, and is reported as the
//! median and quartiles of those values.

use crate::math::quantile;
use crate::{Result, refuse};
use serde::Serialize;

// These lengths are in samples.
const SMALLEST_GRID: usize = 64;
/// The side of the squares for RMS height and absolute slope.
const RMS_WINDOW: usize = 25;
/// The side of the squares for the Hurst exponent and the breakover.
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
        if width.min(rows) < SMALLEST_GRID {
            refuse!(
                "statistics need at least {SMALLEST_GRID} × {SMALLEST_GRID} samples, and there are {width} × {rows}"
            );
        }
        let ground = Ground {
            heights,
            width,
            rows,
            spacing,
        };
        let side = HURST_WINDOW.min(width).min(rows);
        let levelled = ground.squares(side).map(Square::levelled);
        let large: Vec<_> = levelled.filter(Square::is_whole).collect();
        let deviations = ground.squares(RMS_WINDOW).map(|square| square.deviation());
        let breakovers = large
            .iter()
            .map(|square| square.breakover() as f64 * spacing);
        Ok(Self {
            bidirectional_slope: summarise(ground.steepest_slopes())?,
            rms_height: summarise(deviations)?,
            hurst: summarise(large.iter().map(Square::hurst))?,
            breakover: summarise(breakovers)?,
            absolute_slope: summarise(ground.absolute_slopes())?,
            differential_slope: summarise(ground.differential_slopes())?,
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
    let median = select_quantile(&mut values, 0.5);
    let lower = select_quantile(&mut values, 0.25);
    let upper = select_quantile(&mut values, 0.75);
    Ok(spread(median, lower, upper))
}

/// The [`quantile`] of unsorted `values`. It reads only two of them, so only those two are put in
/// their sorted places.
fn select_quantile(values: &mut [f64], fraction: f64) -> f64 {
    let below = (fraction * (values.len() - 1) as f64) as usize;
    let (_, _, above) = values.select_nth_unstable_by(below, f64::total_cmp);
    if !above.is_empty() {
        above.select_nth_unstable_by(0, f64::total_cmp);
    }
    quantile(values, fraction)
}

/// The grid that is being measured.
struct Ground<'a> {
    heights: &'a [f32],
    width: usize,
    rows: usize,
    spacing: f64,
}

impl Ground<'_> {
    fn at(&self, column: usize, row: usize) -> f64 {
        self.heights[row * self.width + column].into()
    }

    /// The column and row of every sample that has two more on each side.
    fn interior(&self) -> impl Iterator<Item = [usize; 2]> {
        let columns = 2..self.width - 2;
        (2..self.rows - 2).flat_map(move |row| columns.clone().map(move |column| [column, row]))
    }

    /// The rises along a row and down a column, from `reach` samples before a place to as many
    /// after.
    fn rises(&self, [column, row]: [usize; 2], reach: usize) -> [f64; 2] {
        let across = self.at(column + reach, row) - self.at(column - reach, row);
        let down = self.at(column, row + reach) - self.at(column, row - reach);
        [across, down]
    }

    /// The slope in degrees of a `rise` over some `samples`.
    fn slope(&self, rise: f64, samples: f64) -> f64 {
        libm::atan(rise / (samples * self.spacing)).to_degrees()
    }

    fn steepest_slopes(&self) -> impl Iterator<Item = f64> {
        self.interior().map(|place| {
            let [across, down] = self.rises(place, 1);
            self.slope(across.hypot(down), 2.0)
        })
    }

    fn differential_slopes(&self) -> impl Iterator<Item = f64> {
        self.interior().flat_map(|place| {
            let near = self.rises(place, 1);
            let far = self.rises(place, 2);
            [0, 1].map(|axis| (self.slope(near[axis], 2.0) - self.slope(far[axis], 4.0)).abs())
        })
    }

    fn absolute_slopes(&self) -> impl Iterator<Item = f64> {
        self.squares(RMS_WINDOW).flat_map(|square| {
            let levelled = square.levelled();
            let slopes = levelled.rises(1).map(|rise| self.slope(rise.abs(), 1.0));
            slopes.collect::<Vec<_>>()
        })
    }

    /// Cuts the grid into squares. What is left over at its edges is not used.
    fn squares(&self, side: usize) -> impl Iterator<Item = Square> {
        let across = self.width / side;
        let down = self.rows / side;
        (0..across * down).map(move |square| {
            let left = square % across * side;
            let top = square / across * side;
            let height = |index| self.at(left + index % side, top + index / side);
            Square {
                heights: (0..side * side).map(height).collect(),
                side,
            }
        })
    }
}

/// A square of heights, row by row.
struct Square {
    heights: Vec<f64>,
    side: usize,
}

impl Square {
    fn deviation(&self) -> f64 {
        let count = self.heights.len() as f64;
        let mean = self.heights.iter().sum::<f64>() / count;
        let squares = self
            .heights
            .iter()
            .map(|height| (height - mean) * (height - mean));
        (squares.sum::<f64>() / count).sqrt()
    }

    /// Takes away the tilt of the least-squares plane.
    fn levelled(mut self) -> Self {
        let side = self.side;
        let middle = 0.5 * (side - 1) as f64;
        let x = |index: usize| (index % side) as f64 - middle;
        let y = |index: usize| (index / side) as f64 - middle;
        let indices = || 0..side * side;
        let variance: f64 = indices().map(|i| x(i) * x(i)).sum();
        let x_moment: f64 = indices().map(|i| x(i) * self.heights[i]).sum();
        let y_moment: f64 = indices().map(|i| y(i) * self.heights[i]).sum();
        let x_tilt = x_moment / variance;
        let y_tilt = y_moment / variance;
        for (index, height) in self.heights.iter_mut().enumerate() {
            *height -= x_tilt * x(index) + y_tilt * y(index);
        }
        self
    }

    /// Whether a levelled square has no missing sample. Levelling spreads one NaN to all the rest.
    fn is_whole(&self) -> bool {
        self.heights[0].is_finite()
    }

    /// The differences between samples `lag` apart, along the rows and then down the columns.
    fn rises(&self, lag: usize) -> impl Iterator<Item = f64> {
        let rows = self.heights.chunks(self.side);
        let across = rows.flat_map(move |row| row.iter().zip(&row[lag..]));
        let down = self.heights.iter().zip(&self.heights[lag * self.side..]);
        across.chain(down).map(|(from, to)| to - from)
    }

    fn rms_rise(&self, lag: usize) -> f64 {
        let sum_of_squares: f64 = self.rises(lag).map(|rise| rise * rise).sum();
        let count = 2 * self.side * (self.side - lag);
        (sum_of_squares / count as f64).sqrt()
    }

    /// The logarithm of each lag, with that of the RMS rise over it.
    fn growth(&self, lags: &[usize]) -> Vec<[f64; 2]> {
        let point = |&lag: &usize| [libm::log(lag as f64), libm::log(self.rms_rise(lag))];
        lags.iter().map(point).collect()
    }

    /// Perfectly level ground has no exponent, and is given 0.
    fn hurst(&self) -> f64 {
        Line::fit(&self.growth(&HURST_LAGS)).slope.max(0.0)
    }

    /// The lag, in samples, at which two lines best fit the growth.
    fn breakover(&self) -> usize {
        let points = self.growth(&BREAKOVER_LAGS);
        let misfit = |knee: usize| {
            let before = Line::fit(&points[..=knee]);
            let after = Line::fit(&points[knee..]);
            before.squared_residual + after.squared_residual
        };
        let knees = 1..points.len() - 1;
        let best = knees.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));
        BREAKOVER_LAGS[best.unwrap_or(0)]
    }
}

/// A least-squares line.
struct Line {
    slope: f64,
    squared_residual: f64,
}

impl Line {
    fn fit(points: &[[f64; 2]]) -> Self {
        let count = points.len() as f64;
        let mean_x = points.iter().map(|[x, _]| x).sum::<f64>() / count;
        let mean_y = points.iter().map(|[_, y]| y).sum::<f64>() / count;
        let centred = || points.iter().map(|[x, y]| [x - mean_x, y - mean_y]);
        let xx: f64 = centred().map(|[x, _]| x * x).sum();
        let xy: f64 = centred().map(|[x, y]| x * y).sum();
        let yy: f64 = centred().map(|[_, y]| y * y).sum();
        let slope = xy / xx;
        Self {
            slope,
            squared_residual: yy - slope * xy,
        }
    }
}
