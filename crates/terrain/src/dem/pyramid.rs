//! Overviews of a raster, with holes filled, and smooth sampling of them.
//!
//! Levels small enough for memory are built in one pass when the file is opened; finer ones are
//! averaged from the file a tile at a time. A missing sample takes its value from the level above,
//! which closes holes of any size without a step.

use super::cache::{Block, Cache};
use super::storage::Storage;
use crate::Result;
use crate::math::lerp;
use std::convert::Infallible;

const TILE: usize = 128;
const RESIDENT_SAMPLES: usize = 12 << 20;

pub(super) struct Pyramid {
    pub storage: Storage,
    pub range: (f64, f64),
    pub missing: u64,
    wraps: bool,
    first_resident: usize,
    /// Unfilled, from `first_resident` up to a single sample.
    resident: Vec<Vec<f32>>,
    tiles: Cache,
}

/// Means of the samples that are present in each square of `factor`.
fn shrink(values: &[f32], width: usize, factor: usize) -> Vec<f32> {
    let mut out = Vec::new();
    for band in values.chunks(width * factor) {
        let mut sums = vec![(0.0_f64, 0_u32); width.div_ceil(factor)];
        for row in band.chunks(width) {
            for (sum, run) in sums.iter_mut().zip(row.chunks(factor)) {
                run.iter()
                    .filter(|value| !value.is_nan())
                    .for_each(|&value| *sum = (sum.0 + f64::from(value), sum.1 + 1));
            }
        }
        out.extend(sums.iter().map(|&(sum, count)| (sum / f64::from(count)) as f32));
    }
    out
}

impl Pyramid {
    pub fn scan(storage: Storage, wraps: bool) -> Result<Self> {
        let [width, height] = storage.size;
        let first_resident = (0..).find(|level| (width >> level) * (height >> level) <= RESIDENT_SAMPLES).unwrap_or(0);
        let factor = 1_usize << first_resident;
        let (mut range, mut missing, mut base) = ((f32::INFINITY, f32::NEG_INFINITY), 0, Vec::new());
        for top in (0..height).step_by(factor.max(64)) {
            let band = storage.window([0, top], [width, factor.max(64).min(height - top)])?;
            missing += band.iter().filter(|value| value.is_nan()).count() as u64;
            range = band.iter().fold(range, |(low, high), &value| (low.min(value), high.max(value)));
            base.extend(shrink(&band, width, factor));
        }
        let mut resident = vec![base];
        while let Some(last) = resident.last().filter(|level| level.len() > 1) {
            resident.push(shrink(last, width.div_ceil(factor << (resident.len() - 1)), 2));
        }
        Ok(Self {
            storage,
            range: (range.0.into(), range.1.into()),
            missing,
            wraps,
            first_resident,
            resident,
            tiles: Cache::default(),
        })
    }

    pub fn top(&self) -> usize {
        self.first_resident + self.resident.len() - 1
    }

    pub fn size(&self, level: usize) -> [usize; 2] {
        self.storage.size.map(|side| side.div_ceil(1 << level))
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader { pyramid: self, recent: Vec::new() }
    }

    fn build_tile(&self, [level, across, down]: [usize; 3]) -> Vec<f32> {
        let ([width, height], left, top) = (self.size(level), across * TILE, down * TILE);
        let mut tile = match level.checked_sub(self.first_resident) {
            Some(index) => {
                let at = |i: usize| {
                    self.resident[index][(top + i / TILE).min(height - 1) * width + (left + i % TILE).min(width - 1)]
                };
                (0..TILE * TILE).map(at).collect()
            }
            // The whole file was readable when opened. If it is no longer, the overviews stand in.
            None => match self.storage.window([left << level, top << level], [TILE << level; 2]) {
                Ok(window) => shrink(&window, TILE << level, 1 << level),
                Err(_) => vec![f32::NAN; TILE * TILE],
            },
        };
        let mut above = self.reader();
        for (i, value) in tile.iter_mut().enumerate().filter(|(_, value)| value.is_nan() && level < self.top()) {
            let [column, row] =
                [left + i % TILE, top + i / TILE].map(|index| (index as f64 + 0.5) * f64::from(1 << level) - 0.5);
            *value = above.sample(level + 1, column, row) as f32;
        }
        tile
    }
}

/// Samples a pyramid, holding the tiles last used so that most lookups take no lock.
pub(super) struct Reader<'a> {
    pyramid: &'a Pyramid,
    recent: Vec<([usize; 3], Block)>,
}

impl Reader<'_> {
    #[inline]
    pub fn at(&mut self, level: usize, column: i64, row: i64) -> f64 {
        let [width, height] = self.pyramid.size(level).map(|side| side as i64);
        let column = if self.pyramid.wraps && !(0..width).contains(&column) {
            column.rem_euclid(width)
        } else {
            column.clamp(0, width - 1)
        } as usize;
        let row = row.clamp(0, height - 1) as usize;
        let key = [level, column / TILE, row / TILE];
        let index = self.recent.iter().rposition(|entry| entry.0 == key).unwrap_or_else(|| {
            let Ok(tile) = self.pyramid.tiles.get(key, || Ok::<_, Infallible>(self.pyramid.build_tile(key)));
            if self.recent.len() == 16 {
                self.recent.remove(0);
            }
            self.recent.push((key, tile));
            self.recent.len() - 1
        });
        self.recent[index].1[row % TILE * TILE + column % TILE].into()
    }

    /// Catmull-Rom, which passes through the samples with a continuous slope. `column` and `row`
    /// count the file's own samples.
    pub fn sample(&mut self, level: usize, column: f64, row: f64) -> f64 {
        let [(i, across), (j, down)] = [column, row].map(|x| {
            let x = (x + 0.5) / f64::from(1 << level) - 0.5;
            let t = x - x.floor();
            let weights = [
                t * (t * (2.0 - t) - 1.0),
                t * t * (3.0 * t - 5.0) + 2.0,
                t * (t * (4.0 - 3.0 * t) + 1.0),
                t * t * (t - 1.0),
            ];
            (x.floor() as i64 - 1, weights)
        });
        let mut sum = 0.0;
        for (row, down) in (j..).zip(down) {
            for (column, across) in (i..).zip(across) {
                sum += down * across * self.at(level, column, row);
            }
        }
        0.25 * sum
    }

    /// [`Self::sample`] between two levels.
    pub fn blurred(&mut self, level: f64, column: f64, row: f64) -> f64 {
        let level = level.clamp(0.0, self.pyramid.top() as f64);
        let finer = self.sample(level as usize, column, row);
        if level.fract() == 0.0 {
            finer
        } else {
            lerp(finer, self.sample(level as usize + 1, column, row), level.fract())
        }
    }
}
