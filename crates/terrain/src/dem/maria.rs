//! Finds the maria in a global elevation model: they are the ground that is both low and smooth.

use super::ElevationModel;
use crate::field::Chart;
use crate::geo::latitude_longitude;
use crate::math::{bilinear, smoothstep};
use glam::DVec3;
use std::f64::consts::PI;

const ROWS: usize = 720;
const COLUMNS: usize = 2 * ROWS;

/// Equirectangular from 180°W, with one column repeated on each side.
pub(super) struct MareMap(Vec<f32>);

fn at(map: &[f64], column: usize, row: usize, east: isize, south: isize) -> f64 {
    map[row.saturating_add_signed(south).min(ROWS - 1) * COLUMNS
        + (column + COLUMNS).wrapping_add_signed(east) % COLUMNS]
}

fn build(value: impl FnMut(usize) -> f64) -> Vec<f64> {
    (0..ROWS * COLUMNS).map(value).collect()
}

fn blur(map: &[f64], radius: isize) -> Vec<f64> {
    let pass = |map: &[f64], east: isize, south: isize| {
        build(|i| {
            (-radius..=radius).map(|k| at(map, i % COLUMNS, i / COLUMNS, k * east, k * south)).sum::<f64>()
                / (2 * radius + 1) as f64
        })
    };
    pass(&pass(map, 1, 0), 0, 1)
}

impl MareMap {
    pub fn new(model: &ElevationModel) -> Self {
        let (chart, mut reader) = (Chart::Globe { rows: ROWS }, model.pyramid.reader());
        let level = libm::log2(chart.spacing() / model.info.spacing).round();
        let heights = build(|i| {
            let place = model.placement.locate(chart.direction((i % COLUMNS) as f64, (i / COLUMNS) as f64));
            reader.blurred(level, place.x, place.y)
        });
        let smooth = build(|i| {
            let (column, row) = (i % COLUMNS, i / COLUMNS);
            let wide = (1.0 / libm::sin((row as f64 + 0.5) * PI / ROWS as f64)).round().min(200.0) as isize;
            let step = |east, south| (at(&heights, column, row, east, south) - heights[i]).abs();
            smoothstep(130.0, 45.0, 0.25 * (step(wide, 0) + step(-wide, 0) + step(0, 1) + step(0, -1)))
        });
        // Small level floors all over the highlands are not lava, so the neighbourhood counts too.
        let (near, around) = (blur(&smooth, 1), blur(&blur(&smooth, 5), 4));
        let mare = blur(
            &build(|i| {
                smoothstep(0.3, 0.62, 0.35 * near[i] + 0.65 * around[i]) * smoothstep(100.0, -700.0, heights[i])
            }),
            1,
        );
        Self(
            (0..ROWS)
                .flat_map(|row| {
                    (-1..=COLUMNS as isize).map(|column| at(&mare, 0, row, column, 0) as f32).collect::<Vec<_>>()
                })
                .collect(),
        )
    }

    pub fn share(&self, direction: DVec3) -> f32 {
        let ((latitude, longitude), scale) = (latitude_longitude(direction), ROWS as f64 / PI);
        bilinear(&self.0, COLUMNS + 2, (longitude + PI) * scale + 0.5, (0.5 * PI - latitude) * scale - 0.5) as f32
    }
}
