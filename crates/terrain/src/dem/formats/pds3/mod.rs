//! PDS3 images, with the label attached or beside them.

mod map;

use super::label::{ANYWHERE, Label, bit_pattern};
use crate::dem::advice;
use crate::dem::bands::{
    Interleave, Kind, SampleType, SharedFile, Strided, check_band, check_size,
};
use crate::dem::beside::{Folder, leading_text};
use crate::dem::description::{AuxOverrides, Description, Meaning, Scaling};
use crate::dem::text::excerpt;
use crate::dem::units::{KILOMETRE, is_placeholder, metres_in};
use crate::{RADIUS, Result, refuse};
use std::path::{Path, PathBuf};

const IMAGE: &str = "IMAGE";

/// Keys that replace the sample type's default null.
const NODATA_KEYS: [&str; 2] = ["MISSING_CONSTANT", "MISSING"];

/// Keys of further values that are not measurements. Each may also have `CORE_` before it.
const SPECIAL_KEYS: [&str; 13] = [
    "MISSING",
    "INVALID_CONSTANT",
    "NULL",
    "NULL_CONSTANT",
    "UNKNOWN_CONSTANT",
    "NOT_APPLICABLE_CONSTANT",
    "INFINITY_CONSTANT",
    "DUMMY_DATA",
    "DUMMY",
    "LOW_REPR_SATURATION",
    "LOW_INSTR_SATURATION",
    "HIGH_REPR_SATURATION",
    "HIGH_INSTR_SATURATION",
];

/// No line has more bytes before or after its samples.
const MAX_LINE_PADDING: usize = 1 << 20;
/// An offset this many metres from the Moon's radius is still that radius.
const RADIUS_MARGIN: f64 = 5000.0;

pub fn is_label(text: &str) -> bool {
    text.contains("PDS_VERSION_ID") || text.contains("ODL_VERSION_ID")
}

pub fn describe(label_path: &Path, folder: &Folder, band: usize) -> Result<Description> {
    let label = Label::parse(&leading_text(label_path)?)?;
    let size = [
        label.count(IMAGE, "LINE_SAMPLES", None)?,
        label.count(IMAGE, "LINES", None)?,
    ];
    check_size(size)?;
    let bands = label.count(IMAGE, "BANDS", Some(1))?.max(1);
    check_band(band, bands)?;
    let sample = sample_type(&label, label_path)?;

    let prefix = label
        .count(IMAGE, "LINE_PREFIX_BYTES", Some(0))?
        .min(MAX_LINE_PADDING) as u64;
    let suffix = label
        .count(IMAGE, "LINE_SUFFIX_BYTES", Some(0))?
        .min(MAX_LINE_PADDING) as u64;
    let interleave = match label.text(IMAGE, "BAND_STORAGE_TYPE").as_deref() {
        Some("SAMPLE INTERLEAVED") => Interleave::Pixel,
        Some("LINE INTERLEAVED") => Interleave::Line,
        _ => Interleave::Band,
    };
    let strides = interleave.strides(size, bands, sample, prefix + suffix);
    let (data, start) = image_start(&label, label_path, folder)?;
    let samples = Strided::new(
        SharedFile::open(&data)?,
        sample,
        size,
        start.saturating_add(prefix),
        strides,
        band,
    )?;

    let mut description = Description::new(
        format!("PDS3, {sample}"),
        label_path,
        size,
        sample,
        Box::new(samples),
    );
    description.meaning = meaning(&label, sample)?;
    description.georeference = map::georeference(&label, size);
    description.aux_overrides = AuxOverrides {
        nodata: true,
        scaling: true,
        georeference: false,
    };
    Ok(description)
}

fn sample_type(label: &Label, label_path: &Path) -> Result<SampleType> {
    if let Some(encoding) = label
        .text(IMAGE, "ENCODING_TYPE")
        .filter(|encoding| !encoding.contains("DECOMPRESSED"))
    {
        refuse!(
            "its ENCODING_TYPE is {}, so its samples are compressed; get the uncompressed image",
            excerpt(&encoding)
        );
    }
    let name = label.text(IMAGE, "SAMPLE_TYPE").unwrap_or_default();
    let kind = match name.as_str() {
        "PC REAL" | "IEEE REAL" | "REAL" | "FLOAT" | "MAC REAL" | "SUN REAL" => Kind::Float,
        "VAX REAL" => refuse!(
            "SAMPLE_TYPE `VAX REAL` is not supported; {}",
            advice::translate(label_path, "")
        ),
        _ if name.ends_with("UNSIGNED INTEGER") => Kind::Unsigned,
        _ if name.ends_with("INTEGER") => Kind::Signed,
        _ => refuse!(
            "SAMPLE_TYPE is `{}`; heights must be integers or IEEE reals",
            excerpt(&name)
        ),
    };
    let is_little_endian = ["LSB", "PC", "VAX"]
        .iter()
        .any(|maker| name.starts_with(maker));
    let bits = label.count(IMAGE, "SAMPLE_BITS", None)?;
    match SampleType::new(kind, bits, !is_little_endian) {
        Some(sample) => Ok(sample),
        None => refuse!("SAMPLE_BITS is {bits}; it must be 8, 16, 32 or 64"),
    }
}

fn meaning(label: &Label, sample: SampleType) -> Result<Meaning> {
    let stored = |key: &str| -> Result<Option<f64>> {
        let entry = label
            .find(IMAGE, key)
            .or_else(|| label.find(IMAGE, &format!("CORE_{key}")));
        let Some(entry) = entry else { return Ok(None) };
        match bit_pattern(&entry.value) {
            Some(pattern) => Ok(Some(sample.value_of_pattern(pattern))),
            None => entry.number().map(Some),
        }
    };
    let mut meaning = Meaning::default();
    for key in NODATA_KEYS {
        meaning.nodata = meaning.nodata.or(stored(key)?);
    }
    for key in SPECIAL_KEYS {
        meaning.special.extend(stored(key)?);
    }
    if meaning.nodata.is_none() {
        meaning.special.extend(default_null(sample));
        meaning.nodata = (!meaning.special.is_empty()).then(|| meaning.special.remove(0));
    }
    meaning.valid_minimum = stored("VALID_MINIMUM")?;
    meaning.valid_maximum = stored("VALID_MAXIMUM")?;
    meaning.scaling = Scaling::stated(
        label.number(IMAGE, "SCALING_FACTOR")?,
        label.number(IMAGE, "OFFSET")?,
    );
    meaning.unit = unit(label)?;
    Ok(meaning)
}

/// The null that GDAL assumes where a label names none. That of floats lies beyond all ordinary values.
fn default_null(sample: SampleType) -> Option<f64> {
    match (sample.kind, sample.bits) {
        (Kind::Unsigned, 8 | 16) => Some(0.0),
        (Kind::Signed, 16) => Some(i16::MIN.into()),
        _ => None,
    }
}

/// An offset that is the Moon's radius in kilometres gives the unit away.
fn unit(label: &Label) -> Result<Option<String>> {
    let stated = label
        .text(IMAGE, "UNIT")
        .filter(|unit| !is_placeholder(unit));
    let offset = label.number(IMAGE, "OFFSET")?.unwrap_or(0.0);
    let is_radius_in_km = (offset * KILOMETRE - RADIUS).abs() < RADIUS_MARGIN;
    if is_radius_in_km && stated.as_deref().and_then(metres_in) == Some(1.0) {
        refuse!(
            "UNIT says metres but OFFSET is the Moon's radius in kilometres; correct one of them in the label"
        );
    }
    Ok(stated.or(is_radius_in_km.then(|| "km".into())))
}

/// Follows `^IMAGE`: a file's name, a record or byte counted from 1, or both.
fn image_start(label: &Label, label_path: &Path, folder: &Folder) -> Result<(PathBuf, u64)> {
    let Some(pointer) = label.find(ANYWHERE, "^IMAGE") else {
        refuse!("the label has no ^IMAGE pointer; it does not describe an image")
    };
    let mut path = label_path.to_owned();
    let mut start = 0.0;
    for part in pointer
        .value
        .split(',')
        .map(|part| part.trim().trim_matches(['"', '\'']))
    {
        let counts_bytes = part.contains('<');
        match part
            .split('<')
            .next()
            .and_then(|digits| digits.trim().parse::<f64>().ok())
        {
            Some(place) if !(1.0..1e15).contains(&place) => {
                refuse!("^IMAGE is {place}; records and bytes count from 1")
            }
            Some(byte) if counts_bytes || byte == 1.0 => start = byte - 1.0,
            Some(record) => start = (record - 1.0) * label.require(ANYWHERE, "RECORD_BYTES")?,
            None => match folder.find(part) {
                Some(found) => path = found,
                None => refuse!(
                    "the label's image `{part}` is not beside it; download it into the same folder"
                ),
            },
        }
    }
    if path == label_path && start < 1.0 {
        refuse!("^IMAGE points at the label itself; correct it or RECORD_BYTES");
    }
    Ok((path, start as u64))
}
