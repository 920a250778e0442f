//! Float GeoTIFF on the lunar sphere: orthographic about the site, or geographic when global.

use super::{Export, Layer};
use crate::RADIUS;
use std::io::{Seek, Write};
use tiff::TiffResult;
use tiff::encoder::colortype::{ColorType, Gray32Float, RGB32Float};
use tiff::encoder::{TiffEncoder, TiffKind};
use tiff::tags::Tag;

const ROWS_PER_STRIP: usize = 8;
const USER_DEFINED: u16 = 32767;
const DOUBLES: u16 = 34736;
const TEXT: u16 = 34737;
const METRES: &str = r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">m</Item></GDALMetadata>"#;

pub(super) fn write(out: impl Write + Seek, export: &Export, bands: impl Iterator<Item = Vec<f32>>) -> TiffResult<()> {
    let ([width, height], channels) = (export.patch().size, export.layer.channels());
    match (width * height * channels > 1_000_000_000, channels) {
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
    let half = 0.5 * export.size as f64 * export.spacing;
    let (step, corner) = if export.global {
        (180.0 / height as f64, [-180.0, 90.0])
    } else {
        (export.spacing, [export.offset[0] - half, export.offset[1] + half])
    };
    // Each key is an id, where its value is kept, a count, and the value or its index.
    let mut keys = vec![
        [1024, 0, 1, 1 + u16::from(export.global)],
        [1025, 0, 1, 1],
        [2048, 0, 1, USER_DEFINED],
        [2049, TEXT, 5, 0],
        [2050, 0, 1, USER_DEFINED],
        [2054, 0, 1, 9102],
        [2056, 0, 1, USER_DEFINED],
        [2057, DOUBLES, 1, 0],
        [2058, DOUBLES, 1, 0],
    ];
    if !export.global {
        keys.extend([
            [3072, 0, 1, USER_DEFINED],
            [3074, 0, 1, USER_DEFINED],
            [3075, 0, 1, 21],
            [3076, 0, 1, 9001],
            [3088, DOUBLES, 1, 1],
            [3089, DOUBLES, 1, 2],
        ]);
    }
    keys.insert(0, [1, 1, 0, keys.len() as u16]);

    let mut image = file.new_image::<C>(width as u32, height as u32)?;
    image.rows_per_strip(ROWS_PER_STRIP as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[step, step, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner[0], corner[1], 0.0][..])?;
    tags.write_tag(Tag::GeoKeyDirectoryTag, keys.as_flattened())?;
    tags.write_tag(Tag::GeoDoubleParamsTag, &[RADIUS, export.site.longitude(), export.site.latitude()][..])?;
    tags.write_tag(Tag::GeoAsciiParamsTag, "Moon|")?;
    if export.layer == Layer::Height {
        tags.write_tag(Tag::Unknown(42112), METRES)?;
    }
    for band in bands {
        band.chunks(ROWS_PER_STRIP * width * export.layer.channels()).try_for_each(|strip| image.write_strip(strip))?;
    }
    image.finish()
}
