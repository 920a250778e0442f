//! Uncompressed bands, in which a sample's place in the file follows from its column and row.

use super::band::{Area, Band, check_chunk};
use super::sample::SampleType;
use super::shared_file::SharedFile;
use crate::Result;

/// A chunk of a file that is stored row by row.
const ROW_WINDOW: [usize; 2] = [2048, 64];
/// A chunk of a file that is stored column by column.
const COLUMN_WINDOW: [usize; 2] = [256, 512];

/// The order in which a file stores several bands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Interleave {
    /// One whole band after another.
    Band,
    /// A row of each band in turn.
    Line,
    /// Every band of a pixel together.
    Pixel,
}

/// The bytes from one sample to the next along each axis.
#[derive(Clone, Copy, Debug)]
pub struct Strides {
    pub column: u64,
    pub row: u64,
    pub band: u64,
}

impl Interleave {
    /// The strides of a file that has `padding` further bytes with each stored line.
    pub fn strides(
        self,
        size: [usize; 2],
        bands: usize,
        sample: SampleType,
        padding: u64,
    ) -> Strides {
        let bytes = sample.bytes() as u64;
        let line = bytes * size[0] as u64;
        let line_of_all_bands = line.saturating_mul(bands as u64).saturating_add(padding);
        match self {
            Self::Band => Strides {
                column: bytes,
                row: line + padding,
                band: (line + padding) * size[1] as u64,
            },
            Self::Line => Strides {
                column: bytes,
                row: line_of_all_bands,
                band: line,
            },
            Self::Pixel => Strides {
                column: bytes.saturating_mul(bands as u64),
                row: line_of_all_bands,
                band: bytes,
            },
        }
    }
}

/// One band of an array that is stored with fixed strides.
pub struct Strided {
    file: SharedFile,
    sample: SampleType,
    size: [usize; 2],
    start: u64,
    strides: Strides,
    /// Whether the columns, and the rows, are stored last first.
    reversed: [bool; 2],
}

impl Strided {
    /// `start` is the offset of the array's first byte, and `band` counts from 0.
    pub fn new(
        file: SharedFile,
        sample: SampleType,
        size: [usize; 2],
        start: u64,
        strides: Strides,
        band: usize,
    ) -> Result<Self> {
        let start = start.saturating_add(strides.band.saturating_mul(band as u64));
        let to_last_column = strides.column.saturating_mul(size[0] as u64 - 1);
        let to_last_row = strides.row.saturating_mul(size[1] as u64 - 1);
        let last_sample = start
            .saturating_add(to_last_column)
            .saturating_add(to_last_row);
        file.require_length(last_sample.saturating_add(sample.bytes() as u64))?;
        Ok(Self {
            file,
            sample,
            size,
            start,
            strides,
            reversed: [false; 2],
        })
    }

    /// A file that holds nothing but one band, row by row.
    pub fn plain(file: SharedFile, sample: SampleType, size: [usize; 2]) -> Result<Self> {
        Self::new(
            file,
            sample,
            size,
            0,
            Interleave::Band.strides(size, 1, sample, 0),
            0,
        )
    }

    /// Says that the columns are stored from the right, or the rows from the bottom.
    pub fn reversed(self, reversed: [bool; 2]) -> Self {
        Self { reversed, ..self }
    }

    fn is_stored_by_columns(&self) -> bool {
        self.strides.column > self.strides.row
    }

    /// Fills `out` with samples that are `step` bytes apart, from the one at `column` and `row`.
    fn read_run(&self, column: usize, row: usize, step: u64, out: &mut [f64]) -> Result<()> {
        let offset =
            self.start + column as u64 * self.strides.column + row as u64 * self.strides.row;
        let length = (out.len() - 1) * step as usize + self.sample.bytes();
        let bytes = self.file.read(offset, length)?;
        self.sample.decode(&bytes, step as usize, out);
        Ok(())
    }

    /// The samples of `area` as the file orders them, row by row.
    fn read_stored(&self, area: Area) -> Result<Vec<f64>> {
        let [left, top] = area.first;
        let [width, height] = area.size;
        let mut samples = vec![0.0; width * height];
        if self.is_stored_by_columns() {
            let mut run = vec![0.0; height];
            for column in 0..width {
                self.read_run(left + column, top, self.strides.row, &mut run)?;
                for (row, &value) in run.iter().enumerate() {
                    samples[row * width + column] = value;
                }
            }
        } else {
            for (row, run) in samples.chunks_exact_mut(width).enumerate() {
                self.read_run(left, top + row, self.strides.column, run)?;
            }
        }
        Ok(samples)
    }
}

impl Band for Strided {
    fn chunk_size(&self) -> [usize; 2] {
        if self.is_stored_by_columns() {
            COLUMN_WINDOW
        } else {
            ROW_WINDOW
        }
    }

    fn read(&self, chunk: Area, each_row: &mut dyn FnMut(&[f64])) -> Result<()> {
        let first = [0, 1].map(|axis| match self.reversed[axis] {
            true => self.size[axis] - chunk.first[axis] - chunk.size[axis],
            false => chunk.first[axis],
        });
        let mut samples = self.read_stored(Area { first, ..chunk })?;
        let mut rows: Vec<_> = samples.chunks_exact_mut(chunk.size[0]).collect();
        if self.reversed[1] {
            rows.reverse();
        }
        for row in rows {
            if self.reversed[0] {
                row.reverse();
            }
            each_row(row);
        }
        Ok(())
    }
}

/// One band of a file of equal uncompressed tiles, which are stored by rows and band after band.
pub struct Tiled {
    file: SharedFile,
    sample: SampleType,
    tile: [usize; 2],
    tiles_across: usize,
    tile_bytes: u64,
    start: u64,
}

impl Tiled {
    /// `start` is the offset of the first band's first tile, and `band` counts from 0.
    pub fn new(
        file: SharedFile,
        sample: SampleType,
        size: [usize; 2],
        start: u64,
        tile: [usize; 2],
        band: usize,
    ) -> Result<Self> {
        check_chunk(tile, sample.bytes())?;
        let tiles_across = size[0].div_ceil(tile[0]);
        let tiles_down = size[1].div_ceil(tile[1]);
        let tile_bytes = (tile[0] * tile[1] * sample.bytes()) as u64;
        let band_bytes = tile_bytes.saturating_mul(tiles_across as u64 * tiles_down as u64);
        let start = start.saturating_add(band_bytes.saturating_mul(band as u64));
        file.require_length(start.saturating_add(band_bytes))?;
        Ok(Self {
            file,
            sample,
            tile,
            tiles_across,
            tile_bytes,
            start,
        })
    }
}

impl Band for Tiled {
    fn chunk_size(&self) -> [usize; 2] {
        self.tile
    }

    fn read(&self, chunk: Area, each_row: &mut dyn FnMut(&[f64])) -> Result<()> {
        let across = chunk.first[0] / self.tile[0];
        let down = chunk.first[1] / self.tile[1];
        let index = down as u64 * self.tiles_across as u64 + across as u64;
        let row_bytes = self.tile[0] * self.sample.bytes();
        let bytes = self.file.read(
            self.start + index * self.tile_bytes,
            row_bytes * chunk.size[1],
        )?;
        let mut row = vec![0.0; chunk.size[0]];
        for stored in bytes.chunks_exact(row_bytes) {
            self.sample.decode(stored, self.sample.bytes(), &mut row);
            each_row(&row);
        }
        Ok(())
    }
}
