//! ENVI: bare samples, described by a `.hdr` file of `key = value` lines with lists in braces.

use crate::dem::advice;
use crate::dem::bands::{
    Interleave, Kind, SampleType, SharedFile, Strided, check_band, check_size,
};
use crate::dem::beside::{Folder, leading_text};
use crate::dem::description::{AuxOverrides, Description, Scaling};
use crate::dem::georeference::{Crs, Georeference, Method, grid_from_corner, parse_crs};
use crate::dem::text::{excerpt, number, simplified, whole};
use crate::dem::units::metres_in;
use crate::{Result, refuse};
use glam::{DAffine2, DVec2};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const DATA_EXTENSIONS: [&str; 9] = ["", "dat", "img", "bsq", "bil", "bip", "bin", "raw", "envi"];

// ENVI's own numbers for projections.
const STEREOGRAPHIC: f64 = 7.0;
const POLAR_STEREOGRAPHIC: f64 = 31.0;

pub fn is_header(text: &str) -> bool {
    text.trim_start_matches('\u{feff}')
        .split_whitespace()
        .next()
        == Some("ENVI")
}

/// The samples that a header describes. It does not name them, so they are found by their extension.
pub fn find_data(header: &Path, folder: &Folder) -> Result<PathBuf> {
    match DATA_EXTENSIONS
        .iter()
        .find_map(|extension| folder.find(header.with_extension(extension)))
    {
        Some(data) => Ok(data),
        None => refuse!(
            "the samples that this header describes are not beside it; name the data file instead"
        ),
    }
}

pub fn describe(header_path: &Path, data: &Path, band: usize) -> Result<Description> {
    let header = Header::parse(&leading_text(header_path)?);
    if header
        .text("file type")
        .is_some_and(|kind| simplified(kind).contains("classification"))
    {
        refuse!("its `file type` says that it holds classes, not heights");
    }
    if header.count("file compression", Some(0))? != 0 {
        refuse!(
            "its samples are compressed; {}",
            advice::translate(data, "")
        );
    }
    let size = [header.count("samples", None)?, header.count("lines", None)?];
    check_size(size)?;
    let bands = header.count("bands", Some(1))?;
    check_band(band, bands)?;
    let sample = sample_type(&header)?;
    let order = header.text("interleave").unwrap_or("bsq").to_lowercase();
    let interleave = match order.as_str() {
        "bsq" => Interleave::Band,
        "bil" => Interleave::Line,
        "bip" => Interleave::Pixel,
        other => refuse!(
            "`interleave` is `{}`; it must be bsq, bil or bip",
            excerpt(other)
        ),
    };
    let start = header.count("header offset", Some(0))? as u64;
    let strides = interleave.strides(size, bands, sample, 0);
    let samples = Box::new(Strided::new(
        SharedFile::open(data)?,
        sample,
        size,
        start,
        strides,
        band,
    )?);

    let format = format!("ENVI, {sample}, band {} of {bands}, {order}", band + 1);
    let mut description = Description::new(format, data, size, sample, samples);
    description.meaning.nodata = header.item("data ignore value", 0)?;
    description.meaning.scaling = Scaling::stated(
        header.item("data gain values", band)?,
        header.item("data offset values", band)?,
    );
    description.meaning.unit = header.text("data units").map(String::from);
    description.georeference = Georeference {
        grid: grid(&header)?,
        crs: crs(&header).transpose(),
    };
    description.aux_overrides = AuxOverrides {
        nodata: true,
        scaling: true,
        georeference: false,
    };
    Ok(description)
}

fn sample_type(header: &Header) -> Result<SampleType> {
    let (kind, bits) = match header.count("data type", None)? {
        1 => (Kind::Unsigned, 8),
        2 => (Kind::Signed, 16),
        3 => (Kind::Signed, 32),
        4 => (Kind::Float, 32),
        5 => (Kind::Float, 64),
        12 => (Kind::Unsigned, 16),
        13 => (Kind::Unsigned, 32),
        14 => (Kind::Signed, 64),
        15 => (Kind::Unsigned, 64),
        other => {
            refuse!("`data type` {other} is not one of real numbers, so these are not heights")
        }
    };
    Ok(SampleType {
        kind,
        bits,
        big_endian: header.count("byte order", Some(0))? == 1,
    })
}

/// `map info` lists a name, a reference pixel counted from 1, its map coordinates and the sample's size.
fn grid(header: &Header) -> Result<Option<DAffine2>> {
    let pair = |first| -> Result<Option<DVec2>> {
        let x = header.item("map info", first)?;
        let y = header.item("map info", first + 1)?;
        Ok(x.zip(y).map(DVec2::from))
    };
    let Some(pixel) = pair(1)? else {
        return Ok(None);
    };
    let Some(place) = pair(3)? else {
        return Ok(None);
    };
    let Some(step) = pair(5)? else {
        return Ok(None);
    };
    let corner = place - (pixel - 1.0) * DVec2::new(step.x, -step.y);
    let rotation = header
        .map_option("rotation")
        .map_or(Ok(0.0), |degrees| number("`rotation`", degrees))?;
    // GDAL writes a half turn to say only that the rows run from the south.
    let terms = if rotation.abs() == 180.0 {
        [step.x, 0.0, 0.0, step.y, corner.x, corner.y]
    } else {
        let (sine, cosine) = libm::sincos(rotation.to_radians());
        [
            cosine * step.x,
            sine * step.y,
            sine * step.x,
            -cosine * step.y,
            corner.x,
            corner.y,
        ]
    };
    Ok(Some(grid_from_corner(DAffine2::from_cols_array(&terms))))
}

fn crs(header: &Header) -> Result<Option<Crs>> {
    let mut crs = match header.text("coordinate system string") {
        Some(text) => Some(parse_crs(text)?),
        None => crs_from_projection_info(header)?,
    };
    if let Some(crs) = crs.as_mut().filter(|crs| crs.method != Method::Geographic)
        && let Some(metres) = header.map_option("units").and_then(metres_in)
    {
        crs.false_origin *= crs.unit / metres;
        crs.unit = metres;
    }
    Ok(crs)
}

/// `projection info` lists a number for the projection, two radii, the origin and the false origin.
fn crs_from_projection_info(header: &Header) -> Result<Option<Crs>> {
    let method = match header.item("projection info", 0)? {
        Some(STEREOGRAPHIC) => Method::Stereographic,
        Some(POLAR_STEREOGRAPHIC) => Method::PolarStereographic,
        _ => return Ok(None),
    };
    let term = |index| {
        header
            .item("projection info", index)
            .map(Option::unwrap_or_default)
    };
    let mut crs = Crs::new(method, term(1)?, term(2)?);
    crs.latitude = term(3)?;
    crs.longitude = term(4)?;
    crs.false_origin = DVec2::new(term(5)?, term(6)?);
    if crs.method == Method::Stereographic {
        crs.scale = term(7)?;
    }
    Ok(Some(crs))
}

/// Values by their simplified keys, without their braces.
struct Header(HashMap<String, String>);

impl Header {
    fn parse(text: &str) -> Self {
        let mut entries = HashMap::new();
        let mut lines = text.lines().filter(|line| !line.starts_with(';'));
        while let Some(line) = lines.next() {
            let Some((key, value)) = line.split_once('=') else {
                continue;
            };
            let mut value = value.trim().to_owned();
            let mut is_open = value.starts_with('{') && !value.contains('}');
            while is_open && let Some(more) = lines.next() {
                value += more;
                is_open = !more.contains('}');
            }
            entries.insert(
                simplified(key),
                value.trim().trim_matches(['{', '}']).trim().to_owned(),
            );
        }
        Self(entries)
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.0
            .get(&simplified(key))
            .map(String::as_str)
            .filter(|text| !text.is_empty())
    }

    /// The number at `index` in a list.
    fn item(&self, key: &str, index: usize) -> Result<Option<f64>> {
        let item = self.text(key).and_then(|list| list.split(',').nth(index));
        item.map(|item| number(&format!("`{key}`"), item))
            .transpose()
    }

    fn count(&self, key: &str, default: Option<usize>) -> Result<usize> {
        match (self.item(key, 0)?, default) {
            (Some(count), _) => whole(&format!("`{key}`"), count),
            (None, Some(default)) => Ok(default),
            (None, None) => refuse!("the header has no `{key}`; add it"),
        }
    }

    /// The value of a `name=value` item in `map info`.
    fn map_option(&self, name: &str) -> Option<&str> {
        let mut options = self
            .text("map info")?
            .split(',')
            .filter_map(|item| item.split_once('='));
        options
            .find(|option| simplified(option.0) == name)
            .map(|option| option.1.trim())
    }
}
