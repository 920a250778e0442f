//! Makes a tile's texture. It holds two slopes, from central differences of the heights, with the
//! skyline and the albedo.

use super::id::TileId;
use super::samples::{BORDER, Samples};
use crate::field::Patch;
use crate::math::lerp;
use crate::texture::Texture;
use crate::{RADIUS, photometry};
use glam::{DMat2, DVec2, Vec4};

/// On a large tile, this many texels of a row share one frame for their slopes.
const SHORT_RUN: usize = 2;
/// On tiles deeper than this level the frame hardly changes, so a whole row shares one.
const DEEPEST_WITH_SHORT_RUNS: u8 = 8;
/// The greatest tangent of the skyline that is stored, upwards or downwards.
const STEEPEST_SKYLINE: f32 = 8.0;

/// A tile's texture. Its channels are the slope along the face's first axis, the slope across
/// that, the tangent of the skyline, and the normal albedo.
pub(super) fn surface_texture(
    samples: &Samples,
    id: TileId,
    horizon: &[f32],
    texels: usize,
) -> Texture {
    let side = texels + 2 * BORDER;
    let grid = &samples.grid;
    let highland_albedo = photometry::normal_albedo(0.0);
    let mare_albedo = photometry::normal_albedo(1.0);
    let run = if id.level > DEEPEST_WITH_SHORT_RUNS {
        side
    } else {
        SHORT_RUN
    };
    // The mipmaps add up to a third of the image.
    let mut image = Vec::with_capacity(side * side * 4 / 3);
    for start in (0..side * side).step_by(run) {
        let column = start % side + samples.inset[0];
        let row = start / side + samples.inset[1];
        let middle = column + run / 2;
        let to_slopes = differences_to_slopes(&samples.patch, id, middle as f64, row as f64);

        let first = row * grid.width + column;
        let left = &grid.height[first - 1..][..run];
        let right = &grid.height[first + 1..][..run];
        let above = &grid.height[first - grid.width..][..run];
        let below = &grid.height[first + grid.width..][..run];
        let mare = &grid.mare[first..][..run];
        let tone = &grid.tone[first..][..run];
        let horizon = &horizon[start..][..run];
        for i in 0..run {
            let differences = DVec2::new(right[i] - left[i], below[i] - above[i]);
            let slopes = (to_slopes * differences).as_vec2();
            let skyline = horizon[i].clamp(-STEEPEST_SKYLINE, STEEPEST_SKYLINE);
            let soil = lerp(highland_albedo, mare_albedo, mare[i].into()) as f32;
            image.push(Vec4::new(slopes.x, slopes.y, skyline, soil * tone[i]));
        }
    }
    Texture::new(image, side)
}

/// The matrix that turns differences in height over two columns and over two rows into slopes along
/// the level axes at a sample.
fn differences_to_slopes(patch: &Patch, id: TileId, column: f64, row: f64) -> DMat2 {
    let up = patch.direction(column, row);
    let two_columns = (patch.direction(column + 1.0, row) - up) * (2.0 * RADIUS);
    let two_rows = (patch.direction(column, row + 1.0) - up) * (2.0 * RADIUS);
    let axes = id.level_axes(up);
    let lengths_along = |axis| DVec2::new(two_columns.dot(axis), two_rows.dot(axis));
    DMat2::from_cols(lengths_along(axes.x_axis), lengths_along(axes.y_axis)).inverse()
}
