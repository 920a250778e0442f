//! Makes textures of four half floats a texel, with their mipmaps.
//!
//! A tile's texture holds two slopes, from central differences of its heights, with the skyline and
//! the albedo. Each mipmap is the mean of squares of four texels of the one before.

use super::mesh::level_axes;
use super::{Samples, TileId};
use crate::field::Patch;
use crate::math::lerp;
use crate::{RADIUS, photometry};
use glam::{DMat2, DVec2, Vec4};
use half::slice::{HalfBitsSliceExt, HalfFloatSliceExt};

/// Texels before a tile's first; with those after its last, they let filtering cross its edges.
pub const BORDER: usize = 2;

/// On a large tile, this many texels of a row share one frame for their slopes.
const SHORT_RUN: usize = 2;
/// On tiles deeper than this level the frame hardly changes, so a whole row shares one.
const DEEPEST_WITH_SHORT_RUNS: u8 = 8;
/// The greatest tangent of the skyline that is stored, upwards or downwards.
const STEEPEST_SKYLINE: f32 = 8.0;
/// The number of texels that are converted to half floats together.
const CONVERSION_BATCH: usize = 256;

/// A square image and its mipmaps, largest first.
pub struct Texture {
    /// Texels along a side.
    pub side: usize,
    /// How many images there are.
    pub levels: u32,
    /// Half floats in native byte order.
    pub bytes: Vec<u8>,
}

impl Texture {
    /// Adds mipmaps to an image, halving it for as long as its side is even.
    pub(super) fn new(mut texels: Vec<Vec4>, side: usize) -> Self {
        let mut start = 0;
        let mut width = side;
        let mut levels = 1;
        while width.is_multiple_of(2) {
            append_halved(&mut texels, start, width);
            start += width * width;
            width /= 2;
            levels += 1;
        }
        Self {
            side,
            levels,
            bytes: half_float_bytes(&texels),
        }
    }

    /// A tile's texture. Its channels are the slope along the face's first axis, the slope across
    /// that, the tangent of the skyline, and the normal albedo.
    pub(super) fn ground(samples: &Samples, id: TileId, horizon: &[f32], texels: usize) -> Self {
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
        Self::new(image, side)
    }
}

/// The matrix that turns differences in height over two columns and over two rows into slopes along
/// the level axes at a sample.
fn differences_to_slopes(patch: &Patch, id: TileId, column: f64, row: f64) -> DMat2 {
    let up = patch.direction(column, row);
    let two_columns = (patch.direction(column + 1.0, row) - up) * (2.0 * RADIUS);
    let two_rows = (patch.direction(column, row + 1.0) - up) * (2.0 * RADIUS);
    let axes = level_axes(id, up);
    let lengths_along = |axis| DVec2::new(two_columns.dot(axis), two_rows.dot(axis));
    DMat2::from_cols(lengths_along(axes.x_axis), lengths_along(axes.y_axis)).inverse()
}

/// Appends the next mipmap of the square image that lies in `texels` from `start`.
fn append_halved(texels: &mut Vec<Vec4>, start: usize, width: usize) {
    for row_start in (start..start + width * width).step_by(2 * width) {
        for top in (row_start..row_start + width).step_by(2) {
            let bottom = top + width;
            let sum = texels[top] + texels[top + 1] + texels[bottom] + texels[bottom + 1];
            texels.push(0.25 * sum);
        }
    }
}

/// Converts whole slices at a time, because `half` then uses vector instructions.
fn half_float_bytes(texels: &[Vec4]) -> Vec<u8> {
    let mut halves = vec![0_u16; 4 * texels.len()];
    let mut floats = [[0.0; 4]; CONVERSION_BATCH];
    let outputs = halves.chunks_mut(4 * CONVERSION_BATCH);
    for (output, batch) in outputs.zip(texels.chunks(CONVERSION_BATCH)) {
        for (channels, texel) in floats.iter_mut().zip(batch) {
            *channels = texel.to_array();
        }
        let output = output.reinterpret_cast_mut::<half::f16>();
        output.convert_from_f32_slice(floats[..batch.len()].as_flattened());
    }
    bytemuck::cast_slice(&halves).to_vec()
}
