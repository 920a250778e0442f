//! JPEG, which holds pictures and never heights. It is unpacked once into a scratch file.

use crate::dem::advice;
use crate::dem::bands::{Interleave, Kind, SampleType, Scratch, Strided, check_size};
use crate::dem::description::{AuxOverrides, Colours, Description};
use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

pub const SIGNATURE: [u8; 3] = [0xff, 0xd8, 0xff];

const SAMPLE: SampleType = SampleType {
    kind: Kind::Unsigned,
    bits: 8,
    big_endian: false,
};
/// The format's own limit.
const MAX_SIDE: usize = u16::MAX as usize;
/// The picture is unpacked in memory.
const MAX_BYTES: usize = 1 << 30;

/// Describes the one band of a grey picture, or the red, green and blue of any other.
pub fn describe_bands(path: &Path) -> Result<Vec<Description>> {
    // The decoder's vector code rounds differently from its plain code, and so from machine to machine.
    let options = DecoderOptions::default()
        .set_use_unsafe(false)
        .set_strict_mode(true)
        .set_max_width(MAX_SIDE)
        .set_max_height(MAX_SIDE);
    let file = BufReader::new(File::open(path).map_err(Error::file(path))?);
    let mut decoder = JpegDecoder::new_with_options(file, options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let size = [width, height];
    check_size(size)?;
    let (space, colours) = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => (ColorSpace::Luma, Colours::Grey),
        _ => (ColorSpace::RGB, Colours::Rgb),
    };
    let channels = space.num_components();
    if width * height * channels > MAX_BYTES {
        refuse!(
            "a JPEG may unpack to 1 GiB at most; {}",
            advice::translate(path, "")
        );
    }
    decoder.set_options(options.jpeg_set_out_colorspace(space));

    let mut scratch = Scratch::new(size)?;
    scratch.write(&decoder.decode().map_err(damaged)?)?;
    let unpacked = scratch.finish()?;
    let strides = Interleave::Pixel.strides(size, channels, SAMPLE, 0);
    let describe = |channel| {
        let band = Strided::new(unpacked.clone(), SAMPLE, size, 0, strides, channel)?;
        Ok(Description {
            colours,
            is_plain: true,
            aux_overrides: AuxOverrides {
                georeference: true,
                ..AuxOverrides::default()
            },
            ..Description::new("JPEG".into(), path, size, SAMPLE, Box::new(band))
        })
    };
    (0..channels).map(describe).collect()
}

fn damaged(error: DecodeErrors) -> Error {
    Error::Invalid(format!(
        "the JPEG is truncated or damaged ({}); download it again",
        error.to_string().trim()
    ))
}
