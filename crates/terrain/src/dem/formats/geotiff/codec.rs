//! Unpacks a strip or tile with the `tiff` crate's chunk reader.
//!
//! The crate reads a file as a picture: it refuses masks and palettes, inverts white-is-zero samples
//! and drops extra bands, and one decoder serves one thread. So each chunk is handed to it alone, in
//! memory, as a TIFF of one strip of plain grey bands. That yields the stored numbers, on any thread.

use super::tags::Tags;
use crate::dem::advice;
use crate::dem::bands::{Kind, SampleType};
use crate::{Error, Result, refuse};
use std::io::Cursor;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

const LERC_PARAMETERS: Tag = Tag::Unknown(50674);
const JPEG: u16 = 7;
const NO_PREDICTOR: u16 = 1;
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

    /// The same bytes in a shape that the crate accepts, which 12-bit samples, say, are not.
    fn as_the_crate_reads_it(self) -> Self {
        if self.sample.bits.is_power_of_two() {
            return self;
        }
        let sample = SampleType { bits: 8, ..self.sample };
        Self { size: [self.row_bytes(), self.size[1]], samples_per_pixel: 1, sample }
    }
}

#[derive(Clone)]
pub struct Codec {
    pub compression: Compression,
    pub name: &'static str,
    predictor: u16,
    /// The start of a JPEG stream, which all chunks share.
    jpeg_tables: Vec<u8>,
}

impl Codec {
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let code = tags.first(Tag::Compression, UNCOMPRESSED.into())? as u16;
        let mut codec =
            Self { compression: Compression::None, name: "none", predictor: NO_PREDICTOR, jpeg_tables: Vec::new() };
        if let Some(&(_, name, has_predictor)) = CRATE_COMPRESSIONS.iter().find(|known| known.0 == code) {
            codec.compression = Compression::Other(code);
            codec.name = name;
            if has_predictor {
                codec.predictor = tags.first(Tag::Predictor, NO_PREDICTOR.into())? as u16;
            }
        } else if code == LERC {
            codec.compression = Compression::Lerc(match tags.whole(LERC_PARAMETERS)?.get(1) {
                Some(1) => Wrapping::Deflate,
                Some(2) => Wrapping::Zstd,
                _ => Wrapping::None,
            });
            codec.name = "lerc";
        } else if code != UNCOMPRESSED {
            refuse!("compression {code} is not supported; {}", advice::translate(&tags.path, ""));
        }
        if code == JPEG {
            codec.jpeg_tables = tags.bytes(Tag::JPEGTables)?;
        }
        Ok(codec)
    }

    /// The rows of a chunk that is not LERC, and the type of the samples in them.
    pub fn unpack(&self, packed: Vec<u8>, shape: Shape) -> Result<(Vec<u8>, SampleType)> {
        let length = shape.row_bytes() * shape.size[1];
        let Compression::Other(code) = self.compression else {
            if packed.len() < length {
                return Err(damaged_chunk("it is too short"));
            }
            return Ok((packed, shape.sample));
        };
        let file = one_strip_file(&self.with_tables(packed), shape.as_the_crate_reads_it(), code, self.predictor);
        let mut decoder = Decoder::new(Cursor::new(file)).map_err(damaged_chunk)?.with_limits(Limits::unlimited());
        let mut bytes = vec![0; length];
        decoder.read_chunk_bytes(0, &mut bytes).map_err(damaged_chunk)?;
        Ok((bytes, SampleType { big_endian: cfg!(target_endian = "big"), ..shape.sample }))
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
    Error::Invalid(format!("a strip or tile is damaged ({cause}); download the file again"))
}

/// A whole TIFF whose one strip is `packed`.
fn one_strip_file(packed: &[u8], shape: Shape, compression: u16, predictor: u16) -> Vec<u8> {
    const TAGS: usize = 10;
    const HEADER_BYTES: usize = 8;
    // A count, twelve bytes for each tag, and the offset of the next directory.
    const DIRECTORY_BYTES: usize = 2 + 12 * TAGS + 4;
    const TIFF_VERSION: u16 = 42;
    const TYPE_LONG: u16 = 4;

    let sample_format = match shape.sample.kind {
        Kind::Unsigned => 1,
        Kind::Signed => 2,
        Kind::Float => 3,
    };
    let tags: [(Tag, usize); TAGS] = [
        (Tag::ImageWidth, shape.size[0]),
        (Tag::ImageLength, shape.size[1]),
        (Tag::BitsPerSample, shape.sample.bits),
        (Tag::Compression, compression.into()),
        (Tag::PhotometricInterpretation, BLACK_IS_ZERO),
        (Tag::StripOffsets, HEADER_BYTES + DIRECTORY_BYTES),
        (Tag::SamplesPerPixel, shape.samples_per_pixel),
        (Tag::StripByteCounts, packed.len()),
        (Tag::Predictor, predictor.into()),
        (Tag::SampleFormat, sample_format),
    ];
    let big_endian = shape.sample.big_endian;
    let short = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    let long = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };

    let mut file = Vec::with_capacity(HEADER_BYTES + DIRECTORY_BYTES + packed.len());
    file.extend(if big_endian { b"MM" } else { b"II" });
    file.extend(short(TIFF_VERSION));
    file.extend(long(HEADER_BYTES as u32));
    file.extend(short(TAGS as u16));
    for (tag, value) in tags {
        file.extend(short(tag.to_u16()));
        file.extend(short(TYPE_LONG));
        file.extend(long(1));
        file.extend(long(value as u32));
    }
    file.extend(long(0));
    file.extend_from_slice(packed);
    file
}
