//! PNG. It can only be read from its start, so its rows are unpacked once into a scratch file.
//!
//! The decoder expands palettes, and turns a transparent colour into an alpha channel.

use crate::dem::advice;
use crate::dem::bands::{Interleave, Kind, SampleType, Scratch, Strided, check_band, check_size};
use crate::dem::description::{AuxOverrides, Colours, Description};
use crate::dem::sidecar::Sidecar;
use crate::dem::text::number;
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};
use png::{ColorType, Decoder, DecodingError, Info, Transformations};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

/// An interlaced picture is put together in memory.
const MAX_INTERLACED_BYTES: usize = 1 << 30;

/// The ranges that an export gives to normals, albedo, slope, hillshade and hazard.
const RANGES_OF_OTHER_LAYERS: [[f64; 2]; 5] =
    [[-1.0, 1.0], [0.0, 0.5], [0.0, 90.0], [0.0, 1.0], [0.0, 2.0]];

type Reader = png::Reader<BufReader<File>>;

pub fn describe(source: &ElevationFile, band: usize) -> Result<Description> {
    let path = &source.file;
    let mut decoder = Decoder::new(BufReader::new(File::open(path).map_err(Error::file(path))?));
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let size = [reader.info().width as usize, reader.info().height as usize];
    check_size(size)?;
    let sidecar = match Sidecar::read(path)? {
        Some(sidecar) => Some(sidecar),
        None => sidecar_in_text(reader.info(), size, source)?,
    };
    let (colour, depth) = reader.output_color_type();
    let channels = colour.samples();
    check_band(band, channels)?;
    let sample = SampleType {
        kind: Kind::Unsigned,
        bits: depth as usize,
        big_endian: true,
    };

    let must_be_grey = channels >= 3 && source.band.is_none();
    let mut scratch = Scratch::new(size)?;
    for_each_row(&mut reader, path, &mut |row| {
        if must_be_grey
            && !row
                .chunks_exact(channels * sample.bytes())
                .all(|pixel| is_grey(pixel, sample.bytes()))
        {
            refuse!(
                "this is a colour picture, not heights; if one channel does hold heights, name it with --dem-band"
            );
        }
        scratch.write(row)
    })?;
    let file = scratch.finish()?;
    let strides = Interleave::Pixel.strides(size, channels, sample, 0);
    let channel = |index| Strided::new(file.clone(), sample, size, 0, strides, index).map(Box::new);

    let mut description = Description::new(
        format!("{}-bit PNG", sample.bits),
        path,
        size,
        sample,
        channel(band)?,
    );
    if channels >= 3 {
        description.colours = Colours::Rgb;
    }
    let last_channel = channels - 1;
    if matches!(colour, ColorType::GrayscaleAlpha | ColorType::Rgba) && band != last_channel {
        description.masks.push(channel(last_channel)?);
    }
    // The transparent colour is the file's own nodata. It is in the alpha channel by now, so no number stands for it.
    description.meaning.nodata = reader.info().trns.as_ref().map(|_| f64::NAN);
    let aux_overrides = AuxOverrides {
        georeference: true,
        ..AuxOverrides::default()
    };
    Ok(Description {
        sidecar,
        is_plain: true,
        aux_overrides,
        ..description
    })
}

fn damaged(error: DecodingError) -> Error {
    Error::Invalid(format!(
        "the PNG is truncated or damaged ({error}); download it again"
    ))
}

/// Whether red, green and blue are equal: the first two samples are then the same as the next two.
fn is_grey(pixel: &[u8], sample_bytes: usize) -> bool {
    pixel[..2 * sample_bytes] == pixel[sample_bytes..3 * sample_bytes]
}

fn for_each_row(
    reader: &mut Reader,
    path: &Path,
    each_row: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    if !reader.info().interlaced {
        while let Some(row) = reader.next_row().map_err(damaged)? {
            each_row(row.data())?;
        }
        return Ok(());
    }
    let Some(bytes) = reader
        .output_buffer_size()
        .filter(|&bytes| bytes <= MAX_INTERLACED_BYTES)
    else {
        refuse!(
            "an interlaced PNG may unpack to 1 GiB at most; {}",
            advice::translate(path, "")
        )
    };
    let mut picture = vec![0; bytes];
    let frame = reader.next_frame(&mut picture).map_err(damaged)?;
    picture.chunks_exact(frame.line_size).try_for_each(each_row)
}

/// What an export recorded in the picture's own text chunks.
fn sidecar_in_text(
    info: &Info,
    size: [usize; 2],
    source: &ElevationFile,
) -> Result<Option<Sidecar>> {
    if let Some(text) = text_chunk(info, "lowgate:sidecar") {
        let sidecar = Sidecar::parse(&text, "its text chunk `lowgate:sidecar`")?;
        // An editor that crops or resizes the picture keeps its text, of which only the range still holds.
        let unplaced = Sidecar {
            range: sidecar.range,
            ..Sidecar::default()
        };
        return Ok(Some(if sidecar.fits(size) {
            sidecar
        } else {
            unplaced
        }));
    }
    let value = |key: &str| {
        text_chunk(info, key)
            .map(|text| number(key, &text))
            .transpose()
    };
    let Some(black) = value("lowgate:black")? else {
        return Ok(None);
    };
    let range = value("lowgate:white")?.map(|white| [black, white]);
    if source.range.is_none() && range.is_some_and(|range| RANGES_OF_OTHER_LAYERS.contains(&range))
    {
        refuse!(
            "its range is that of an export of slope or another layer, not heights; export with --layer height, or if these are heights give --dem-range"
        );
    }
    Ok(Some(Sidecar {
        range,
        spacing: value("lowgate:spacing")?,
        ..Sidecar::default()
    }))
}

fn text_chunk(info: &Info, key: &str) -> Option<String> {
    let plain = info
        .uncompressed_latin1_text
        .iter()
        .find(|chunk| chunk.keyword == key);
    plain.map(|chunk| chunk.text.clone())
}
