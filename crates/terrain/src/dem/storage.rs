//! Gets heights out of a file a chunk at a time, whatever its container.

use super::cache::Cache;
use super::values::{Kind, Values};
use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

const MAX_SIDE: usize = 500_000;
const MAX_CHUNK_BYTES: usize = 256 << 20;
/// The window in which uncompressed rows are read.
const ROW_WINDOW: [usize; 2] = [2048, 64];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
}

pub(super) enum Layout {
    /// Uncompressed rows at a fixed stride.
    Rows { start: u64, stride: u64 },
    /// TIFF strips or tiles, each an offset and a length.
    Chunks { size: [usize; 2], places: Vec<(u64, u64)>, compression: Compression, predictor: u16 },
}

pub(super) struct Storage {
    pub size: [usize; 2],
    pub values: Values,
    layout: Layout,
    path: PathBuf,
    file: Mutex<File>,
    cache: Cache,
}

impl Storage {
    pub fn open(path: &Path, size: [usize; 2], values: Values, layout: Layout) -> Result<Self> {
        Ok(Self::over(File::open(path).map_err(Error::file(path))?, path, size, values, layout))
    }

    pub fn over(file: File, path: &Path, size: [usize; 2], values: Values, layout: Layout) -> Self {
        Self { size, values, layout, path: path.into(), file: Mutex::new(file), cache: Cache::default() }
    }

    pub fn check_size([width, height]: [usize; 2]) -> Result<()> {
        if width.min(height) < 2 || width.max(height) > MAX_SIDE {
            refuse!(
                "the header claims {width} × {height} samples, and each side must be 2 to {MAX_SIDE}; the file is damaged, or needs cropping with `gdal_translate -srcwin`"
            );
        }
        Ok(())
    }

    /// Holds the header's claims against the limits and the file, before anything is allocated.
    pub fn check(&self) -> Result<()> {
        Self::check_size(self.size)?;
        let Values { kind, bytes, interleaved, band, scale, offset, .. } = self.values;
        if !matches!((kind, bytes), (Kind::Float, 4 | 8) | (Kind::Signed | Kind::Unsigned, 1 | 2 | 4 | 8))
            || interleaved > 64
        {
            refuse!(
                "{interleaved} band(s) of {}-bit {kind:?} samples are not supported; convert with `gdal_translate -b 1 -ot Float32`",
                bytes.saturating_mul(8)
            );
        }
        if band >= interleaved {
            refuse!("there is no band {}; give --dem-band 1 to {interleaved}", band + 1);
        }
        if !(scale.is_normal() && offset.is_finite()) {
            refuse!("scale {scale} and offset {offset} cannot give heights; correct them in the header");
        }
        let needed = match &self.layout {
            Layout::Rows { start, stride } => start
                .saturating_add(stride.saturating_mul(self.size[1] as u64 - 1))
                .saturating_add((self.size[0] * bytes * interleaved) as u64),
            Layout::Chunks { size, places, .. } => {
                if size.contains(&0)
                    || size[0].saturating_mul(size[1]).saturating_mul(bytes.max(4) * interleaved) > MAX_CHUNK_BYTES
                {
                    refuse!(
                        "strips or tiles of {} × {} cannot be read by window; convert with `gdal_translate -co TILED=YES`",
                        size[0],
                        size[1]
                    );
                }
                if places.len() < self.size[0].div_ceil(size[0]) * self.size[1].div_ceil(size[1]) {
                    refuse!("the header lists too few strips or tiles for its size; the file is damaged");
                }
                places.iter().map(|place| place.0.saturating_add(place.1)).max().unwrap_or(0)
            }
        };
        let length = self.lock().metadata().map_err(Error::file(&self.path))?.len();
        if length < needed {
            refuse!("truncated: the header needs {needed} bytes of data and there are {length}; download it again");
        }
        Ok(())
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        let (mut file, mut bytes) = (self.lock(), vec![0; length]);
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.read_exact(&mut bytes))
            .map_err(Error::file(&self.path))?;
        Ok(bytes)
    }

    fn chunk_size(&self) -> [usize; 2] {
        match self.layout {
            Layout::Rows { .. } => [0, 1].map(|axis| ROW_WINDOW[axis].min(self.size[axis])),
            Layout::Chunks { size, .. } => size,
        }
    }

    fn decode_chunk(&self, across: usize, down: usize) -> Result<Vec<f32>> {
        let ([width, height], pixel) = (self.chunk_size(), self.values.bytes * self.values.interleaved);
        let (columns, rows) = (width.min(self.size[0] - across * width), height.min(self.size[1] - down * height));
        let mut heights = vec![f32::NAN; width * rows];
        match &self.layout {
            Layout::Rows { start, stride } => {
                for (out, row) in heights.chunks_exact_mut(width).zip((down * height) as u64..) {
                    let mut bytes =
                        self.read(start + row * stride + (across * width * pixel) as u64, columns * pixel)?;
                    self.values.decode_row(&mut bytes, 1, out);
                }
            }
            Layout::Chunks { places, compression, predictor, .. } => {
                let (offset, length) = places[down * self.size[0].div_ceil(width) + across];
                // A sparse file leaves out the chunks that hold no data.
                if length > 0 {
                    let mut bytes = inflate(
                        self.read(offset, (length as usize).min(2 * MAX_CHUNK_BYTES))?,
                        *compression,
                        width * rows * pixel,
                    )?;
                    for (out, row) in heights.chunks_exact_mut(width).zip(bytes.chunks_exact_mut(width * pixel)) {
                        self.values.decode_row(row, *predictor, out);
                    }
                }
            }
        }
        Ok(heights)
    }

    pub fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        let (chunk, mut out) = (self.chunk_size(), vec![f32::NAN; size[0] * size[1]]);
        let end = [0, 1].map(|axis| (first[axis] + size[axis]).min(self.size[axis]));
        let spanned = |axis: usize| {
            first[axis] / chunk[axis]..if first[axis] < end[axis] { end[axis].div_ceil(chunk[axis]) } else { 0 }
        };
        for down in spanned(1) {
            for across in spanned(0) {
                let heights = self.cache.get([0, across, down], || self.decode_chunk(across, down))?;
                let (left, top) = (across * chunk[0], down * chunk[1]);
                let (from, to) = (first[0].max(left), end[0].min(left + chunk[0]));
                for row in first[1].max(top)..end[1].min(top + chunk[1]) {
                    out[(row - first[1]) * size[0] + from - first[0]..][..to - from]
                        .copy_from_slice(&heights[(row - top) * chunk[0] + from - left..][..to - from]);
                }
            }
        }
        Ok(out)
    }
}

fn inflate(packed: Vec<u8>, compression: Compression, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match compression {
        Compression::None => bytes = packed,
        // Either decoder's failure shows as a short result.
        Compression::Deflate => drop(
            flate2::read::ZlibDecoder::new(&packed[..])
                .take(length as u64 + 1)
                .read_to_end(&mut bytes)
                .map_err(|_| bytes.clear()),
        ),
        Compression::Lzw => {
            let (mut decoder, mut input, mut filled) =
                (weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8), &packed[..], 0);
            bytes.resize(length, 0);
            while filled < length {
                let step = decoder.decode_bytes(input, &mut bytes[filled..]);
                (input, filled) = (&input[step.consumed_in..], filled + step.consumed_out);
                if !matches!(step.status, Ok(weezl::LzwStatus::Ok)) {
                    break;
                }
            }
            bytes.truncate(filled);
        }
    }
    if bytes.len() < length {
        refuse!("a strip or tile is damaged or too short; download the file again");
    }
    Ok(bytes)
}
