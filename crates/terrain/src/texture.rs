//! Textures of four half floats a texel. Each mipmap is the mean of squares of four texels of the
//! one before.

use glam::Vec4;
use half::slice::{HalfBitsSliceExt, HalfFloatSliceExt};

/// The number of texels that are converted to half floats together.
const CONVERSION_BATCH: usize = 256;

/// A square image and its mipmaps, largest first.
#[non_exhaustive]
pub struct Texture {
    /// Texels along a side.
    pub side: usize,
    /// How many images there are.
    pub levels: u32,
    /// Four half floats a texel, in native byte order.
    pub bytes: Vec<u8>,
}

impl Texture {
    /// Adds mipmaps to an image, halving it for as long as its side is even.
    pub(crate) fn new(mut texels: Vec<Vec4>, side: usize) -> Self {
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
