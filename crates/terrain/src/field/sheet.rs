//! One number for each sample of a lattice, kept in the blocks that kernels work on.
//!
//! A channel can only be added to. A sheet can also be read and multiplied, which is what a layer
//! needs if its features depend on one another.

use super::simd::*;

/// Samples along a block's side. Square blocks waste fewer lanes on small craters than rows do.
pub(super) const SIDE: usize = 4;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block([f32; SIDE * SIDE]);

#[derive(Clone)]
pub(crate) struct Sheet {
    blocks: Vec<Block>,
}

impl Sheet {
    pub fn filled(block_count: usize, value: f32) -> Self {
        Self {
            blocks: vec![Block([value; SIDE * SIDE]); block_count],
        }
    }

    /// Takes `rows` of samples that are each `blocks_across` whole blocks long.
    pub(super) fn from_rows(rows: &[f64], blocks_across: usize) -> Self {
        let (lines, _) = rows.as_chunks::<SIDE>();
        let mut blocks = Vec::with_capacity(lines.len() / SIDE);
        for band in lines.chunks_exact(SIDE * blocks_across) {
            blocks.extend((0..blocks_across).map(|column| {
                let mut block = [0.0; SIDE * SIDE];
                for (row, values) in block.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
                    *values = band[row * blocks_across + column].map(|value| value as f32);
                }
                Block(block)
            }));
        }
        Self { blocks }
    }

    /// Adds this sheet to `rows`, which are laid out as for [`Self::from_rows`].
    pub(super) fn add_to_rows(&self, rows: &mut [f64], blocks_across: usize) {
        let (lines, _) = rows.as_chunks_mut::<SIDE>();
        let bands = lines.chunks_exact_mut(SIDE * blocks_across);
        for (band, blocks) in bands.zip(self.blocks.chunks_exact(blocks_across)) {
            for (column, Block(block)) in blocks.iter().enumerate() {
                for (row, values) in block.as_chunks::<SIDE>().0.iter().enumerate() {
                    let sums = &mut band[row * blocks_across + column];
                    for (sum, &value) in sums.iter_mut().zip(values) {
                        *sum += f64::from(value);
                    }
                }
            }
        }
    }

    pub fn is_zero(&self) -> bool {
        let is_zero = |Block(values): &Block| *values == [0.0; SIDE * SIDE];
        self.blocks.iter().all(is_zero)
    }

    /// Adds `other`, multiplied by `gain`.
    pub fn add_sheet(&mut self, other: &Self, gain: f32) {
        for (Block(sums), Block(values)) in self.blocks.iter_mut().zip(&other.blocks) {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += gain * value;
            }
        }
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, block: usize) -> Lanes<S> {
        Lanes::load_array_ref(simd, &self.blocks[block].0)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, block: usize, values: Lanes<S>) {
        values.store_array(&mut self.blocks[block].0);
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, block: usize, values: Lanes<S>) {
        self.set(block, self.at(values.simd, block) + values);
    }

    #[inline(always)]
    pub fn multiply<S: Simd>(&mut self, block: usize, factors: Lanes<S>) {
        self.set(block, self.at(factors.simd, block) * factors);
    }
}
