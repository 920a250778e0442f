//! Real elevation models, read by window and laid over the generated ground.
//!
//! Each format's header becomes a [`Header`]: where the samples are stored, how they turn into
//! heights, and where they lie. Everything after that is shared.

mod cache;
mod geokeys;
mod geotiff;
mod label;
mod maria;
mod mosaic;
mod pds;
mod plain;
mod projection;
mod pyramid;
mod sidecar;
mod stack;
mod storage;
mod values;

pub(crate) use sidecar::Sidecar;
pub(crate) use stack::Stack;

use crate::world::ElevationFile;
use crate::{Error, Result, Site, refuse};
use projection::Placement;
use pyramid::Pyramid;
use std::io::Read;
use storage::Storage;

/// No lunar height is further from the sphere.
const MOST_RELIEF: f64 = 25_000.0;

struct Header {
    format: String,
    storage: Storage,
    placement: Placement,
    /// Whether the file says what unit its heights are in.
    unit_known: bool,
}

/// What was understood of an elevation file.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct ElevationInfo {
    /// The container and its layout.
    pub format: String,
    /// The map projection.
    pub projection: String,
    /// Columns.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Metres between rows.
    pub spacing: f64,
    /// Lowest height above the sphere.
    pub min: f64,
    /// Highest height above the sphere.
    pub max: f64,
    /// Latitude of the middle.
    pub center_lat: f64,
    /// Longitude of the middle.
    pub center_lon: f64,
    /// Samples with no data.
    pub missing: u64,
    /// Whether it covers the whole Moon.
    pub global: bool,
}

/// An open elevation file.
pub struct ElevationModel {
    info: ElevationInfo,
    placement: Placement,
    pyramid: Pyramid,
}

impl ElevationModel {
    /// Reads the header, and passes once over the samples to check them and build overviews.
    pub fn open(source: &ElevationFile) -> Result<Self> {
        crate::World::default().with_models(vec![source.clone()]).validate()?;
        Self::read(source).map_err(|error| error.within(&source.file))
    }

    fn read(source: &ElevationFile) -> Result<Self> {
        let Header { format, mut storage, placement, mut unit_known } = read_header(source)?;
        if let Some(unit) = source.unit {
            (storage.values.unit, unit_known) = (unit, true);
        }
        storage.values.nodata.extend(source.nodata);
        storage.check()?;
        let [width, height] = storage.size;
        let placement = placement.checked(storage.size)?;
        let pyramid = Pyramid::scan(storage, placement.wraps)?;
        let centre = Site::beneath(placement.direction(0.5 * (width - 1) as f64, 0.5 * (height - 1) as f64));
        let info = ElevationInfo {
            format,
            projection: placement.describe(),
            width,
            height,
            spacing: placement.spacing(),
            min: pyramid.range.0,
            max: pyramid.range.1,
            center_lat: centre.latitude(),
            center_lon: centre.longitude(),
            missing: pyramid.missing,
            global: placement.global,
        };
        check_heights(&info, unit_known)?;
        Ok(Self { info, placement, pyramid })
    }

    /// What the file holds.
    pub fn info(&self) -> &ElevationInfo {
        &self.info
    }

    /// Heights of a rectangle as stored, row by row; NaN where missing or outside the file.
    pub fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        self.pyramid.storage.window(first, size)
    }

    /// The unit direction of a sample's centre.
    pub fn direction(&self, column: f64, row: f64) -> glam::DVec3 {
        self.placement.direction(column, row)
    }

    pub(crate) fn centre(&self) -> Site {
        Site::unchecked(self.info.center_lat, self.info.center_lon)
    }

    /// The longer side, in metres.
    pub(crate) fn extent(&self) -> f64 {
        self.info.width.max(self.info.height) as f64 * self.info.spacing
    }
}

fn read_header(source: &ElevationFile) -> Result<Header> {
    let mut start = Vec::new();
    std::fs::File::open(&source.file)
        .and_then(|file| file.take(512).read_to_end(&mut start))
        .map_err(Error::file(&source.file))?;
    let extension = source.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match &start[..] {
        [] => refuse!("the file is empty; download it again"),
        _ if extension == "r16" => plain::r16(source),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => geotiff::header(source),
        [0x89, b'P', b'N', b'G', ..] => plain::png(source),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => plain::npy(source, &start),
        _ if extension == "lbl" || String::from_utf8_lossy(&start).contains("PDS_VERSION_ID") => {
            pds::header(source, &source.file)
        }
        _ => match pds::find_beside(&source.file, &source.file.with_extension("lbl").to_string_lossy()) {
            Some(label) => pds::header(source, &label),
            None if extension == "img" => refuse!("this image has no label of its own; put its .lbl file beside it"),
            None => refuse!("not a GeoTIFF, PDS3, PNG, .npy or .r16 file; convert it with `gdal_translate -of GTiff`"),
        },
    }
}

/// Refuses heights that are more likely a misreading than the Moon.
fn check_heights(info: &ElevationInfo, unit_known: bool) -> Result<()> {
    let &ElevationInfo { min, max, .. } = info;
    let extent = info.width.max(info.height) as f64 * info.spacing;
    if min > max {
        refuse!("every sample is marked as missing; check --dem-band and --dem-nodata");
    }
    if min == -9999.0 || min < -MOST_RELIEF || max > MOST_RELIEF {
        let odd = if max > MOST_RELIEF { max } else { min };
        refuse!(
            "holds a height of {odd} m, which the Moon does not have; if it marks missing data give --dem-nodata with the stored value, and if the unit is wrong give --dem-unit in metres"
        );
    }
    let radius_in_km = min > 1725.0 && max < 1750.0;
    let height_in_km = min > -12.0 && max < 12.0 && extent > 20_000.0;
    if !unit_known && (radius_in_km || height_in_km) {
        refuse!(
            "values from {min} to {max} may be kilometres, and the file does not say; give --dem-unit 1000 for kilometres or --dem-unit 1 for metres"
        );
    }
    Ok(())
}
