//! The map projection of a PDS3 label.
//!
//! A label places its image twice: by the offsets of the projection's origin, and by bounding
//! latitudes and longitudes. Missions differ in the offsets' sign, and cropping tools leave the
//! parent's bounds behind. So the bounds of a cylindrical map overrule its offsets only if they fit
//! the image's size and scale. Bounds that do not fit still tell which sign the offsets have.

use crate::dem::formats::label::{ANYWHERE, Label};
use crate::dem::georeference::{Crs, Georeference, Method};
use crate::dem::text::excerpt;
use crate::dem::units::KILOMETRE;
use crate::{RADIUS, Result, refuse};
use glam::{DAffine2, DVec2};
use std::f64::consts::PI;

const MAP: &str = "IMAGE_MAP_PROJECTION";

/// The samples by which bounds may miss the image's size and still be its own.
const FIT_SAMPLES: f64 = 2.0;
/// The share of the image's size that a rounded scale adds to that.
const FIT_SHARE: f64 = 1e-4;
/// Offsets agree with the bounds if they are within this many samples, or within `AGREEMENT_DEGREES`.
const AGREEMENT_SAMPLES: f64 = 4.0;
/// Labels may round their bounds to hundredths of a degree.
const AGREEMENT_DEGREES: f64 = 0.0115;

pub fn georeference(label: &Label, size: [usize; 2]) -> Georeference {
    read(label, size).unwrap_or_else(|error| Georeference {
        grid: None,
        crs: Some(Err(error)),
    })
}

fn read(label: &Label, size: [usize; 2]) -> Result<Georeference> {
    let Some(name) = label.text(MAP, "MAP_PROJECTION_TYPE") else {
        return Ok(Georeference::default());
    };
    let mut crs = crs(label, &name)?;
    // The map's coordinates are kept in radii, in which a scale of samples to the degree is exact too.
    crs.unit = crs.radius();
    let step = match label.length(MAP, "MAP_SCALE", KILOMETRE)? {
        Some(metres) => metres / crs.radius(),
        None => 1_f64.to_radians() / label.require(MAP, "MAP_RESOLUTION")?,
    };
    let origin = DVec2::new(
        label.require(MAP, "SAMPLE_PROJECTION_OFFSET")?,
        label.require(MAP, "LINE_PROJECTION_OFFSET")?,
    );
    let map = Map {
        crs,
        step,
        origin,
        size: DVec2::from(size.map(|side| side as f64)),
    };
    if map.crs.method == Method::Equirectangular
        && let Some(bounds) = Bounds::read(label)?
    {
        return Ok(map.reconciled_with(&bounds));
    }
    Ok(map.by_offsets())
}

fn crs(label: &Label, name: &str) -> Result<Crs> {
    if let Some(target) = label
        .text(ANYWHERE, "TARGET_NAME")
        .filter(|target| target != "MOON")
    {
        refuse!(
            "this is a model of {}, not the Moon; to use its shape anyway, give --dem-spacing",
            excerpt(&target)
        );
    }
    let counts_west = label.text(MAP, "POSITIVE_LONGITUDE_DIRECTION").as_deref() == Some("WEST");
    let is_rotated = label
        .number(MAP, "MAP_PROJECTION_ROTATION")?
        .is_some_and(|turn| turn != 0.0);
    if counts_west || is_rotated {
        refuse!(
            "a MAP_PROJECTION_ROTATION and longitudes counted west are not supported; place it with --dem-spacing and --dem-center"
        );
    }
    let equatorial_radius = label
        .length(MAP, "A_AXIS_RADIUS", KILOMETRE)?
        .unwrap_or(RADIUS);
    let polar_radius = label
        .length(MAP, "C_AXIS_RADIUS", KILOMETRE)?
        .unwrap_or(equatorial_radius);
    let mut crs = Crs::new(Method::named(name), equatorial_radius, polar_radius);
    crs.longitude = label.require(MAP, "CENTER_LONGITUDE")?;
    let latitude = label.number(MAP, "CENTER_LATITUDE")?.unwrap_or(0.0);
    match name {
        "SIMPLE CYLINDRICAL" => {}
        _ if crs.method == Method::Equirectangular => crs.standard_parallel = latitude,
        _ => crs.latitude = latitude,
    }
    let is_planetographic =
        label.text(MAP, "COORDINATE_SYSTEM_NAME").as_deref() != Some("PLANETOCENTRIC");
    Ok(crs.with_planetary_sphere(is_planetographic))
}

/// Longitudes and latitudes in degrees.
struct Bounds {
    north_west: DVec2,
    south_east: DVec2,
}

impl Bounds {
    fn read(label: &Label) -> Result<Option<Self>> {
        let Some(west) = label.number(MAP, "WESTERNMOST_LONGITUDE")? else {
            return Ok(None);
        };
        let Some(east) = label.number(MAP, "EASTERNMOST_LONGITUDE")? else {
            return Ok(None);
        };
        let Some(north) = label.number(MAP, "MAXIMUM_LATITUDE")? else {
            return Ok(None);
        };
        let Some(south) = label.number(MAP, "MINIMUM_LATITUDE")? else {
            return Ok(None);
        };
        let east = if east > west { east } else { east + 360.0 };
        Ok(Some(Self {
            north_west: DVec2::new(west, north),
            south_east: DVec2::new(east, south),
        }))
    }

    fn span(&self) -> DVec2 {
        (self.south_east - self.north_west).abs()
    }

    /// The degrees of longitude and of latitude between `place` and the middle.
    fn distance_from_middle(&self, place: DVec2) -> DVec2 {
        let apart = place - self.north_west.midpoint(self.south_east);
        let turns = (apart.x / 360.0).round();
        DVec2::new(apart.x - 360.0 * turns, apart.y).abs()
    }
}

struct Map {
    crs: Crs,
    /// Radii between samples.
    step: f64,
    /// The column and row of the projection's origin.
    origin: DVec2,
    size: DVec2,
}

impl Map {
    fn by_offsets(self) -> Georeference {
        let Self {
            crs, step, origin, ..
        } = self;
        let grid =
            DAffine2::from_cols_array(&[step, 0.0, 0.0, -step, -origin.x * step, origin.y * step]);
        Georeference {
            grid: Some(grid),
            crs: Some(Ok(crs)),
        }
    }

    /// Degrees between the columns and between the rows of a cylindrical map.
    fn step_in_degrees(&self) -> DVec2 {
        let stretch = 1.0 / libm::cos(self.crs.standard_parallel.to_radians());
        DVec2::new(stretch, 1.0) * self.step.to_degrees()
    }

    /// The longitude and latitude of the image's middle, if the projection's origin is at `origin`.
    fn middle(&self, origin: DVec2) -> DVec2 {
        let from_origin = (0.5 * (self.size - 1.0) - origin) * self.step_in_degrees();
        DVec2::new(self.crs.longitude + from_origin.x, -from_origin.y)
    }

    fn reconciled_with(mut self, bounds: &Bounds) -> Georeference {
        let step = self.step_in_degrees();
        let samples_short = self.size - bounds.span() / step;
        let bounds_fit = samples_short
            .abs()
            .cmplt(FIT_SAMPLES + FIT_SHARE * self.size)
            .all();
        // Some missions give the centres of the outer samples as the bounds.
        let are_centres = samples_short.cmpgt(DVec2::splat(0.5)).all();
        let distance = |origin: DVec2| bounds.distance_from_middle(self.middle(origin));
        let signs = [
            DVec2::ONE,
            DVec2::new(-1.0, 1.0),
            DVec2::new(1.0, -1.0),
            DVec2::NEG_ONE,
        ];
        let mut origins = signs.into_iter().map(|sign| sign * self.origin);
        let reach = if bounds_fit {
            0.25 * step
        } else {
            0.5 * bounds.span()
        };
        let tolerance = (AGREEMENT_SAMPLES * step).max(DVec2::splat(AGREEMENT_DEGREES));
        if bounds_fit && distance(self.origin).cmpgt(tolerance).any() {
            return self.by_bounds(bounds, are_centres);
        }
        self.origin = origins
            .find(|&origin| distance(origin).cmple(reach).all())
            .unwrap_or(self.origin);
        self.by_offsets()
    }

    fn by_bounds(self, bounds: &Bounds, are_centres: bool) -> Georeference {
        let steps = if are_centres {
            self.size - 1.0
        } else {
            self.size
        };
        let step = (bounds.south_east - bounds.north_west) / steps * (PI / 180.0);
        let to_first_centre = if are_centres { DVec2::ZERO } else { 0.5 * step };
        let first_centre = bounds.north_west * (PI / 180.0) + to_first_centre;
        let grid = DAffine2::from_scale_angle_translation(step, 0.0, first_centre);
        let crs = Crs {
            longitude: 0.0,
            standard_parallel: 0.0,
            ..self.crs
        };
        Georeference {
            grid: Some(grid),
            crs: Some(Ok(crs)),
        }
    }
}
