//! One open elevation file: its header is read, and its samples are checked and given overviews.

use super::header::Header;
use super::projection::Placement;
use super::pyramid::Pyramid;
use crate::world::{ElevationFile, World};
use crate::{Result, Site, refuse};

/// No lunar height is further from the sphere.
const MOST_RELIEF: f64 = 25_000.0;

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
    pub(super) info: ElevationInfo,
    pub(super) placement: Placement,
    pub(super) pyramid: Pyramid,
}

impl ElevationModel {
    /// Reads the header, and passes once over the samples to check them and build overviews.
    pub fn open(source: &ElevationFile) -> Result<Self> {
        let model = Self::open_even_if_empty(source)?;
        if model.is_empty() {
            refuse!(
                "{}: every sample is marked as missing; check --dem-band and --dem-nodata",
                source.file.display()
            );
        }
        Ok(model)
    }

    /// Opens the files that have any data. One tile of a set may well have none, but not all of them.
    pub(super) fn open_all(sources: &[ElevationFile]) -> Result<Vec<Self>> {
        let mut models = sources
            .iter()
            .map(Self::open_even_if_empty)
            .collect::<Result<Vec<_>>>()?;
        models.retain(|model| !model.is_empty());
        match sources.first() {
            Some(first) if models.is_empty() => Ok(vec![Self::open(first)?]),
            _ => Ok(models),
        }
    }

    fn is_empty(&self) -> bool {
        self.info.min > self.info.max
    }

    fn open_even_if_empty(source: &ElevationFile) -> Result<Self> {
        World::default()
            .with_models(vec![source.clone()])
            .validate()?;
        Self::read(source).map_err(|error| error.within(&source.file))
    }

    fn read(source: &ElevationFile) -> Result<Self> {
        let Header {
            format,
            storage,
            placement,
            unit_known,
        } = Header::read(source)?;
        let [width, height] = storage.size;
        let pyramid = Pyramid::scan(storage, placement.wraps)?;
        let centre =
            Site::beneath(placement.direction(0.5 * (width - 1) as f64, 0.5 * (height - 1) as f64));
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
        let model = Self {
            info,
            placement,
            pyramid,
        };
        if !model.is_empty() {
            check_heights(&model, unit_known)?;
        }
        Ok(model)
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

/// Refuses heights that are more likely a misreading than the Moon.
fn check_heights(model: &ElevationModel, unit_known: bool) -> Result<()> {
    let &ElevationInfo { min, max, .. } = model.info();
    if min == -9999.0 || min < -MOST_RELIEF || max > MOST_RELIEF {
        let odd = if max > MOST_RELIEF { max } else { min };
        refuse!(
            "holds a height of {odd} m, which the Moon does not have; if it marks missing data give --dem-nodata with the stored value, if the unit is wrong give --dem-unit in metres, and if the values are unsigned codes give --dem-range"
        );
    }
    let radius_in_km = min > 1725.0 && max < 1750.0;
    let height_in_km = min > -12.0 && max < 12.0 && model.extent() > 20_000.0;
    if !unit_known && (radius_in_km || height_in_km) {
        refuse!(
            "values from {min} to {max} may be kilometres, and the file does not say; give --dem-unit 1000 for kilometres or --dem-unit 1 for metres"
        );
    }
    Ok(())
}
