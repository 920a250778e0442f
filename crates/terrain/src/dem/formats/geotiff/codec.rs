//! Unpacks a strip or tile with the `tiff` crate's chunk reader.
//!
//! The crate reads a file as a picture: it refuses masks and palettes, inverts white-is-zero samples
//! and drops extra bands, and one decoder serves one thread. So each chunk is handed to it alone, in
//! memory, as a TIFF of one strip of plain grey bands. That yields the stored bytes, on any thread.

use super::predictor::Predictor;
use super::tags::Tags;
use crate::dem::advice;
use crate::dem::bands::SampleType;
use crate::{Error, Result, refuse};
use std::io::Cursor;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

const LERC_PARAMETERS: Tag = Tag::Unknown(50674);
const JPEG: u16 = 7;
const BLACK_IS_ZERO: usize = 1;
/// The bytes of a marker at the start or the end of a JPEG stream.
const JPEG_MARKER_BYTES: usize = 2;

/// The compressions that the crate reads, with their names and whether they go with a predictor.
const CRATE_COMPRESSIONS: [(u16, &str, bool); 8] = [
    (4, "fax4", false),
    (5, "lzw", true),
    (JPEG, "jpeg", false),
    (8, "deflate", true),
    (32773, "packbits", false),
    (32946, "deflate", true),
    (50000, "zstd", true),
    (50001, "webp", false),
];
const UNCOMPRESSED: u16 = 1;
const LERC: u16 = 34887;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compression {
    None,
    Lerc(Wrapping),
    /// One that the crate reads, by its code.
    Other(u16),
}

/// A further compression around a LERC blob.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wrapping {
    None,
    Deflate,
    Zstd,
}

/// What a chunk holds.
#[derive(Clone, Copy)]
pub struct Shape {
    pub size: [usize; 2],
    pub samples_per_pixel: usize,
    pub sample: SampleType,
}

impl Shape {
    pub fn row_bytes(&self) -> usize {
        (self.size[0] * self.samples_per_pixel * self.sample.bits).div_ceil(8)
    }

    /// The same rows as single bytes, unless they are a picture, whose codec needs their true shape.
    fn as_the_crate_reads_it(self) -> Self {
        if matches!(self.sample.bits, 1 | 8) {
            return self;
        }
        let sample = SampleType {
            bits: 8,
            ..self.sample
        };
        Self {
            size: [self.row_bytes(), self.size[1]],
            samples_per_pixel: 1,
            sample,
        }
    }
}

#[derive(Clone)]
pub struct Codec {
    pub compression: Compression,
    pub name: &'static str,
    predictor: Predictor,
    /// The start of a JPEG stream, which all chunks share.
    jpeg_tables: Vec<u8>,
}

impl Codec {
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let code = tags.first(Tag::Compression, UNCOMPRESSED.into())? as u16;
        let mut codec = Self {
            compression: Compression::None,
            name: "none",
            predictor: Predictor::None,
            jpeg_tables: Vec::new(),
        };
        if let Some(&(_, name, has_predictor)) =
            CRATE_COMPRESSIONS.iter().find(|known| known.0 == code)
        {
            codec.compression = Compression::Other(code);
            codec.name = name;
            if code == JPEG && tags.first(Tag::BitsPerSample, 1)? != 8 {
                refuse!(
                    "only 8-bit JPEG is supported; {}",
                    advice::translate(&tags.path, "")
                );
            }
            if has_predictor {
                codec.predictor = Predictor::read(tags)?;
            }
        } else if code == LERC {
            codec.compression = Compression::Lerc(match tags.whole(LERC_PARAMETERS)?.get(1) {
                Some(1) => Wrapping::Deflate,
                Some(2) => Wrapping::Zstd,
                _ => Wrapping::None,
            });
            codec.name = "lerc";
        } else if code != UNCOMPRESSED {
            refuse!(
                "compression {code} is not supported; {}",
                advice::translate(&tags.path, "")
            );
        }
        if code == JPEG {
            codec.jpeg_tables = tags.bytes(Tag::JPEGTables)?;
        }
        Ok(codec)
    }

    /// The rows of a chunk that is not LERC.
    pub fn unpack(&self, packed: Vec<u8>, shape: Shape) -> Result<Vec<u8>> {
        let length = shape.row_bytes() * shape.size[1];
        let Compression::Other(code) = self.compression else {
            if packed.len() < length {
                return Err(damaged_chunk("it is too short"));
            }
            return Ok(packed);
        };
        let file = one_strip_file(
            &self.with_tables(packed),
            shape.as_the_crate_reads_it(),
            code,
        );
        let mut decoder = Decoder::new(Cursor::new(file))
            .map_err(damaged_chunk)?
            .with_limits(Limits::unlimited());
        let mut bytes = vec![0; length];
        decoder
            .read_chunk_bytes(0, &mut bytes)
            .map_err(damaged_chunk)?;
        for row in bytes.chunks_exact_mut(shape.row_bytes()) {
            self.predictor
                .undo(row, shape.sample, shape.samples_per_pixel);
        }
        Ok(bytes)
    }

    /// Joins the shared JPEG tables to a chunk, without the end of the one and the start of the other.
    fn with_tables(&self, packed: Vec<u8>) -> Vec<u8> {
        let tables_end = self.jpeg_tables.len().checked_sub(JPEG_MARKER_BYTES);
        match tables_end.zip(packed.get(JPEG_MARKER_BYTES..)) {
            Some((tables_end, scan)) => [&self.jpeg_tables[..tables_end], scan].concat(),
            None => packed,
        }
    }
}

pub fn damaged_chunk(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!(
        "a strip or tile is damaged ({cause}); download the file again"
    ))
}

/// A whole TIFF whose one strip is `packed`.
fn one_strip_file(packed: &[u8], shape: Shape, compression: u16) -> Vec<u8> {
    const TAGS: usize = 8;
    const HEADER_BYTES: usize = 8;
    // A count, twelve bytes for each tag, and the offset of the next directory.
    const DIRECTORY_BYTES: usize = 2 + 12 * TAGS + 4;
    const TIFF_VERSION: u16 = 42;
    const TYPE_LONG: u16 = 4;
    const ONE_VALUE: u32 = 1;
    const NO_NEXT_DIRECTORY: u32 = 0;

    let tags: [(Tag, usize); TAGS] = [
        (Tag::ImageWidth, shape.size[0]),
        (Tag::ImageLength, shape.size[1]),
        (Tag::BitsPerSample, shape.sample.bits),
        (Tag::Compression, compression.into()),
        (Tag::PhotometricInterpretation, BLACK_IS_ZERO),
        (Tag::StripOffsets, HEADER_BYTES + DIRECTORY_BYTES),
        (Tag::SamplesPerPixel, shape.samples_per_pixel),
        (Tag::StripByteCounts, packed.len()),
    ];
    let mut file = Vec::with_capacity(HEADER_BYTES + DIRECTORY_BYTES + packed.len());
    file.extend(b"II");
    file.extend(TIFF_VERSION.to_le_bytes());
    file.extend((HEADER_BYTES as u32).to_le_bytes());
    file.extend((TAGS as u16).to_le_bytes());
    for (tag, value) in tags {
        file.extend(tag.to_u16().to_le_bytes());
        file.extend(TYPE_LONG.to_le_bytes());
        file.extend(ONE_VALUE.to_le_bytes());
        file.extend((value as u32).to_le_bytes());
    }
    file.extend(NO_NEXT_DIRECTORY.to_le_bytes());
    file.extend_from_slice(packed);
    file
}
