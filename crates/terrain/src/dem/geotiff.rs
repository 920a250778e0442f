//! The header of a TIFF or BigTIFF. The `tiff` crate parses the tags; samples are decoded here
//! with the other formats', so that any layout can be read by window.

use super::storage::{Compression, Layout, Storage};
use super::values::{Kind, Values};
use super::{Header, Sidecar, geokeys};
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::BufReader;
use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};

pub(super) struct Tags(Decoder<BufReader<File>>);

fn damaged(error: tiff::TiffError) -> Error {
    Error::Invalid(match error {
        tiff::TiffError::UnsupportedError(what) => {
            format!("{what}; convert it with `gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE`")
        }
        other => format!("the TIFF header is truncated or damaged ({other}); download it again"),
    })
}

impl Tags {
    pub fn whole(&mut self, tag: u16) -> Result<Vec<u64>> {
        Ok(self.0.find_tag_unsigned_vec(Tag::from_u16_exhaustive(tag)).map_err(damaged)?.unwrap_or_default())
    }

    pub fn real(&mut self, tag: u16) -> Result<Vec<f64>> {
        self.0
            .find_tag(Tag::from_u16_exhaustive(tag))
            .and_then(|value| value.map_or(Ok(Vec::new()), |value| value.into_f64_vec()))
            .map_err(damaged)
    }

    fn text(&mut self, tag: u16) -> Result<String> {
        self.0
            .find_tag(Tag::from_u16_exhaustive(tag))
            .and_then(|value| value.map_or(Ok(String::new()), |value| value.into_string()))
            .map_err(damaged)
    }

    fn first(&mut self, tag: Tag, default: usize) -> Result<usize> {
        Ok(self.whole(tag.to_u16())?.first().map_or(default, |&value| value as usize))
    }
}

const GDAL_METADATA: u16 = 42112;
const GDAL_NODATA: u16 = 42113;

pub(super) fn header(source: &ElevationFile) -> Result<Header> {
    let file = File::open(&source.file).map_err(Error::file(&source.file))?;
    let mut tags = Tags(Decoder::new(BufReader::new(file)).map_err(damaged)?);
    let size = [tags.first(Tag::ImageWidth, 0)?, tags.first(Tag::ImageLength, 0)?];
    Storage::check_size(size)?;
    let kind = match tags.first(Tag::SampleFormat, 1)? {
        1 => Kind::Unsigned,
        2 => Kind::Signed,
        3 => Kind::Float,
        other => refuse!("sample format {other} is not supported; convert with `gdal_translate -ot Float32`"),
    };
    let (bits, bands) = (tags.first(Tag::BitsPerSample, 1)?, tags.first(Tag::SamplesPerPixel, 1)?);
    let band = source.band.map_or(0, |band| band as usize - 1);
    if bits % 8 != 0 {
        refuse!("{bits}-bit samples are not supported; convert with `gdal_translate -ot Float32`");
    }
    if band >= bands {
        refuse!("there is no band {}; give --dem-band 1 to {bands}", band + 1);
    }
    if source.band.is_none() && bits == 8 && matches!(tags.first(Tag::PhotometricInterpretation, 1)?, 2 | 3 | 6) {
        refuse!("this is a colour picture, not heights; if one band does hold heights, name it with --dem-band");
    }
    let planar = tags.first(Tag::PlanarConfiguration, 1)? == 2;
    let mut values = Values::new(kind, bits / 8, tags.0.byte_order() == ByteOrder::BigEndian);
    if !planar {
        (values.interleaved, values.band) = (bands, band);
    }
    let metadata = tags.text(GDAL_METADATA)?;
    let number = |text: &str| {
        text.trim_matches(['\0', ' '])
            .parse::<f64>()
            .map_err(|_| Error::Invalid(format!("`{text}` in the header is not a number; correct it with gdal_edit")))
    };
    values.scale = gdal_item(&metadata, "scale", band).map_or(Ok(1.0), number)?;
    values.offset = gdal_item(&metadata, "offset", band).map_or(Ok(0.0), number)?;
    values
        .nodata
        .extend(Some(tags.text(GDAL_NODATA)?).filter(|text| !text.is_empty()).map(|text| number(&text)).transpose()?);
    let unit = gdal_item(&metadata, "unittype", band).and_then(super::label::metres_in);
    values.unit = unit.unwrap_or(1.0);
    if let Some(range) = source.range {
        values.stretch(range);
    }

    let (layout, name) = layout(&mut tags, size, &values, if planar { band } else { 0 })?;
    let placement = match source.spacing {
        Some(_) => Sidecar::default().placement(source, size)?,
        None => geokeys::placement(&mut tags)?,
    };
    let format =
        format!("GeoTIFF, {bits}-bit {}, band {} of {bands}, {name}", format!("{kind:?}").to_lowercase(), band + 1);
    Ok(Header {
        format,
        storage: Storage::open(&source.file, size, values, layout)?,
        placement,
        unit_known: unit.is_some(),
    })
}

fn layout(tags: &mut Tags, size: [usize; 2], values: &Values, plane: usize) -> Result<(Layout, String)> {
    let compression = match tags.first(Tag::Compression, 1)? {
        1 => Compression::None,
        5 => Compression::Lzw,
        8 | 32946 => Compression::Deflate,
        other => refuse!("compression {other} is not supported; convert with `gdal_translate -co COMPRESS=DEFLATE`"),
    };
    let predictor = if compression == Compression::None { 1 } else { tags.first(Tag::Predictor, 1)? as u16 };
    let tiled = tags.first(Tag::TileWidth, 0)? > 0;
    let (chunk, offsets, lengths) = match tiled {
        true => {
            ([tags.first(Tag::TileWidth, 0)?, tags.first(Tag::TileLength, 0)?], Tag::TileOffsets, Tag::TileByteCounts)
        }
        false => {
            ([size[0], tags.first(Tag::RowsPerStrip, size[1])?.min(size[1])], Tag::StripOffsets, Tag::StripByteCounts)
        }
    };
    let per_plane = size[0].div_ceil(chunk[0].max(1)) * size[1].div_ceil(chunk[1].max(1));
    let places = tags.whole(offsets.to_u16())?.into_iter().zip(tags.whole(lengths.to_u16())?);
    let places: Vec<_> = places.skip(plane.saturating_mul(per_plane)).take(per_plane).collect();
    let name = format!(
        "{}, compression {}",
        if tiled { "tiles" } else { "strips" },
        format!("{compression:?}").to_lowercase()
    );
    Ok(match places[..] {
        [(start, _)] if !tiled && per_plane == 1 && compression == Compression::None => {
            (Layout::Rows { start, stride: (size[0] * values.bytes * values.interleaved) as u64 }, name)
        }
        _ => (Layout::Chunks { size: chunk, places, compression, predictor }, name),
    })
}

/// The text of GDAL's `<Item sample="band" role="role">`.
fn gdal_item<'a>(metadata: &'a str, role: &str, band: usize) -> Option<&'a str> {
    metadata.split("<Item").filter_map(|item| item.split_once('>')).find_map(|(attributes, rest)| {
        (attributes.contains(&format!("role=\"{role}\"")) && attributes.contains(&format!("sample=\"{band}\"")))
            .then(|| rest.split('<').next())?
    })
}
