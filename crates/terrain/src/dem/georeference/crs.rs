//! A coordinate reference system, and the placement of a grid in it.

use crate::dem::ellipsoid::Ellipsoid;
use crate::dem::projection::{Placement, Projection};
use crate::dem::text::{excerpt, simplified};
use crate::{RADIUS, Result, Site, refuse};
use glam::{DAffine2, DVec2};
use std::ops::Range;

const LUNAR_RADII: Range<f64> = 1.73e6..1.745e6;
const TERRESTRIAL_RADII: Range<f64> = 6.3e6..6.4e6;
/// Radii that differ by fewer metres than this differ only by rounding.
const SAME_RADIUS: f64 = 1e-3;
/// A map about a higher latitude than this is best reprojected about the pole.
const POLAR_LATITUDE: f64 = 60.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Method {
    /// The coordinates are longitude and latitude.
    Geographic,
    Equirectangular,
    /// The latitude is that of true scale, and its sign picks the pole.
    PolarStereographic,
    Stereographic,
    /// The same as `Stereographic` on a sphere, but not on an ellipsoid.
    DoubleStereographic,
    Orthographic,
    /// One that must be reprojected, with its name.
    Other(String),
}

impl Method {
    /// From the name that well-known text or a planetary label gives it.
    pub fn named(name: &str) -> Self {
        match simplified(name).as_str() {
            "equirectangular" | "simplecylindrical" | "platecarree" => Self::Equirectangular,
            "stereographicnorthpole" | "stereographicsouthpole" => Self::PolarStereographic,
            "stereographic" => Self::Stereographic,
            "obliquestereographic" | "doublestereographic" => Self::DoubleStereographic,
            "orthographic" => Self::Orthographic,
            plain if plain.starts_with("equidistantcylindrical") => Self::Equirectangular,
            plain if plain.starts_with("polarstereographic") => Self::PolarStereographic,
            _ => Self::Other(excerpt(name)),
        }
    }
}

/// Angles are degrees and radii metres.
#[derive(Clone, Debug)]
pub struct Crs {
    pub method: Method,
    pub equatorial_radius: f64,
    pub polar_radius: f64,
    /// The radius of the sphere on which the map is drawn, if that is not the body's own figure.
    pub map_radius: Option<f64>,
    pub latitude: f64,
    pub longitude: f64,
    /// Where an equirectangular map is true to scale.
    pub standard_parallel: f64,
    pub scale: f64,
    /// The map coordinates of the projection's origin.
    pub false_origin: DVec2,
    /// Metres in one unit of the map coordinates, or degrees if they are geographic.
    pub unit: f64,
}

impl Crs {
    /// A map in metres about 0°N 0°E.
    pub fn new(method: Method, equatorial_radius: f64, polar_radius: f64) -> Self {
        Self {
            method,
            equatorial_radius,
            polar_radius,
            map_radius: None,
            latitude: 0.0,
            longitude: 0.0,
            standard_parallel: 0.0,
            scale: 1.0,
            false_origin: DVec2::ZERO,
            unit: 1.0,
        }
    }

    /// The polar stereographic map of our sphere, with longitude 0 along its vertical axis.
    pub fn polar(pole_latitude: f64) -> Self {
        Self {
            latitude: pole_latitude,
            ..Self::new(Method::PolarStereographic, RADIUS, RADIUS)
        }
    }

    /// Picks the map's sphere as GDAL does for PDS and ISIS labels, where only a polar map with
    /// planetographic latitudes is drawn on the ellipsoid.
    pub fn with_planetary_sphere(self, is_planetographic: bool) -> Self {
        let map_radius = match self.method {
            Method::PolarStereographic if is_planetographic => None,
            Method::PolarStereographic => Some(self.polar_radius),
            _ => Some(self.equatorial_radius),
        };
        Self { map_radius, ..self }
    }

    /// The radius by which map coordinates are divided.
    pub fn radius(&self) -> f64 {
        self.map_radius.unwrap_or(self.equatorial_radius)
    }

    fn is_sphere(&self) -> bool {
        (self.equatorial_radius - self.polar_radius).abs() < SAME_RADIUS
    }

    fn ellipsoid(&self) -> Option<Ellipsoid> {
        let is_on_ellipsoid = self.map_radius.is_none() && !self.is_sphere();
        is_on_ellipsoid.then(|| Ellipsoid::new(self.equatorial_radius, self.polar_radius))
    }

    /// Metres by which the sphere that heights are measured from lies above ours.
    ///
    /// An ellipsoid only shapes the map: lunar heights are measured from a sphere.
    pub fn datum_height(&self) -> f64 {
        let height = self.equatorial_radius - RADIUS;
        let is_lunar_sphere = self.is_sphere() && LUNAR_RADII.contains(&self.equatorial_radius);
        if is_lunar_sphere && height.abs() > SAME_RADIUS {
            height
        } else {
            0.0
        }
    }

    /// Refuses a body that is not the Moon.
    fn check_body(&self) -> Result<()> {
        for radius in [self.equatorial_radius, self.polar_radius] {
            if TERRESTRIAL_RADII.contains(&radius) {
                refuse!(
                    "this is a model of the Earth (radius {radius} m); to use its shape anyway, give --dem-spacing"
                );
            }
            if !LUNAR_RADII.contains(&radius) {
                refuse!(
                    "the body's radius is {radius} m, not the Moon's 1737400 m; to use its shape anyway, give --dem-spacing"
                );
            }
        }
        if self.polar_radius > self.equatorial_radius + SAME_RADIUS {
            refuse!(
                "the body's polar radius is greater than its equatorial one; correct them, or give --dem-spacing"
            );
        }
        Ok(())
    }

    /// The placement of `grid`, or `None` if the map must be reprojected first.
    pub fn placement(&self, grid: DAffine2) -> Result<Option<Placement>> {
        self.check_body()?;
        if self.method == Method::Geographic {
            let from_meridian =
                DAffine2::from_translation(DVec2::new(self.longitude.to_radians(), 0.0));
            let to_plane = from_meridian * scaled(self.unit.to_radians(), grid);
            return Ok(Some(Placement::new(Projection::Cylindrical, to_plane)));
        }
        let to_map = scaled(
            self.unit / self.radius(),
            DAffine2::from_translation(-self.false_origin) * grid,
        );
        Ok(Some(match (&self.method, self.ellipsoid()) {
            (Method::Equirectangular, _) => Placement::equirectangular(
                to_map,
                DVec2::new(self.longitude, self.latitude),
                self.standard_parallel,
            ),
            (Method::Orthographic, None) => {
                Placement::new(Projection::Orthographic(self.origin()?), to_map)
            }
            (Method::Orthographic, Some(ellipsoid)) => Placement::new(
                Projection::EllipsoidOrthographic(self.origin()?, ellipsoid),
                to_map,
            ),
            (Method::PolarStereographic | Method::Stereographic, _)
            | (Method::DoubleStereographic, None) => self.stereographic(to_map)?,
            _ => return Ok(None),
        }))
    }

    fn origin(&self) -> Result<Site> {
        Site::new(self.latitude, self.longitude)
    }

    fn stereographic(&self, to_map: DAffine2) -> Result<Placement> {
        let mut centre = self.origin()?;
        let mut scale = self.scale;
        if let Some(ellipsoid) = self.ellipsoid() {
            let latitude = self.latitude.to_radians();
            centre = Site::unchecked(
                ellipsoid.conformal_latitude(latitude).to_degrees(),
                self.longitude,
            );
            scale *= ellipsoid.conformal_radius(latitude);
        }
        if self.method == Method::PolarStereographic {
            scale = scale * 0.5 * (1.0 + libm::sin(centre.latitude().abs().to_radians()));
            centre = Site::unchecked(90_f64.copysign(self.latitude), self.longitude);
        }
        let projection = match self.ellipsoid() {
            Some(ellipsoid) => Projection::EllipsoidStereographic(centre, ellipsoid),
            None => Projection::Stereographic(centre),
        };
        Ok(Placement::new(projection, scaled(1.0 / scale, to_map)))
    }

    /// A PROJ string for a map that can be read, and whose heights have the same datum.
    pub fn readable_equivalent(&self) -> String {
        let radius = RADIUS + self.datum_height();
        if self.latitude.abs() > POLAR_LATITUDE {
            format!(
                "+proj=stere +lat_0={} +R={radius}",
                90_f64.copysign(self.latitude)
            )
        } else {
            format!("+proj=eqc +lon_0={} +R={radius}", self.longitude)
        }
    }
}

/// The polar radius of an ellipsoid. An inverse flattening of zero stands for a sphere.
pub fn polar_radius(equatorial_radius: f64, inverse_flattening: f64) -> f64 {
    if inverse_flattening == 0.0 {
        equatorial_radius
    } else {
        equatorial_radius * (1.0 - 1.0 / inverse_flattening)
    }
}

fn scaled(factor: f64, map: DAffine2) -> DAffine2 {
    DAffine2::from_scale(DVec2::splat(factor)) * map
}
