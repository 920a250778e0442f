//! PDS3 images, with the label attached or beside them.

use super::label::{Label, metres_in};
use super::projection::{Placement, Projection, lunar_radius};
use super::storage::{Layout, Storage};
use super::values::{Kind, Values};
use super::{Header, Sidecar};
use crate::files::folder_of;
use crate::world::ElevationFile;
use crate::{Error, RADIUS, Result, Site, refuse};
use glam::{DAffine2, DVec2};
use std::io::Read;
use std::path::{Path, PathBuf};

const MAX_LABEL_BYTES: u64 = 1 << 20;
const IMAGE: &str = "IMAGE";
const MAP: &str = "IMAGE_MAP_PROJECTION";

/// The file in `known`'s folder called `name`, in any case. Folders in `name` are ignored.
pub(super) fn find_beside(known: &Path, name: &str) -> Option<PathBuf> {
    let name = Path::new(name).file_name()?;
    let mut found: Vec<_> = std::fs::read_dir(folder_of(known))
        .ok()?
        .flatten()
        .filter(|entry| entry.file_name().eq_ignore_ascii_case(name))
        .collect();
    found.sort_by_key(|entry| entry.file_name() != name);
    found.first().map(std::fs::DirEntry::path)
}

pub(super) fn header(source: &ElevationFile, label_path: &Path) -> Result<Header> {
    let mut bytes = Vec::new();
    std::fs::File::open(label_path)
        .and_then(|file| file.take(MAX_LABEL_BYTES).read_to_end(&mut bytes))
        .map_err(Error::file(label_path))?;
    let label = Label::parse(&encoding_rs::UTF_8.decode(&bytes).0)?;
    let size = [label.require(IMAGE, "LINE_SAMPLES")?, label.require(IMAGE, "LINES")?].map(|side| side as usize);
    Storage::check_size(size)?;
    let (mut values, unit_known) = values(&label)?;
    if let Some(range) = source.range {
        values.stretch(range);
    }

    let count = |key| Ok::<_, Error>(label.number(IMAGE, key)?.unwrap_or(0.0).clamp(0.0, 1e6) as u64);
    let (bands, band) = (count("BANDS")?.max(1), source.band.map_or(0, |band| u64::from(band) - 1));
    if band >= bands {
        refuse!("there is no band {}; give --dem-band 1 to {bands}", band + 1);
    }
    let (path, start) = image_start(&label, label_path)?;
    let (prefix, line) = (count("LINE_PREFIX_BYTES")?, (size[0] * values.bytes) as u64);
    let padding = prefix + count("LINE_SUFFIX_BYTES")?;
    let (skip, stride) = match label.text(IMAGE, "BAND_STORAGE_TYPE").as_deref() {
        Some("SAMPLE INTERLEAVED") => {
            (values.interleaved, values.band) = (bands as usize, band as usize);
            (0, bands * line + padding)
        }
        Some("LINE INTERLEAVED") => (band * line, bands * line + padding),
        _ => (band * (line + padding) * size[1] as u64, line + padding),
    };
    let placement = match source.spacing {
        Some(_) => Sidecar::default().placement(source, size)?,
        None => placement(&label, size)?,
    };
    let format = format!("PDS3, {}-bit {}", values.bytes * 8, format!("{:?}", values.kind).to_lowercase());
    let storage =
        Storage::open(&path, size, values, Layout::Rows { start: start.saturating_add(skip + prefix), stride })?;
    Ok(Header { format, storage, placement, unit_known })
}

fn values(label: &Label) -> Result<(Values, bool)> {
    let name = label.text(IMAGE, "SAMPLE_TYPE").unwrap_or_default();
    let kind = match name.as_str() {
        "PC REAL" | "IEEE REAL" | "REAL" | "FLOAT" | "MAC REAL" | "SUN REAL" => Kind::Float,
        _ if name.ends_with("UNSIGNED INTEGER") => Kind::Unsigned,
        _ if name.ends_with("INTEGER") => Kind::Signed,
        _ => refuse!("SAMPLE_TYPE `{name}` is not supported; convert the file with `gdal_translate -of GTiff`"),
    };
    let bits = label.require(IMAGE, "SAMPLE_BITS")?;
    if ![8.0, 16.0, 32.0, 64.0].contains(&bits) {
        refuse!("SAMPLE_BITS is {bits}; it must be 8, 16, 32 or 64");
    }
    let mut values =
        Values::new(kind, bits as usize / 8, !["LSB", "PC", "VAX"].iter().any(|little| name.starts_with(little)));
    values.scale = label.number(IMAGE, "SCALING_FACTOR")?.unwrap_or(1.0);
    values.offset = label.number(IMAGE, "OFFSET")?.unwrap_or(0.0);
    let unit = label.text(IMAGE, "UNIT").and_then(|unit| metres_in(&unit));
    let offset_in_km = (values.offset * 1000.0 - RADIUS).abs() < 5000.0;
    values.unit = unit.unwrap_or(if offset_in_km { 1000.0 } else { 1.0 });
    if offset_in_km && values.unit == 1.0 {
        refuse!("UNIT says metres but OFFSET is the Moon's radius in kilometres; correct one of them in the label");
    }
    for key in ["MISSING_CONSTANT", "INVALID_CONSTANT", "MISSING", "NULL", "CORE_NULL", "DUMMY_DATA", "DUMMY"] {
        let Some(entry) = label.find(IMAGE, key) else { continue };
        values.nodata.push(match (entry.bit_pattern(), kind, values.bytes) {
            (Some(bits), Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Some(bits), Kind::Float, _) => f64::from_bits(bits),
            (Some(bits), Kind::Signed, bytes) => ((bits << (64 - 8 * bytes)) as i64 >> (64 - 8 * bytes)) as f64,
            (Some(bits), Kind::Unsigned, _) => bits as f64,
            (None, ..) => entry.number()?,
        });
    }
    Ok((values, unit.is_some() || offset_in_km))
}

/// Follows `^IMAGE`: a file's name, a record or byte counted from 1, or both.
fn image_start(label: &Label, label_path: &Path) -> Result<(PathBuf, u64)> {
    let Some(pointer) = label.find("", "^IMAGE") else {
        refuse!("the label has no ^IMAGE pointer; it does not describe an image")
    };
    let (mut path, mut start) = (label_path.to_owned(), 0.0);
    for part in pointer.value.split(',').map(|part| part.trim().trim_matches(['"', '\''])) {
        match part.split('<').next().and_then(|digits| digits.trim().parse::<f64>().ok()) {
            Some(place) if !(1.0..1e15).contains(&place) => {
                refuse!("^IMAGE is {place}; records and bytes count from 1")
            }
            Some(byte) if part.contains('<') || byte == 1.0 => start = byte - 1.0,
            Some(record) => start = (record - 1.0) * label.require("", "RECORD_BYTES")?,
            None => match find_beside(label_path, part) {
                Some(found) => path = found,
                None => refuse!("the label's image `{part}` is not beside it; download it into the same folder"),
            },
        }
    }
    if path == label_path && start < 1.0 {
        refuse!("^IMAGE points at the label itself; correct it or RECORD_BYTES");
    }
    Ok((path, start as u64))
}

fn placement(label: &Label, size: [usize; 2]) -> Result<Placement> {
    let Some(kind) = label.text(MAP, "MAP_PROJECTION_TYPE") else {
        refuse!("the label has no map projection; give --dem-spacing, and --dem-center to place it")
    };
    if let Some(target) = label.text("", "TARGET_NAME").filter(|target| target != "MOON") {
        refuse!("this is a model of {target}, not the Moon; to use its shape anyway, give --dem-spacing");
    }
    let radius = lunar_radius(label.length(MAP, "A_AXIS_RADIUS")?.unwrap_or(RADIUS))?;
    if label.text(MAP, "POSITIVE_LONGITUDE_DIRECTION").as_deref() == Some("WEST")
        || label.number(MAP, "MAP_PROJECTION_ROTATION")?.is_some_and(|turn| turn != 0.0)
    {
        refuse!("rotated maps and longitudes counted west are not supported; convert the file with gdalwarp");
    }
    let step = match label.length(MAP, "MAP_SCALE")? {
        Some(metres) => metres / radius,
        None => 1_f64.to_radians() / label.require(MAP, "MAP_RESOLUTION")?,
    };
    let [column, row] =
        [label.require(MAP, "SAMPLE_PROJECTION_OFFSET")?, label.require(MAP, "LINE_PROJECTION_OFFSET")?];
    let to_map = DAffine2::from_cols_array(&[step, 0.0, 0.0, -step, -column * step, row * step]);
    let (latitude, longitude) =
        (label.number(MAP, "CENTER_LATITUDE")?.unwrap_or(0.0), label.require(MAP, "CENTER_LONGITUDE")?);
    match kind.as_str() {
        "POLAR STEREOGRAPHIC" | "STEREOGRAPHIC" => {
            Ok(Placement::new(Projection::Stereographic(Site::new(latitude, longitude)?), to_map))
        }
        "ORTHOGRAPHIC" => Ok(Placement::new(Projection::Orthographic(Site::new(latitude, longitude)?), to_map)),
        "SIMPLE CYLINDRICAL" | "EQUIRECTANGULAR" => {
            let by_offsets = Placement::equirectangular(
                to_map,
                DVec2::new(longitude, 0.0),
                if kind == "EQUIRECTANGULAR" { latitude } else { 0.0 },
            );
            // Missions differ in the offsets' sign and origin; where the stated bounds disagree, they win.
            let middle = |placement: &Placement| placement.direction(0.5 * size[0] as f64, 0.5 * size[1] as f64);
            Ok(by_bounds(label, size)?
                .filter(|bounded| middle(bounded).distance(middle(&by_offsets)) > (4.0 * step).max(2e-4))
                .unwrap_or(by_offsets))
        }
        _ => refuse!(
            "the {kind} projection is not supported; reproject it with `gdalwarp -t_srs '+proj=eqc +R=1737400'`"
        ),
    }
}

fn by_bounds(label: &Label, size: [usize; 2]) -> Result<Option<Placement>> {
    let [west, north, east, south] =
        ["WESTERNMOST_LONGITUDE", "MAXIMUM_LATITUDE", "EASTERNMOST_LONGITUDE", "MINIMUM_LATITUDE"]
            .map(|key| label.number(MAP, key));
    let (Some(west), Some(north), Some(east), Some(south)) = (west?, north?, east?, south?) else { return Ok(None) };
    Ok(Some(Placement::bounded(
        size,
        DVec2::new(west, north),
        DVec2::new(if east > west { east } else { east + 360.0 }, south),
    )))
}
