//! Strips and tiles in ESRI's LERC compression, which the `lerc-reader` crate decodes.

use super::codec::{Shape, Wrapping, damaged_chunk};
use crate::Result;
use std::io::Read;

/// Room for a blob's header and mask, beyond twice the bytes of its samples.
const BLOB_OVERHEAD: usize = 4096;

/// One band of a chunk, row by row, with NaN where the blob's mask has no sample. It has at least `rows` rows.
pub fn decode(
    packed: Vec<u8>,
    wrapping: Wrapping,
    shape: Shape,
    rows: usize,
    band: usize,
) -> Result<Vec<f64>> {
    let longest_blob =
        2 * shape.size[0] * shape.size[1] * shape.samples_per_pixel * shape.sample.bytes()
            + BLOB_OVERHEAD;
    let blob = match wrapping {
        Wrapping::None => packed,
        Wrapping::Deflate => read_up_to(flate2::read::ZlibDecoder::new(&packed[..]), longest_blob)?,
        Wrapping::Zstd => read_up_to(
            zstd::Decoder::new(&packed[..]).map_err(damaged_chunk)?,
            longest_blob,
        )?,
    };
    // The blob's size is held to the chunk's before anything is allocated for it.
    let info = lerc_reader::inspect_first(&blob).map_err(damaged_chunk)?;
    let has_our_columns =
        info.width as usize == shape.size[0] && info.depth as usize == shape.samples_per_pixel;
    if !has_our_columns || !(rows..=shape.size[1]).contains(&(info.height as usize)) {
        return Err(damaged_chunk("its size is not the one in the header"));
    }
    let decoded = lerc_reader::decode_first_to_f64(&blob).map_err(damaged_chunk)?;
    let mut samples: Vec<_> = decoded
        .pixels
        .into_iter()
        .skip(band)
        .step_by(shape.samples_per_pixel)
        .collect();
    for (sample, is_valid) in samples.iter_mut().zip(decoded.mask.unwrap_or_default()) {
        if is_valid == 0 {
            *sample = f64::NAN;
        }
    }
    Ok(samples)
}

fn read_up_to(reader: impl Read, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader
        .take(most as u64)
        .read_to_end(&mut bytes)
        .map_err(damaged_chunk)?;
    Ok(bytes)
}
