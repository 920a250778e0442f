//! Places on the sphere.
//!
//! A [`Site`] keeps its east, north and up as Moon-fixed vectors. Its map is the orthographic
//! projection onto the plane that touches the sphere there, so using it needs no trigonometry.

pub(crate) mod notation;

use crate::{Error, Result, refuse};
use glam::{DMat3, DVec3};
use serde::{Deserialize, Serialize};

/// Mean radius of the Moon in metres (NSSDC). Heights are measured from this sphere.
pub const RADIUS: f64 = 1_737_400.0;

/// The Moon's gravitational parameter in m³/s² (Luminary 099).
pub const GM: f64 = 4.902_778e12;

/// The latitude and longitude of Apollo 11.
pub(crate) const DEFAULT_SITE: [f64; 2] = [0.674, 23.473];

/// A latitude and longitude, with its east, north and up.
///
/// Parses from the name of any of the [`places`](crate::places), such as `"Tycho"` or the default,
/// `"apollo11"`. Also parses from a latitude and a longitude: `"-8.97,15.5"`, `"8.97°S 15.5°E"` or
/// `"8°58′12″S, 15°30′E"`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SiteAsWritten", into = "[f64; 2]")]
pub struct Site {
    latitude: f64,
    longitude: f64,
    axes: DMat3,
}

impl Site {
    /// Degrees north and east. Longitude may be given as 0–360 or ±180.
    pub fn new(latitude: f64, longitude: f64) -> Result<Self> {
        if !(-90.0..=90.0).contains(&latitude) {
            refuse!("latitude {latitude} is not between -90 and 90; give the latitude first");
        }
        if !(-360.0..=360.0).contains(&longitude) {
            refuse!("longitude {longitude} is not between -360 and 360");
        }
        Ok(Self::unchecked(latitude, longitude))
    }

    pub(crate) fn unchecked(latitude: f64, longitude: f64) -> Self {
        let turns = if longitude.abs() > 180.0 {
            (longitude / 360.0).round()
        } else {
            0.0
        };
        let longitude = longitude - 360.0 * turns;
        let (sin_lat, cos_lat) = libm::sincos(latitude.to_radians());
        let (sin_lon, cos_lon) = libm::sincos(longitude.to_radians());
        let east = DVec3::new(-sin_lon, cos_lon, 0.0);
        let north = DVec3::new(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat);
        let up = DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat);
        let axes = DMat3::from_cols(east, north, up);
        Self {
            latitude,
            longitude,
            axes,
        }
    }

    /// The site beneath a Moon-fixed position.
    pub fn beneath(position: DVec3) -> Self {
        let (latitude, longitude) = latitude_longitude(position);
        Self::unchecked(latitude.to_degrees(), longitude.to_degrees())
    }

    /// Degrees north.
    pub fn latitude(&self) -> f64 {
        self.latitude
    }

    /// Degrees east, within ±180.
    pub fn longitude(&self) -> f64 {
        self.longitude
    }

    /// The unit vector east.
    pub fn east(&self) -> DVec3 {
        self.axes.x_axis
    }

    /// The unit vector north.
    pub fn north(&self) -> DVec3 {
        self.axes.y_axis
    }

    /// The unit vector up, which is also the site's direction from the Moon's centre.
    pub fn up(&self) -> DVec3 {
        self.axes.z_axis
    }

    /// Turns east-north-up vectors into Moon-fixed ones.
    pub fn axes(&self) -> DMat3 {
        self.axes
    }

    /// The direction of the point `east` and `north` metres away on this site's orthographic map.
    #[inline(always)]
    pub fn direction(&self, east: f64, north: f64) -> DVec3 {
        let x = east * (1.0 / RADIUS);
        let y = north * (1.0 / RADIUS);
        let z = (1.0 - x * x - y * y).abs().sqrt();
        self.east() * x + self.north() * y + self.up() * z
    }

    /// East and north of a unit `direction` on this site's map: the inverse of [`Self::direction`].
    #[inline(always)]
    pub fn offset(&self, direction: DVec3) -> [f64; 2] {
        [
            direction.dot(self.east()) * RADIUS,
            direction.dot(self.north()) * RADIUS,
        ]
    }

    /// The unit vector at `azimuth` degrees clockwise from north and `elevation` above level.
    pub fn toward(&self, azimuth: f64, elevation: f64) -> DVec3 {
        let (sin_az, cos_az) = libm::sincos(azimuth.to_radians());
        let (sin_el, cos_el) = libm::sincos(elevation.to_radians());
        self.axes * DVec3::new(sin_az * cos_el, cos_az * cos_el, sin_el)
    }

    /// Azimuth and elevation of `vector`: the inverse of [`Self::toward`].
    pub fn bearing(&self, vector: DVec3) -> (f64, f64) {
        let local = self.axes.transpose() * vector;
        // With north as x and east as y, longitude runs clockwise from north, as azimuth does.
        let north_east_up = DVec3::new(local.y, local.x, local.z);
        let (elevation, azimuth) = latitude_longitude(north_east_up);
        let azimuth = azimuth.to_degrees().rem_euclid(360.0);
        (azimuth, elevation.to_degrees())
    }
}

/// The latitude and longitude of a Moon-fixed position, in radians.
pub(crate) fn latitude_longitude(position: DVec3) -> (f64, f64) {
    let DVec3 { x, y, z } = position;
    let from_axis = (x * x + y * y).sqrt();
    let latitude = libm::atan2(z, from_axis);
    let longitude = libm::atan2(y, x);
    (latitude, longitude)
}

impl Default for Site {
    fn default() -> Self {
        let [latitude, longitude] = DEFAULT_SITE;
        Self::unchecked(latitude, longitude)
    }
}

impl std::fmt::Display for Site {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{},{}", self.latitude, self.longitude)
    }
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a site is a name in quotes, or needs 2 numbers: [latitude, longitude], with decimal points"
)]
enum SiteAsWritten {
    Pair([f64; 2]),
    Name(String),
}

impl TryFrom<SiteAsWritten> for Site {
    type Error = Error;

    fn try_from(written: SiteAsWritten) -> Result<Self> {
        match written {
            SiteAsWritten::Pair([latitude, longitude]) => Self::new(latitude, longitude),
            SiteAsWritten::Name(name) => name.parse(),
        }
    }
}

impl From<Site> for [f64; 2] {
    fn from(site: Site) -> Self {
        [site.latitude, site.longitude]
    }
}
