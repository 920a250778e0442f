//! Four-channel half-float textures with their mipmaps.

use super::horizon::REACH;
use super::{Samples, TileId};
use crate::cube::FACES;
use crate::math::lerp;
use crate::{RADIUS, photometry};
use glam::{Vec3, Vec4};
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
            for i in 0..width * width / 4 {
                let corner = start + i / (width / 2) * 2 * width + i % (width / 2) * 2;
                texels.push(
                    0.25 * (texels[corner] + texels[corner + 1] + texels[corner + width] + texels[corner + width + 1]),
                );
            }
            (start, width, levels) = (start + width * width, width / 2, levels + 1);
        }
        let floats: Vec<f32> = texels.iter().flat_map(Vec4::to_array).collect();
        let mut halves = vec![0_u16; floats.len()];
        halves.reinterpret_cast_mut::<half::f16>().convert_from_f32_slice(&floats);
        Self { side, levels, bytes: bytemuck::cast_slice(&halves).to_vec() }
    }

    /// Slope along the face's first axis and across it, the skyline's tangent, and normal albedo.
    pub(super) fn ground(samples: &Samples, id: TileId, horizon: &[f32], texels: usize) -> Self {
        let (side, grid) = (texels + 2 * BORDER, &samples.grid);
        let [highland, mare] = [0.0, 1.0].map(photometry::normal_albedo);
        let mut out = Vec::with_capacity(side * side * 4 / 3);
        // On a small tile, one frame serves a whole row.
        let run = if id.level > 8 { side } else { 2 };
        for start in (0..side * side).step_by(run) {
            let (column, row) = (start % side + REACH, start / side + REACH);
            let at = |i: f64, j: f64| samples.patch.direction((column + run / 2) as f64 + i, row as f64 + j);
            let up = at(0.0, 0.0);
            let [u, v] = [at(1.0, 0.0), at(0.0, 1.0)].map(|next| (next - up) * (2.0 * RADIUS));
            let along = FACES[usize::from(id.face)][0].reject_from_normalized(up).normalize();
            let across = up.cross(along);
            let to_slopes =
                glam::DMat2::from_cols_array(&[u.dot(along), v.dot(along), u.dot(across), v.dot(across)]).inverse();
            out.extend((0..run).map(|i| {
                let index = row * grid.width + column + i;
                let rise = glam::DVec2::new(
                    grid.height[index + 1] - grid.height[index - 1],
                    grid.height[index + grid.width] - grid.height[index - grid.width],
                );
                let albedo = lerp(highland, mare, grid.mare[index].into()) as f32 * grid.tone[index];
                Vec3::from(((to_slopes * rise).as_vec2(), horizon[start + i].clamp(-8.0, 8.0))).extend(albedo)
            }));
        }
        Self::new(out, side)
    }
}
