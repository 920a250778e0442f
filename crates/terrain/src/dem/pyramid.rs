//! Overviews of a raster, with holes filled, and smooth sampling of them.
//!
//! Levels small enough for memory are built in one pass when the raster is opened; finer ones are
//! averaged from the raster a tile at a time. A missing sample takes its value from the level above,
//! which closes holes of any size without a step.

use super::cache::{Block, Cache};
use super::storage::Storage;
use crate::Result;
use crate::math::lerp;
use std::convert::Infallible;
use std::ops::Range;

/// Samples along the side of a cached tile.
const TILE: usize = 128;
/// The most samples in a level that is kept in memory.
const RESIDENT_SAMPLES: usize = 12 << 20;
/// The fewest rows that the first pass reads at once.
const BAND_ROWS: usize = 64;
/// How many tiles a reader holds.
const RECENT_TILES: usize = 16;

/// A raster of heights that is read by window.
pub(super) trait Samples: Send + Sync {
    /// Columns and rows.
    fn size(&self) -> [usize; 2];

    /// A rectangle of heights, row by row; NaN where missing or outside.
    fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>>;

    /// The columns outside which these rows are known to be empty.
    fn occupied_columns(&self, _rows: Range<usize>) -> Range<usize> {
        0..self.size()[0]
    }
}

impl Samples for Storage {
    fn size(&self) -> [usize; 2] {
        self.size
    }

    fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        Storage::window(self, first, size)
    }
}

/// A raster and its overviews. Level 0 is the raster, and each further level halves its sides.
pub(super) struct Pyramid<S: ?Sized = Storage> {
    /// The lowest and highest height.
    pub range: (f64, f64),
    /// Samples with no data.
    pub missing: u64,
    size: [usize; 2],
    /// Whether the first column follows the last.
    wraps: bool,
    first_resident: usize,
    /// Unfilled, from `first_resident` up to a single sample.
    resident: Vec<Vec<f32>>,
    tiles: Cache,
    pub storage: S,
}

/// Means of the samples that are present in each square of `factor`.
fn shrink(values: &[f32], width: usize, factor: usize) -> Vec<f32> {
    let mut means = Vec::new();
    for band in values.chunks(width * factor) {
        let mut squares = vec![(0.0_f64, 0_u32); width.div_ceil(factor)];
        for row in band.chunks(width) {
            for ((sum, count), run) in squares.iter_mut().zip(row.chunks(factor)) {
                for &value in run.iter().filter(|value| !value.is_nan()) {
                    *sum += f64::from(value);
                    *count += 1;
                }
            }
        }
        means.extend(
            squares
                .iter()
                .map(|&(sum, count)| (sum / f64::from(count)) as f32),
        );
    }
    means
}

impl<S: Samples> Pyramid<S> {
    /// Passes once over the samples, to count them and build the levels that stay in memory.
    pub fn scan(storage: S, wraps: bool) -> Result<Self> {
        let size = storage.size();
        let [width, height] = size;
        let fits = |level: &usize| (width >> level) * (height >> level) <= RESIDENT_SAMPLES;
        let first_resident = (0..).find(fits).unwrap_or(0);
        let factor = 1_usize << first_resident;
        let band_rows = factor.max(BAND_ROWS);
        let base_width = width.div_ceil(factor);

        let mut base = vec![f32::NAN; base_width * height.div_ceil(factor)];
        let mut lowest = f32::INFINITY;
        let mut highest = f32::NEG_INFINITY;
        let mut present = 0;
        for top in (0..height).step_by(band_rows) {
            let rows = band_rows.min(height - top);
            let occupied = storage.occupied_columns(top..top + rows);
            if occupied.is_empty() {
                continue;
            }
            let left = occupied.start / factor * factor;
            let columns = occupied.end - left;
            let band = storage.window([left, top], [columns, rows])?;
            present += band.iter().filter(|value| !value.is_nan()).count() as u64;
            lowest = band.iter().copied().fold(lowest, f32::min);
            highest = band.iter().copied().fold(highest, f32::max);

            let means = shrink(&band, columns, factor);
            for (row, means) in (top / factor..).zip(means.chunks(columns.div_ceil(factor))) {
                base[row * base_width + left / factor..][..means.len()].copy_from_slice(means);
            }
        }

        let mut resident = vec![base];
        while let Some(finer) = resident.last().filter(|level| level.len() > 1) {
            let finer_width = width.div_ceil(factor << (resident.len() - 1));
            resident.push(shrink(finer, finer_width, 2));
        }
        Ok(Self {
            range: (lowest.into(), highest.into()),
            missing: width as u64 * height as u64 - present,
            size,
            wraps,
            first_resident,
            resident,
            tiles: Cache::default(),
            storage,
        })
    }
}

/// Names one cached tile.
#[derive(Clone, Copy, PartialEq)]
struct TileKey {
    level: usize,
    across: usize,
    down: usize,
    /// Whether its holes are filled, rather than left as NaN.
    filled: bool,
}

impl Pyramid<dyn Samples> {
    /// The level that is a single sample.
    pub fn top(&self) -> usize {
        self.first_resident + self.resident.len() - 1
    }

    /// Columns and rows of a level.
    pub fn size(&self, level: usize) -> [usize; 2] {
        self.size.map(|side| side.div_ceil(1 << level))
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader {
            pyramid: self,
            recent: Vec::new(),
        }
    }

    fn tile(&self, key: TileKey) -> Block {
        let build = || {
            let mut tile = self.unfilled_tile(key);
            if key.filled && key.level < self.top() {
                self.fill_holes(key, &mut tile);
            }
            Ok::<_, Infallible>(tile)
        };
        let Ok(tile) = self.tiles.get(
            [
                2 * key.level + usize::from(key.filled),
                key.across,
                key.down,
            ],
            build,
        );
        tile
    }

    fn unfilled_tile(
        &self,
        TileKey {
            level,
            across,
            down,
            ..
        }: TileKey,
    ) -> Vec<f32> {
        let left = across * TILE;
        let top = down * TILE;
        let Some(index) = level.checked_sub(self.first_resident) else {
            // The whole raster was readable when opened. If it is no longer, the overviews stand in.
            return match self
                .storage
                .window([left << level, top << level], [TILE << level; 2])
            {
                Ok(window) => shrink(&window, TILE << level, 1 << level),
                Err(_) => vec![f32::NAN; TILE * TILE],
            };
        };
        let [width, height] = self.size(level);
        let value = |sample: usize| {
            let column = (left + sample % TILE).min(width - 1);
            let row = (top + sample / TILE).min(height - 1);
            self.resident[index][row * width + column]
        };
        (0..TILE * TILE).map(value).collect()
    }

    fn fill_holes(&self, key: TileKey, tile: &mut [f32]) {
        let in_raster = |index: usize| (index as f64 + 0.5) * f64::from(1 << key.level) - 0.5;
        let mut above = self.reader();
        for (sample, value) in tile
            .iter_mut()
            .enumerate()
            .filter(|(_, value)| value.is_nan())
        {
            let column = in_raster(key.across * TILE + sample % TILE);
            let row = in_raster(key.down * TILE + sample / TILE);
            *value = above.sample(key.level + 1, column, row) as f32;
        }
    }
}

/// Splits a column or row of the raster into the sample of `level` before it, and the way on to the next.
#[inline]
fn split(level: usize, position: f64) -> (i64, f64) {
    let position = (position + 0.5) / f64::from(1 << level) - 0.5;
    (position.floor() as i64, position - position.floor())
}

/// Twice the Catmull-Rom weights of four samples, at `t` of the way from the second to the third.
#[inline]
fn doubled_cubic_weights(t: f64) -> [f64; 4] {
    [
        t * (t * (2.0 - t) - 1.0),
        t * t * (3.0 * t - 5.0) + 2.0,
        t * (t * (4.0 - 3.0 * t) + 1.0),
        t * t * (t - 1.0),
    ]
}

/// Samples a pyramid, holding the tiles last used so that most lookups take no lock.
pub(super) struct Reader<'a> {
    pyramid: &'a Pyramid<dyn Samples>,
    recent: Vec<(TileKey, Block)>,
}

impl Reader<'_> {
    /// One sample of a level, with holes filled. Beyond the edge it is the nearest one.
    #[inline]
    pub fn at(&mut self, level: usize, column: i64, row: i64) -> f64 {
        self.look_up(level, column, row, true).into()
    }

    #[inline]
    fn look_up(&mut self, level: usize, column: i64, row: i64, filled: bool) -> f32 {
        let [width, height] = self.pyramid.size(level).map(|side| side as i64);
        let goes_round = self.pyramid.wraps && !(0..width).contains(&column);
        let column = if goes_round {
            column.rem_euclid(width)
        } else {
            column.clamp(0, width - 1)
        } as usize;
        let row = row.clamp(0, height - 1) as usize;
        let key = TileKey {
            level,
            across: column / TILE,
            down: row / TILE,
            filled,
        };
        let held = self.recent.iter().rposition(|entry| entry.0 == key);
        let index = held.unwrap_or_else(|| self.hold(key));
        self.recent[index].1[row % TILE * TILE + column % TILE]
    }

    /// Fetches a tile, and gives its index among the recent ones.
    fn hold(&mut self, key: TileKey) -> usize {
        if self.recent.len() == RECENT_TILES {
            self.recent.remove(0);
        }
        self.recent.push((key, self.pyramid.tile(key)));
        self.recent.len() - 1
    }

    /// Catmull-Rom, which passes through the samples with a continuous slope. `column` and `row`
    /// count the raster's own samples.
    pub fn sample(&mut self, level: usize, column: f64, row: f64) -> f64 {
        let (left, across) = split(level, column);
        let (top, down) = split(level, row);
        let column_weights = doubled_cubic_weights(across);
        let mut sum = 0.0;
        for (row, row_weight) in (top - 1..).zip(doubled_cubic_weights(down)) {
            for (column, column_weight) in (left - 1..).zip(column_weights) {
                sum += row_weight * column_weight * self.at(level, column, row);
            }
        }
        0.25 * sum
    }

    /// [`Self::sample`] between two levels.
    pub fn blurred(&mut self, level: f64, column: f64, row: f64) -> f64 {
        let level = level.clamp(0.0, self.pyramid.top() as f64);
        let finer = self.sample(level as usize, column, row);
        if level.fract() == 0.0 {
            return finer;
        }
        let coarser = self.sample(level as usize + 1, column, row);
        lerp(finer, coarser, level.fract())
    }

    /// 0 at a sample of `level` that has data and 1 at one that has none, and bilinear between them.
    pub fn missing_share(&mut self, level: usize, column: f64, row: f64) -> f64 {
        let (left, across) = split(level, column);
        let (top, down) = split(level, row);
        let mut missing = |column, row| f64::from(self.look_up(level, column, row, false).is_nan());
        let upper = lerp(missing(left, top), missing(left + 1, top), across);
        let lower = lerp(missing(left, top + 1), missing(left + 1, top + 1), across);
        lerp(upper, lower, down)
    }
}
