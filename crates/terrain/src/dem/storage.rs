//! Heights by window, whatever the file's format.
//!
//! A window is pieced together from chunks. Each chunk is read from its band and turned into
//! heights once, and then cached. Masks are read in the same way, and blank the heights beneath them.

use super::bands::{Area, Band};
use super::cache::{Block, Cache};
use super::values::Values;
use crate::Result;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The most samples in a row of chunks that is held in memory while a sweep passes over it.
const MAX_SWEEP_SAMPLES: usize = 256 << 20;

pub(super) struct Storage {
    pub size: [usize; 2],
    heights: Plane,
    masks: Vec<Plane>,
}

impl Storage {
    /// A sample is missing wherever one of `masks` holds zero.
    pub fn new(
        size: [usize; 2],
        heights: Box<dyn Band>,
        values: Values,
        masks: Vec<Box<dyn Band>>,
    ) -> Self {
        let heights = Plane::new(size, heights, values);
        let masks = masks
            .into_iter()
            .map(|mask| Plane::new(size, mask, Values::of_mask()))
            .collect();
        Self {
            size,
            heights,
            masks,
        }
    }

    /// Heights row by row, with NaN where they are missing or outside the raster.
    pub fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        let area = Area { first, size };
        let mut heights = self.heights.window(area)?;
        for mask in &self.masks {
            for (height, cover) in heights.iter_mut().zip(mask.window(area)?) {
                if cover.is_nan() {
                    *height = f32::NAN;
                }
            }
        }
        Ok(heights)
    }
}

/// One band, converted and cached.
struct Plane {
    size: [usize; 2],
    chunk_size: [usize; 2],
    band: Box<dyn Band>,
    values: Values,
    cache: Cache,
    /// Chunks whose lower rows a sweep down the raster has yet to reach. A row of tall chunks can be
    /// larger than the cache, and each of them would then be unpacked again for every window.
    unfinished: Mutex<HashMap<[usize; 2], Block>>,
}

impl Plane {
    fn new(size: [usize; 2], band: Box<dyn Band>, values: Values) -> Self {
        let chunk_size = band.chunk_size();
        Self {
            size,
            chunk_size,
            band,
            values,
            cache: Cache::default(),
            unfinished: Mutex::default(),
        }
    }

    fn window(&self, area: Area) -> Result<Vec<f32>> {
        let mut out = vec![f32::NAN; area.size[0] * area.size[1]];
        let [left, top] = area.first;
        let [right, bottom] = [0, 1].map(|axis| {
            area.first[axis]
                .saturating_add(area.size[axis])
                .min(self.size[axis])
        });
        if left >= right || top >= bottom {
            return Ok(out);
        }
        let [chunk_width, chunk_height] = self.chunk_size;
        let fits_in_memory = self.size[0].saturating_mul(chunk_height) <= MAX_SWEEP_SAMPLES;
        let is_sweep = right - left == self.size[0] && fits_in_memory;
        for down in top / chunk_height..bottom.div_ceil(chunk_height) {
            for across in left / chunk_width..right.div_ceil(chunk_width) {
                let chunk = self.chunk_at(across, down);
                let block = if is_sweep {
                    self.swept_block(chunk, bottom)?
                } else {
                    self.block(chunk)?
                };
                copy_overlap(&block, chunk, &mut out, area);
            }
        }
        Ok(out)
    }

    fn chunk_at(&self, across: usize, down: usize) -> Area {
        let first = [across * self.chunk_size[0], down * self.chunk_size[1]];
        let size = [0, 1].map(|axis| self.chunk_size[axis].min(self.size[axis] - first[axis]));
        Area { first, size }
    }

    fn block(&self, chunk: Area) -> Result<Block> {
        self.cache.get([0, chunk.first[0], chunk.first[1]], || {
            let mut heights = Vec::with_capacity(chunk.size[0] * chunk.size[1]);
            self.band.read(chunk, &mut |row| {
                self.values.append_heights(row, &mut heights)
            })?;
            Ok(heights)
        })
    }

    /// The block for a window as wide as the raster that ends above the row `bottom`.
    fn swept_block(&self, chunk: Area, bottom: usize) -> Result<Block> {
        let held = self.unfinished().remove(&chunk.first);
        let block = match held {
            Some(block) => block,
            None => self.block(chunk)?,
        };
        if bottom < chunk.first[1] + chunk.size[1] {
            let mut unfinished = self.unfinished();
            let holds_another_row = unfinished
                .keys()
                .next()
                .is_some_and(|first| first[1] != chunk.first[1]);
            if holds_another_row {
                unfinished.clear();
            }
            unfinished.insert(chunk.first, block.clone());
        }
        Ok(block)
    }

    fn unfinished(&self) -> MutexGuard<'_, HashMap<[usize; 2], Block>> {
        self.unfinished
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Copies the samples that two overlapping areas share.
fn copy_overlap(source: &[f32], from: Area, target: &mut [f32], to: Area) {
    let end = |area: Area, axis: usize| area.first[axis] + area.size[axis];
    let [left, top] = [0, 1].map(|axis| from.first[axis].max(to.first[axis]));
    let [right, bottom] = [0, 1].map(|axis| end(from, axis).min(end(to, axis)));
    let run = |area: Area, row: usize| {
        let start = (row - area.first[1]) * area.size[0] + left - area.first[0];
        start..start + right - left
    };
    for row in top..bottom {
        target[run(to, row)].copy_from_slice(&source[run(from, row)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    const TILE: usize = 1024;

    /// Level tiles that count how often they are read.
    struct Counted(Arc<AtomicUsize>);

    impl Band for Counted {
        fn chunk_size(&self) -> [usize; 2] {
            [TILE; 2]
        }

        fn read(&self, chunk: Area, each_row: &mut dyn FnMut(&[f64])) -> Result<()> {
            self.0.fetch_add(1, Ordering::Relaxed);
            (0..chunk.size[1]).for_each(|_| each_row(&[1.0; TILE]));
            Ok(())
        }
    }

    #[test]
    fn a_sweep_unpacks_each_tile_once_though_a_row_of_them_outgrows_the_cache() {
        let tiles = 30;
        let reads = Arc::new(AtomicUsize::new(0));
        let band = Box::new(Counted(reads.clone()));
        let storage = Storage::new([tiles * TILE, TILE], band, Values::of_mask(), Vec::new());
        for top in [0, 64, 128] {
            storage.window([0, top], [tiles * TILE, 64]).unwrap();
        }
        assert_eq!(reads.load(Ordering::Relaxed), tiles);
    }
}
