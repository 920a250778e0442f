//! Where the Sun and the Earth stand on a date.
//!
//! ```
//! use lowgate_terrain::sky::Sky;
//!
//! let sky = Sky::at("1969-07-20T20:17:40Z".parse()?);
//! let angles = sky.seen_from(&"apollo11".parse()?);
//! assert!((angles.sun_elevation - 10.7).abs() < 0.1);
//! # Ok::<(), lowgate_terrain::Error>(())
//! ```

mod date;
mod series;

pub use date::Date;

use crate::{RADIUS, Site};
use glam::{DQuat, DVec3};

/// The mean distance from the Moon's centre to the Earth's, in metres.
pub const EARTH_DISTANCE: f64 = 384_400e3;

/// The search for a sunrise takes steps of this many seconds, in which the Sun moves half a degree.
const SEARCH_STEP: i64 = 3600;
/// It takes this many at most, which is over a year. Even a pole has a sunrise in that time.
const SEARCH_STEPS: i64 = 400 * 24;
/// A sunrise is found to this many seconds.
const SUNRISE_PRECISION: i64 = 60;

/// The Sun and the Earth at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sky {
    /// The Moon-fixed unit vector to the Sun.
    pub sun: DVec3,
    /// The Moon-fixed position of the Earth's centre, which is always [`EARTH_DISTANCE`] away.
    pub earth: DVec3,
    /// Turns a star's direction into Moon-fixed axes, from those of the equator and equinox of J2000.
    pub star_rotation: DQuat,
    /// Turns the Earth's own axes into Moon-fixed ones. Its x is through 0°N 0°E, and its z is north.
    pub earth_rotation: DQuat,
}

/// The sky from one site. Azimuths are degrees clockwise from north, and elevations are degrees
/// above a level horizon.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Angles {
    /// The Sun's azimuth.
    pub sun_azimuth: f64,
    /// The Sun's elevation.
    pub sun_elevation: f64,
    /// The Earth's azimuth.
    pub earth_azimuth: f64,
    /// The Earth's elevation.
    pub earth_elevation: f64,
    /// The share of the Earth's disc that is sunlit: 0 when it is new, and 1 when it is full.
    pub earth_lit: f64,
}

impl Sky {
    /// The sky on `date`. The Sun is good to about 0.06°, and the Earth to about 0.15°.
    pub fn at(date: Date) -> Self {
        let series::Directions { sun, earth } = series::directions(date.days_from_j2000());
        let rotations = series::rotations(date.days_from_j2000());
        Self {
            sun,
            earth: earth * EARTH_DISTANCE,
            star_rotation: rotations.stars,
            earth_rotation: rotations.earth,
        }
    }

    /// Where the Sun and the Earth stand for someone at `site`.
    pub fn seen_from(&self, site: &Site) -> Angles {
        let to_earth = (self.earth - site.up() * RADIUS).normalize();
        let (sun_azimuth, sun_elevation) = site.bearing(self.sun);
        let (earth_azimuth, earth_elevation) = site.bearing(to_earth);
        Angles {
            sun_azimuth,
            sun_elevation,
            earth_azimuth,
            earth_elevation,
            earth_lit: 0.5 - 0.5 * self.sun.dot(to_earth),
        }
    }

    /// Whether the middle of the Sun is below a level horizon at `site`.
    pub fn is_night_at(&self, site: &Site) -> bool {
        self.sun.dot(site.up()) < 0.0
    }
}

/// When the Sun next rises over a level horizon at `site`, to the minute. There is no answer if
/// that is after [`Date::LAST`].
pub fn next_sunrise(site: &Site, after: Date) -> Option<Date> {
    let is_night = |date: &Date| Sky::at(*date).is_night_at(site);
    let hours = (0..SEARCH_STEPS).map(|step| after.plus_seconds(step * SEARCH_STEP));
    let first_light = hours
        .skip_while(|date| !is_night(date))
        .find(|date| !is_night(date))?;
    let last_dark = first_light.plus_seconds(-SEARCH_STEP);
    let mut minutes = (1..=SEARCH_STEP / SUNRISE_PRECISION)
        .map(|minute| last_dark.plus_seconds(minute * SUNRISE_PRECISION));
    minutes.find(|date| !is_night(date))
}

/// If it is night at `site` on `date`, a sentence that says so and tells when the Sun next rises.
pub fn night_warning(site: &Site, date: Date) -> Option<String> {
    let sky = Sky::at(date);
    if !sky.is_night_at(site) {
        return None;
    }
    let place = format!("{:.3},{:.3}", site.latitude(), site.longitude());
    let depth = -sky.seen_from(site).sun_elevation;
    let night = format!("it is night at {place} on {date}, with the Sun {depth:.1}° down");
    Some(match next_sunrise(site, date) {
        Some(sunrise) => format!("{night}; it next rises there on {sunrise}"),
        None => night,
    })
}
