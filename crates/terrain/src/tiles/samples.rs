//! Samples the ground over tiles.

use super::id::TileId;
use crate::field::Patch;
use crate::field::simd::Instructions;
use crate::{Grid, Moon};

/// Texels before a tile's first; with those after its last, they let filtering cross its edges.
pub const BORDER: usize = 2;

/// How finely tiles are made. Both are powers of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    /// Texels along a side.
    pub texels: usize,
    /// Mesh cells along a side.
    pub cells: usize,
}

/// The heights of `count` tiles of one row, from `first` on, in metres above the sphere.
///
/// Each tile has `cells` cells along a side, which must be a power of two. The heights are those of
/// the cells' corners, row by row: `cells + 1` rows of `count * cells + 1`. Tiles agree exactly
/// along the edges that they share, and sampling several at once is cheaper than one by one.
pub fn heights(moon: &Moon, first: TileId, count: usize, cells: usize) -> Vec<f64> {
    let row = Patch {
        size: [count * cells + 1, cells + 1],
        ..first.patch(cells)
    };
    let shaded = false;
    moon.sample(&row, shaded).height
}

/// Heights over a tile, with an apron wide enough for its texture's border and its horizon.
pub(super) struct Samples {
    pub patch: Patch,
    /// The column and row of the texture's first texel.
    pub inset: [usize; 2],
    pub grid: Grid,
    pub instructions: Instructions,
}

impl Samples {
    pub fn new(moon: &Moon, texture: &Patch, [before, after]: [[usize; 2]; 2]) -> Self {
        let patch = Patch {
            chart: texture.chart,
            first: [0, 1].map(|axis| texture.first[axis] - before[axis] as i64),
            size: [0, 1].map(|axis| before[axis] + texture.size[axis] + after[axis]),
        };
        Self {
            grid: moon.sample(&patch, true),
            patch,
            inset: before,
            instructions: moon.instructions,
        }
    }
}
