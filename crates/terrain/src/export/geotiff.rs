//! Float GeoTIFF on the lunar sphere: orthographic about the site, or geographic when global.

use super::layers::Layer;
use super::request::Export;
use crate::RADIUS;
use std::io::{Seek, Write};
use tiff::TiffResult;
use tiff::encoder::colortype::{ColorType, Gray32Float, RGB32Float};
use tiff::encoder::{TiffEncoder, TiffKind};
use tiff::tags::Tag;

const ROWS_PER_STRIP: usize = 8;
/// More floats than this may not fit in the 4 GB of a plain TIFF.
const MAX_PLAIN_VALUES: usize = 1_000_000_000;
const GDAL_METADATA: Tag = Tag::Unknown(42112);
/// The name of the body, with the mark that ends a key's text.
const CITATION: &str = "Moon|";

/// The ids of the GeoTIFF keys that are written.
mod key {
    pub const MODEL_TYPE: u16 = 1024;
    pub const RASTER_TYPE: u16 = 1025;
    pub const GEOGRAPHIC_SYSTEM: u16 = 2048;
    pub const CITATION: u16 = 2049;
    pub const DATUM: u16 = 2050;
    pub const ANGULAR_UNIT: u16 = 2054;
    pub const ELLIPSOID: u16 = 2056;
    pub const SEMI_MAJOR_AXIS: u16 = 2057;
    pub const SEMI_MINOR_AXIS: u16 = 2058;
    pub const PROJECTED_SYSTEM: u16 = 3072;
    pub const PROJECTION: u16 = 3074;
    pub const PROJECTION_METHOD: u16 = 3075;
    pub const LINEAR_UNIT: u16 = 3076;
    pub const CENTRE_LONGITUDE: u16 = 3088;
    pub const CENTRE_LATITUDE: u16 = 3089;
}

/// The codes that those keys take.
mod code {
    pub const PROJECTED: u16 = 1;
    pub const GEOGRAPHIC: u16 = 2;
    pub const PIXEL_IS_AREA: u16 = 1;
    pub const ORTHOGRAPHIC: u16 = 21;
    pub const METRE: u16 = 9001;
    pub const DEGREE: u16 = 9102;
    pub const USER_DEFINED: u16 = 32767;
}

pub(super) fn write(
    out: impl Write + Seek,
    export: &Export,
    bands: impl Iterator<Item = Vec<f32>>,
) -> TiffResult<()> {
    let [width, height] = export.patch().size;
    let channels = export.layer.channels();
    let is_big = width * height * channels > MAX_PLAIN_VALUES;
    match (is_big, channels) {
        (false, 1) => encode::<Gray32Float, _>(TiffEncoder::new(out)?, export, bands),
        (false, _) => encode::<RGB32Float, _>(TiffEncoder::new(out)?, export, bands),
        (true, 1) => encode::<Gray32Float, _>(TiffEncoder::new_big(out)?, export, bands),
        (true, _) => encode::<RGB32Float, _>(TiffEncoder::new_big(out)?, export, bands),
    }
}

fn encode<C: ColorType<Inner = f32>, K: TiffKind>(
    mut file: TiffEncoder<impl Write + Seek, K>,
    export: &Export,
    bands: impl Iterator<Item = Vec<f32>>,
) -> TiffResult<()> {
    let [width, height] = export.patch().size;
    let step = if export.global {
        180.0 / height as f64
    } else {
        export.spacing
    };
    let [west, north] = north_west_corner(export);

    let mut image = file.new_image::<C>(width as u32, height as u32)?;
    image.rows_per_strip(ROWS_PER_STRIP as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[step, step, 0.0][..])?;
    tags.write_tag(
        Tag::ModelTiepointTag,
        &[0.0, 0.0, 0.0, west, north, 0.0][..],
    )?;
    tags.write_tag(
        Tag::GeoKeyDirectoryTag,
        key_directory(export.global).as_flattened(),
    )?;
    tags.write_tag(
        Tag::GeoDoubleParamsTag,
        &[RADIUS, export.site.longitude(), export.site.latitude()][..],
    )?;
    tags.write_tag(Tag::GeoAsciiParamsTag, CITATION)?;
    tags.write_tag(GDAL_METADATA, metadata(export.layer).as_str())?;
    for band in bands {
        for strip in band.chunks(ROWS_PER_STRIP * width * export.layer.channels()) {
            image.write_strip(strip)?;
        }
    }
    image.finish()
}

/// The outer corner of the first sample, in degrees if the map is global and otherwise in metres.
fn north_west_corner(export: &Export) -> [f64; 2] {
    if export.global {
        return [-180.0, 90.0];
    }
    let [half_width, half_height] = export
        .patch()
        .size
        .map(|side| 0.5 * side as f64 * export.spacing);
    [
        export.offset[0] - half_width,
        export.offset[1] + half_height,
    ]
}

/// Each key is an id, the tag that keeps its value, a count, and the value or its index in that tag.
fn key_directory(global: bool) -> Vec<[u16; 4]> {
    let coded = |id, code| [id, 0, 1, code];
    let double = |id, index| [id, Tag::GeoDoubleParamsTag.to_u16(), 1, index];
    let mut keys = vec![
        coded(
            key::MODEL_TYPE,
            if global {
                code::GEOGRAPHIC
            } else {
                code::PROJECTED
            },
        ),
        coded(key::RASTER_TYPE, code::PIXEL_IS_AREA),
        coded(key::GEOGRAPHIC_SYSTEM, code::USER_DEFINED),
        [
            key::CITATION,
            Tag::GeoAsciiParamsTag.to_u16(),
            CITATION.len() as u16,
            0,
        ],
        coded(key::DATUM, code::USER_DEFINED),
        coded(key::ANGULAR_UNIT, code::DEGREE),
        coded(key::ELLIPSOID, code::USER_DEFINED),
        double(key::SEMI_MAJOR_AXIS, 0),
        double(key::SEMI_MINOR_AXIS, 0),
    ];
    if !global {
        keys.extend([
            coded(key::PROJECTED_SYSTEM, code::USER_DEFINED),
            coded(key::PROJECTION, code::USER_DEFINED),
            coded(key::PROJECTION_METHOD, code::ORTHOGRAPHIC),
            coded(key::LINEAR_UNIT, code::METRE),
            double(key::CENTRE_LONGITUDE, 1),
            double(key::CENTRE_LATITUDE, 2),
        ]);
    }
    let version_and_count = [1, 1, 0, keys.len() as u16];
    keys.insert(0, version_and_count);
    keys
}

/// Names the layer, so that a map of slopes is not read back as heights.
fn metadata(layer: Layer) -> String {
    let unit = if layer == Layer::Height {
        r#"<Item name="UNITTYPE" sample="0" role="unittype">m</Item>"#
    } else {
        ""
    };
    format!(r#"<GDALMetadata><Item name="LOWGATE_LAYER">{layer}</Item>{unit}</GDALMetadata>"#)
}
