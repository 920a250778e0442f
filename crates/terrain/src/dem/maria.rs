//! Finds the maria in a global elevation model: they are the ground that is both low and smooth.
//!
//! The model is resampled to a coarse map of the whole Moon. Each cell is scored for how level it
//! is with its neighbours, the scores are blurred, and high ground is ruled out.

use super::mosaic::Mosaic;
use crate::field::Chart;
use crate::geo::latitude_longitude;
use crate::math::{bilinear, smoothstep};
use glam::DVec3;
use std::f64::consts::PI;

/// The map has four cells to a degree.
const ROWS: usize = 720;
const COLUMNS: usize = 2 * ROWS;
/// The mean rise to the four cells around, in metres, of ground that is rough and of ground that is
/// smooth.
const ROUGH_RISE: f64 = 130.0;
const SMOOTH_RISE: f64 = 45.0;
/// Lava lies below the first of these heights, and freely below the second.
const HIGH_GROUND: f64 = 100.0;
const LOW_GROUND: f64 = -700.0;
/// The weights of a cell's own smoothness and of its surroundings'.
const NEAR_WEIGHT: f64 = 0.35;
const AROUND_WEIGHT: f64 = 0.65;
/// The weighted smoothness at which ground starts to count as lava, and at which it wholly does.
const SHORE_SMOOTHNESS: f64 = 0.3;
const MARE_SMOOTHNESS: f64 = 0.62;
/// Near a pole, the most columns that stand for one row's distance.
const MAX_STRIDE: f64 = 200.0;
// These are the radii of box blurs, in cells. Two in succession give a rounder weighting than one.
const NEAR_BLUR: isize = 1;
const FIRST_AROUND_BLUR: isize = 5;
const SECOND_AROUND_BLUR: isize = 4;
const SHORE_BLUR: isize = 1;

/// The share of lava over the whole Moon.
pub(super) struct MareMap {
    /// Equirectangular from 180°W. One column is repeated on each side, so that interpolation can
    /// cross that meridian.
    shares: Vec<f32>,
}

/// The cell `east` and `south` of another, going round the Moon and stopping at the poles.
fn at(map: &[f64], column: usize, row: usize, east: isize, south: isize) -> f64 {
    let row = row.saturating_add_signed(south).min(ROWS - 1);
    let column = (column + COLUMNS).wrapping_add_signed(east) % COLUMNS;
    map[row * COLUMNS + column]
}

/// A map from a function of column and row.
fn build(mut value: impl FnMut(usize, usize) -> f64) -> Vec<f64> {
    (0..ROWS * COLUMNS)
        .map(|index| value(index % COLUMNS, index / COLUMNS))
        .collect()
}

/// The mean of the square around each cell.
fn blur(map: &[f64], radius: isize) -> Vec<f64> {
    let pass = |map: &[f64], east: isize, south: isize| {
        build(|column, row| {
            let line =
                (-radius..=radius).map(|step| at(map, column, row, step * east, step * south));
            line.sum::<f64>() / (2 * radius + 1) as f64
        })
    };
    let along_rows = pass(map, 1, 0);
    pass(&along_rows, 0, 1)
}

fn resample(model: &Mosaic) -> Vec<f64> {
    let chart = Chart::Globe { rows: ROWS };
    let level = libm::log2(chart.spacing() / model.spacing).round();
    let mut reader = model.pyramid.reader();
    build(|column, row| {
        let place = model.locate(chart.direction(column as f64, row as f64));
        reader.blurred(level, place.x, place.y)
    })
}

/// 1 where the ground is level with its surroundings, and 0 where it is rough.
fn smoothness(heights: &[f64]) -> Vec<f64> {
    build(|column, row| {
        let narrowing = libm::sin((row as f64 + 0.5) * PI / ROWS as f64);
        let stride = (1.0 / narrowing).round().min(MAX_STRIDE) as isize;
        let here = heights[row * COLUMNS + column];
        let rise = |east, south| (at(heights, column, row, east, south) - here).abs();
        let mean_rise = 0.25 * (rise(stride, 0) + rise(-stride, 0) + rise(0, 1) + rise(0, -1));
        smoothstep(ROUGH_RISE, SMOOTH_RISE, mean_rise)
    })
}

impl MareMap {
    pub fn new(model: &Mosaic) -> Self {
        let heights = resample(model);
        let smooth = smoothness(&heights);
        // Small level floors all over the highlands are not lava, so the neighbourhood counts too.
        let near = blur(&smooth, NEAR_BLUR);
        let around = blur(&blur(&smooth, FIRST_AROUND_BLUR), SECOND_AROUND_BLUR);
        let lava = build(|column, row| {
            let index = row * COLUMNS + column;
            let smooth = NEAR_WEIGHT * near[index] + AROUND_WEIGHT * around[index];
            let is_smooth = smoothstep(SHORE_SMOOTHNESS, MARE_SMOOTHNESS, smooth);
            let is_low = smoothstep(HIGH_GROUND, LOW_GROUND, heights[index]);
            is_smooth * is_low
        });
        let lava = blur(&lava, SHORE_BLUR);

        let mut shares = Vec::with_capacity(ROWS * (COLUMNS + 2));
        for row in 0..ROWS {
            for column in -1..=COLUMNS as isize {
                shares.push(at(&lava, 0, row, column, 0) as f32);
            }
        }
        Self { shares }
    }

    /// 1 on lava and 0 on highlands.
    pub fn share(&self, direction: DVec3) -> f32 {
        let (latitude, longitude) = latitude_longitude(direction);
        let cells_per_radian = ROWS as f64 / PI;
        let column = (longitude + PI) * cells_per_radian + 0.5;
        let row = (0.5 * PI - latitude) * cells_per_radian - 0.5;
        bilinear(&self.shares, COLUMNS + 2, column, row) as f32
    }
}
