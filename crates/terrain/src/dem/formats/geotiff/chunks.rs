//! The strips or tiles of one image in a TIFF, as bands.

use super::codec::{Codec, Compression, Shape};
use super::lerc;
use super::tags::Tags;
use crate::dem::advice;
use crate::dem::bands::{
    Area, Band, Interleave, Kind, MAX_CHUNK_BYTES, SampleType, SharedFile, Strided, check_band,
    check_chunk,
};
use crate::{Result, refuse};
use std::fmt;
use tiff::tags::Tag;

/// The planar configuration in which each band has chunks of its own.
const SEPARATE_PLANES: usize = 2;
/// The photometric interpretation whose samples are not the bands that other programs show.
const Y_CB_CR: usize = 6;

/// Where a chunk is in the file.
#[derive(Clone, Copy)]
struct Extent {
    offset: u64,
    length: u64,
}

/// How an image is stored.
pub struct Layout {
    pub sample: SampleType,
    pub bands: usize,
    file: SharedFile,
    size: [usize; 2],
    is_planar: bool,
    is_tiled: bool,
    chunk_size: [usize; 2],
    extents: Vec<Extent>,
    codec: Codec,
}

impl Layout {
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let size = tags.size()?;
        let tile = [
            tags.first(Tag::TileWidth, 0)?,
            tags.first(Tag::TileLength, 0)?,
        ];
        let strip = [
            size[0],
            tags.first(Tag::RowsPerStrip, size[1])?.min(size[1]),
        ];
        let is_tiled = tile[0] > 0;
        let offsets = tags.whole(if is_tiled {
            Tag::TileOffsets
        } else {
            Tag::StripOffsets
        })?;
        let lengths = tags.whole(if is_tiled {
            Tag::TileByteCounts
        } else {
            Tag::StripByteCounts
        })?;
        let layout = Self {
            sample: sample_type(tags)?,
            bands: tags.first(Tag::SamplesPerPixel, 1)?,
            file: SharedFile::open(&tags.path)?,
            size,
            is_planar: tags.first(Tag::PlanarConfiguration, 1)? == SEPARATE_PLANES,
            is_tiled,
            chunk_size: if is_tiled { tile } else { strip },
            extents: offsets
                .into_iter()
                .zip(lengths)
                .map(|(offset, length)| Extent { offset, length })
                .collect(),
            codec: Codec::read(tags)?,
        };
        if tags.first(Tag::PhotometricInterpretation, 1)? == Y_CB_CR {
            refuse!(
                "this is a colour picture, not heights; if one band does hold heights, {} and name the band with --dem-band",
                advice::translate(&tags.path, "")
            );
        }
        if !layout.is_one_plain_strip()
            && let Err(error) = check_chunk(
                layout.chunk_size,
                layout.sample.bytes() * layout.samples_per_pixel(),
            )
        {
            refuse!("{error}; {}", advice::translate(&tags.path, ""));
        }
        Ok(layout)
    }

    /// The samples that a chunk holds for each pixel.
    fn samples_per_pixel(&self) -> usize {
        if self.is_planar { 1 } else { self.bands }
    }

    /// Such a strip can be read by window, however large it is.
    fn is_one_plain_strip(&self) -> bool {
        let is_plain =
            self.codec.compression == Compression::None && self.sample.bits.is_multiple_of(8);
        is_plain
            && !self.is_tiled
            && self.chunk_size == self.size
            && self.extents.iter().all(|strip| strip.length > 0)
    }

    /// `band` counts from 0. `absent` is the value of the samples in a chunk that the file leaves out.
    pub fn band(&self, band: usize, absent: f64) -> Result<Box<dyn Band>> {
        check_band(band, self.bands)?;
        let plane = if self.is_planar { band } else { 0 };
        let band_in_pixel = band - plane;
        let chunks_across = self.size[0].div_ceil(self.chunk_size[0]);
        let chunks_per_plane = chunks_across * self.size[1].div_ceil(self.chunk_size[1]);
        let Some(extents) = self.extents.chunks_exact(chunks_per_plane).nth(plane) else {
            refuse!("the header lists too few strips or tiles for its size; the file is damaged")
        };
        let file = self.file.clone();
        if self.is_one_plain_strip() {
            let strides =
                Interleave::Pixel.strides(self.size, self.samples_per_pixel(), self.sample, 0);
            return Ok(Box::new(Strided::new(
                file,
                self.sample,
                self.size,
                extents[0].offset,
                strides,
                band_in_pixel,
            )?));
        }
        file.require_length(
            extents
                .iter()
                .map(|chunk| chunk.offset.saturating_add(chunk.length))
                .max()
                .unwrap_or(0),
        )?;
        Ok(Box::new(Chunks {
            file,
            extents: extents.to_vec(),
            chunks_across,
            shape: Shape {
                size: self.chunk_size,
                samples_per_pixel: self.samples_per_pixel(),
                sample: self.sample,
            },
            band_in_pixel,
            codec: self.codec.clone(),
            absent,
        }))
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let chunks = if self.is_tiled { "tiles" } else { "strips" };
        write!(f, "{chunks}, compression {}", self.codec.name)
    }
}

fn sample_type(tags: &mut Tags) -> Result<SampleType> {
    let kind = match tags.first(Tag::SampleFormat, 1)? {
        1 | 4 => Kind::Unsigned,
        2 => Kind::Signed,
        3 => Kind::Float,
        other => {
            refuse!("sample format {other} is not one of real numbers, so these are not heights")
        }
    };
    let bits = tags.first(Tag::BitsPerSample, 1)?;
    let big_endian = tags.is_big_endian();
    let is_packed = kind == Kind::Unsigned && bits < 32 && !bits.is_multiple_of(8);
    match SampleType::new(kind, bits, big_endian) {
        Some(sample) => Ok(sample),
        None if is_packed => Ok(SampleType {
            kind,
            bits,
            big_endian,
        }),
        None => refuse!(
            "{bits}-bit samples are not supported; {}",
            advice::translate(&tags.path, "-ot Float64")
        ),
    }
}

/// One band of an image.
struct Chunks {
    file: SharedFile,
    extents: Vec<Extent>,
    chunks_across: usize,
    shape: Shape,
    band_in_pixel: usize,
    codec: Codec,
    absent: f64,
}

impl Band for Chunks {
    fn chunk_size(&self) -> [usize; 2] {
        self.shape.size
    }

    fn read(&self, chunk: Area, each_row: &mut dyn FnMut(&[f64])) -> Result<()> {
        let across = chunk.first[0] / self.shape.size[0];
        let down = chunk.first[1] / self.shape.size[1];
        let Extent { offset, length } = self.extents[down * self.chunks_across + across];
        let [columns, rows] = chunk.size;
        let mut row = vec![self.absent; columns];
        if length == 0 {
            (0..rows).for_each(|_| each_row(&row));
            return Ok(());
        }
        // Compression can make a chunk larger, though never twice as large.
        let packed = self
            .file
            .read(offset, length.min(2 * MAX_CHUNK_BYTES as u64) as usize)?;
        if let Compression::Lerc(wrapping) = self.codec.compression {
            let samples = lerc::decode(packed, wrapping, self.shape, rows, self.band_in_pixel)?;
            samples
                .chunks_exact(self.shape.size[0])
                .take(rows)
                .for_each(|row| each_row(&row[..columns]));
            return Ok(());
        }
        // Only the rows that are within the raster are unpacked.
        let shape = Shape {
            size: [self.shape.size[0], rows],
            ..self.shape
        };
        let bytes = self.codec.unpack(packed, shape)?;
        for stored in bytes.chunks_exact(shape.row_bytes()).take(rows) {
            self.decode_row(stored, &mut row);
            each_row(&row);
        }
        Ok(())
    }
}

impl Chunks {
    fn decode_row(&self, stored: &[u8], row: &mut [f64]) {
        let Shape {
            sample,
            samples_per_pixel,
            ..
        } = self.shape;
        if sample.bits.is_multiple_of(8) {
            sample.decode(
                &stored[self.band_in_pixel * sample.bytes()..],
                samples_per_pixel * sample.bytes(),
                row,
            );
            return;
        }
        // Samples that are not whole bytes are packed together, highest bit first.
        let bit = |index: usize| u32::from(stored[index / 8] >> (7 - index % 8)) & 1;
        for (column, value) in row.iter_mut().enumerate() {
            let first = (column * samples_per_pixel + self.band_in_pixel) * sample.bits;
            *value = (first..first + sample.bits)
                .fold(0, |code, index| code << 1 | bit(index))
                .into();
        }
    }
}
