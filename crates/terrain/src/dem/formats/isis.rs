//! ISIS cubes: a label, and samples that are tiled or band-sequential, after it or in another file.

use super::geotiff;
use super::label::Label;
use crate::dem::bands::{
    Band, Interleave, Kind, SampleType, SharedFile, Strided, Tiled, check_band, check_size,
};
use crate::dem::beside::{Folder, leading_text};
use crate::dem::description::{Description, Meaning, Scaling};
use crate::dem::georeference::{Crs, Georeference, Method, north_up_grid};
use crate::dem::text::excerpt;
use crate::{RADIUS, Result, refuse};
use glam::DVec2;
use std::path::{Path, PathBuf};

const CORE: &str = "Core";
const DIMENSIONS: &str = "Dimensions";
const PIXELS: &str = "Pixels";
const MAPPING: &str = "Mapping";

pub fn is_label(text: &str) -> bool {
    let mut entries = text.lines().filter_map(|line| line.split_once('='));
    entries.any(|(key, value)| key.trim().ends_with("Object") && value.trim() == "IsisCube")
}

pub fn describe(label_path: &Path, folder: &Folder, band: usize) -> Result<Description> {
    let label = Label::parse(&leading_text(label_path)?)?;
    let size = [
        label.count(DIMENSIONS, "Samples", None)?,
        label.count(DIMENSIONS, "Lines", None)?,
    ];
    check_size(size)?;
    let bands = label.count(DIMENSIONS, "Bands", Some(1))?;
    check_band(band, bands)?;
    let sample = sample_type(&label)?;
    let data = data_path(&label, label_path, folder)?;
    let start = label.count(CORE, "StartByte", Some(1))?.saturating_sub(1) as u64;
    let layout = label.text(CORE, "Format").unwrap_or_default();
    let samples: Box<dyn Band> = match layout.as_str() {
        "BANDSEQUENTIAL" => {
            let strides = Interleave::Band.strides(size, bands, sample, 0);
            Box::new(Strided::new(
                SharedFile::open(&data)?,
                sample,
                size,
                start,
                strides,
                band,
            )?)
        }
        "TILE" => {
            let tile = [
                label.count(CORE, "TileSamples", None)?,
                label.count(CORE, "TileLines", None)?,
            ];
            Box::new(Tiled::new(
                SharedFile::open(&data)?,
                sample,
                size,
                start,
                tile,
                band,
            )?)
        }
        "GEOTIFF" => geotiff::open_band(&data, size, band).map_err(|error| error.within(&data))?,
        other => refuse!(
            "the cube's Format is `{}`; it must be Tile, BandSequential or GeoTIFF",
            excerpt(other)
        ),
    };

    let format = format!("ISIS cube, {sample}, band {} of {bands}", band + 1);
    let mut description = Description::new(format, label_path, size, sample, samples);
    description.meaning = special_values(sample);
    description.meaning.scaling = Scaling::stated(
        label.number(PIXELS, "Multiplier")?,
        label.number(PIXELS, "Base")?,
    );
    description.georeference = georeference(&label).unwrap_or_else(|error| Georeference {
        grid: None,
        crs: Some(Err(error)),
    });
    Ok(description)
}

fn sample_type(label: &Label) -> Result<SampleType> {
    let (kind, bits) = match label.text(PIXELS, "Type").unwrap_or_default().as_str() {
        "UNSIGNEDBYTE" => (Kind::Unsigned, 8),
        "UNSIGNEDWORD" => (Kind::Unsigned, 16),
        "SIGNEDWORD" => (Kind::Signed, 16),
        "REAL" => (Kind::Float, 32),
        "DOUBLE" => (Kind::Float, 64),
        other => refuse!(
            "the cube's pixel Type is `{}`; it must be UnsignedByte, UnsignedWord, SignedWord, Real or Double",
            excerpt(other)
        ),
    };
    Ok(SampleType {
        kind,
        bits,
        big_endian: label.text(PIXELS, "ByteOrder").as_deref() == Some("MSB"),
    })
}

/// ISIS keeps its null and four codes for saturation at the ends of each type's range.
fn special_values(sample: SampleType) -> Meaning {
    let [null, lowest, highest] = match (sample.kind, sample.bits) {
        (Kind::Unsigned, 8) => [0.0, 1.0, 254.0],
        (Kind::Unsigned, _) => [0.0, 3.0, 65533.0],
        (Kind::Signed, _) => [-32768.0, -32763.0, 32767.0],
        // Those of floats lie beyond all ordinary values, where every format's samples are missing.
        (Kind::Float, _) => return Meaning::default(),
    };
    Meaning {
        nodata: Some(null),
        valid_minimum: Some(lowest),
        valid_maximum: Some(highest),
        ..Meaning::default()
    }
}

fn data_path(label: &Label, label_path: &Path, folder: &Folder) -> Result<PathBuf> {
    let Some(pointer) = label.find(CORE, "^Core") else {
        return Ok(label_path.into());
    };
    let name: String = pointer.value.split("-\n").map(str::trim).collect();
    match folder.find(&name) {
        Some(path) => Ok(path),
        None => {
            refuse!("the label's cube `{name}` is not beside it; download it into the same folder")
        }
    }
}

fn georeference(label: &Label) -> Result<Georeference> {
    let Some(name) = label.text(MAPPING, "ProjectionName") else {
        return Ok(Georeference::default());
    };
    let metres = |key: &str| label.length(MAPPING, key, 1.0);
    let required_metres = |key: &str| metres(key)?.map_or_else(|| label.require(MAPPING, key), Ok);
    let equatorial_radius = metres("EquatorialRadius")?.unwrap_or(RADIUS);
    let polar_radius = metres("PolarRadius")?.unwrap_or(equatorial_radius);
    let is_planetographic =
        label.text(MAPPING, "LatitudeType").as_deref() != Some("PLANETOCENTRIC");
    let mut crs = Crs::new(Method::named(&name), equatorial_radius, polar_radius)
        .with_planetary_sphere(is_planetographic);

    let counts_west = label.text(MAPPING, "LongitudeDirection").as_deref() == Some("POSITIVEWEST");
    let longitude = label.number(MAPPING, "CenterLongitude")?.unwrap_or(0.0);
    let latitude = label.number(MAPPING, "CenterLatitude")?.unwrap_or(0.0);
    crs.longitude = if counts_west { -longitude } else { longitude };
    crs.scale = label.number(MAPPING, "ScaleFactor")?.unwrap_or(1.0);
    if crs.method == Method::Equirectangular {
        crs.standard_parallel = latitude;
    } else {
        crs.latitude = latitude;
    }
    // ISIS draws this projection on the sphere that has the body's radius at the map's latitude.
    if name == "EQUIRECTANGULAR" {
        let (sine, cosine) = libm::sincos(latitude.to_radians());
        let inverse_radius = libm::hypot(cosine / equatorial_radius, sine / polar_radius);
        crs.map_radius = Some(1.0 / inverse_radius);
    }
    let corner = DVec2::new(
        required_metres("UpperLeftCornerX")?,
        required_metres("UpperLeftCornerY")?,
    );
    let grid = north_up_grid(corner, DVec2::splat(required_metres("PixelResolution")?));
    Ok(Georeference {
        grid: Some(grid),
        crs: Some(Ok(crs)),
    })
}
