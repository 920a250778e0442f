//! Four-channel half-float textures with their mipmaps.

use super::{Samples, TileId};
use crate::cube::FACES;
use crate::math::lerp;
use crate::{RADIUS, photometry};
use glam::Vec4;
use half::slice::{HalfBitsSliceExt, HalfFloatSliceExt};

/// Texels before a tile's first; with those after its last, they let filtering cross its edges.
pub const BORDER: usize = 2;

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
    /// Halves the image for as long as its side is even.
    pub(super) fn new(mut texels: Vec<Vec4>, side: usize) -> Self {
        let (mut start, mut width, mut levels) = (0, side, 1);
        while width.is_multiple_of(2) {
            for row in (start..start + width * width).step_by(2 * width) {
                for i in (row..row + width).step_by(2) {
                    texels.push(
                        0.25 * (texels[i]
                            + texels[i + 1]
                            + texels[i + width]
                            + texels[i + width + 1]),
                    );
                }
            }
            (start, width, levels) = (start + width * width, width / 2, levels + 1);
        }
        let (mut halves, mut floats) = (vec![0_u16; 4 * texels.len()], [[0.0; 4]; 256]);
        for (halves, texels) in halves
            .chunks_mut(4 * floats.len())
            .zip(texels.chunks(floats.len()))
        {
            floats
                .iter_mut()
                .zip(texels)
                .for_each(|(floats, texel)| *floats = texel.to_array());
            halves
                .reinterpret_cast_mut::<half::f16>()
                .convert_from_f32_slice(floats[..texels.len()].as_flattened());
        }
        Self {
            side,
            levels,
            bytes: bytemuck::cast_slice(&halves).to_vec(),
        }
    }

    /// Slope along the face's first axis and across it, the skyline's tangent, and normal albedo.
    pub(super) fn ground(samples: &Samples, id: TileId, horizon: &[f32], texels: usize) -> Self {
        let (side, grid) = (texels + 2 * BORDER, &samples.grid);
        let [highland, mare] = [0.0, 1.0].map(photometry::normal_albedo);
        let mut out = Vec::with_capacity(side * side * 4 / 3);
        // On a small tile, one frame serves a whole row.
        let run = if id.level > 8 { side } else { 2 };
        for start in (0..side * side).step_by(run) {
            let (column, row) = (
                start % side + samples.inset[0],
                start / side + samples.inset[1],
            );
            let at = |i: f64, j: f64| {
                samples
                    .patch
                    .direction((column + run / 2) as f64 + i, row as f64 + j)
            };
            let up = at(0.0, 0.0);
            let [u, v] = [at(1.0, 0.0), at(0.0, 1.0)].map(|next| (next - up) * (2.0 * RADIUS));
            let along = FACES[usize::from(id.face)][0]
                .reject_from_normalized(up)
                .normalize();
            let across = up.cross(along);
            let to_slopes = glam::DMat2::from_cols_array(&[
                u.dot(along),
                v.dot(along),
                u.dot(across),
                v.dot(across),
            ])
            .inverse();
            let first = row * grid.width + column;
            let [left, right, above, below] =
                [first - 1, first + 1, first - grid.width, first + grid.width]
                    .map(|i| &grid.height[i..][..run]);
            let (lava, tone, horizon) = (
                &grid.mare[first..][..run],
                &grid.tone[first..][..run],
                &horizon[start..][..run],
            );
            for i in 0..run {
                let slopes = (to_slopes
                    * glam::DVec2::new(right[i] - left[i], below[i] - above[i]))
                .as_vec2();
                let albedo = lerp(highland, mare, lava[i].into()) as f32 * tone[i];
                out.push(Vec4::new(
                    slopes.x,
                    slopes.y,
                    horizon[i].clamp(-8.0, 8.0),
                    albedo,
                ));
            }
        }
        Self::new(out, side)
    }
}
