//! The directions of the Sun and the Earth from the Moon's centre.
//!
//! These are the largest terms of the series in Meeus, *Astronomical Algorithms*: chapter 47 for the
//! Moon's place among the stars, 25 for the Sun's, and 53 for the Moon's own axes. Angles are degrees.

use crate::Site;
use glam::{DMat3, DQuat, DVec3};

/// The tilt of the Moon's equator to the ecliptic.
const TILT: f64 = 1.54242;
/// The Moon's distance from the Earth, as a share of the Sun's.
const DISTANCE_RATIO: f64 = 0.00257;
/// The most by which the Sun's longitude from the Moon differs from its longitude from the Earth.
const SUN_PARALLAX: f64 = 0.147;

/// The tilt of the Earth's equator to the ecliptic.
const OBLIQUITY: f64 = 23.4393;
/// How far the equinox moves in a day.
const PRECESSION_RATE: f64 = 3.8247e-5;
/// The angle from the equinox to Greenwich at noon on 1 January 2000, and its growth in a day.
const SIDEREAL_ANGLE: f64 = 280.4606;
const SIDEREAL_RATE: f64 = 360.985_647_366;

/// A term is an amplitude, and the multiples of [`MeanAngles::arguments`] whose sum's sine it takes.
type Term = (f64, [i8; 4]);

const MOON_LONGITUDE: [Term; 13] = [
    (6.289, [0, 0, 1, 0]),
    (1.274, [2, 0, -1, 0]),
    (0.658, [2, 0, 0, 0]),
    (0.214, [0, 0, 2, 0]),
    (-0.185, [0, 1, 0, 0]),
    (-0.114, [0, 0, 0, 2]),
    (0.059, [2, 0, -2, 0]),
    (0.057, [2, -1, -1, 0]),
    (0.053, [2, 0, 1, 0]),
    (0.046, [2, -1, 0, 0]),
    (-0.041, [0, 1, -1, 0]),
    (-0.035, [1, 0, 0, 0]),
    (-0.030, [0, 1, 1, 0]),
];
const MOON_LATITUDE: [Term; 7] = [
    (5.128, [0, 0, 0, 1]),
    (0.281, [0, 0, 1, 1]),
    (0.278, [0, 0, 1, -1]),
    (0.173, [2, 0, 0, -1]),
    (0.055, [2, 0, -1, 1]),
    (0.046, [2, 0, -1, -1]),
    (0.033, [2, 0, 0, 1]),
];
const SUN_LONGITUDE: [Term; 2] = [(1.915, [0, 1, 0, 0]), (0.020, [0, 2, 0, 0])];

/// Moon-fixed unit vectors.
pub(super) struct Directions {
    pub sun: DVec3,
    pub earth: DVec3,
}

/// The angles that grow evenly with time.
struct MeanAngles {
    /// The Moon's ecliptic longitude.
    longitude: f64,
    /// The Moon's angle from the Sun.
    elongation: f64,
    /// The Earth's angle from its perihelion.
    sun_anomaly: f64,
    /// The Moon's angle from its perigee.
    moon_anomaly: f64,
    /// The Moon's angle from the ascending node of its orbit.
    from_node: f64,
}

impl MeanAngles {
    fn at(days: f64) -> Self {
        Self {
            longitude: 218.316 + 13.176_396_48 * days,
            elongation: 297.850 + 12.190_749_12 * days,
            sun_anomaly: 357.529 + 0.985_600_28 * days,
            moon_anomaly: 134.963 + 13.064_992_95 * days,
            from_node: 93.272 + 13.229_350_24 * days,
        }
    }

    fn arguments(&self) -> [f64; 4] {
        [
            self.elongation,
            self.sun_anomaly,
            self.moon_anomaly,
            self.from_node,
        ]
    }

    fn sum(&self, terms: &[Term]) -> f64 {
        let value = |&(amplitude, multiples): &Term| {
            let parts = multiples.into_iter().zip(self.arguments());
            let angle = parts.map(|(times, angle)| f64::from(times) * angle).sum();
            amplitude * sine(angle)
        };
        terms.iter().map(value).sum()
    }

    /// The Moon-fixed direction to a body that sees the Moon at this ecliptic longitude and latitude.
    fn direction_to_viewer(&self, longitude: f64, latitude: f64) -> DVec3 {
        let node = self.longitude - self.from_node;
        let along_ecliptic = Site::unchecked(latitude, longitude - node).up();
        let (sin_tilt, cos_tilt) = libm::sincos(TILT.to_radians());
        let across = along_ecliptic.y * cos_tilt - along_ecliptic.z * sin_tilt;
        let north = -along_ecliptic.y * sin_tilt - along_ecliptic.z * cos_tilt;
        let along_equator = libm::atan2(across, along_ecliptic.x).to_degrees();
        let beneath_latitude = libm::asin(north).to_degrees();
        Site::unchecked(beneath_latitude, along_equator - self.from_node).up()
    }
}

/// Rotations into Moon-fixed axes.
pub(super) struct Rotations {
    /// From the equator and equinox of J2000.
    pub stars: DQuat,
    /// From the Earth's own axes.
    pub earth: DQuat,
}

/// `days` count from noon on 1 January 2000.
pub(super) fn rotations(days: f64) -> Rotations {
    let mean = MeanAngles::at(days);
    let towards = |longitude: f64| mean.direction_to_viewer(longitude + 180.0, 0.0);
    let equinox = towards(0.0);
    let solstice = towards(90.0);
    let ecliptic_axes = DMat3::from_cols(equinox, solstice, equinox.cross(solstice));
    let from_ecliptic = DQuat::from_mat3(&ecliptic_axes);
    let to_ecliptic = DQuat::from_rotation_x(-OBLIQUITY.to_radians());
    let precession = DQuat::from_rotation_z((PRECESSION_RATE * days).to_radians());
    let spin = DQuat::from_rotation_z((SIDEREAL_ANGLE + SIDEREAL_RATE * days).to_radians());
    Rotations {
        stars: from_ecliptic * precession * to_ecliptic,
        earth: from_ecliptic * to_ecliptic * spin,
    }
}

fn sine(degrees: f64) -> f64 {
    libm::sin(degrees.to_radians())
}

/// `days` count from noon on 1 January 2000.
pub(super) fn directions(days: f64) -> Directions {
    let mean = MeanAngles::at(days);
    let moon_longitude = mean.longitude + mean.sum(&MOON_LONGITUDE);
    let moon_latitude = mean.sum(&MOON_LATITUDE);
    let sun_longitude = mean.longitude - mean.elongation + mean.sum(&SUN_LONGITUDE);

    let parallax = SUN_PARALLAX * sine(sun_longitude - moon_longitude);
    let longitude_from_sun = sun_longitude + 180.0 + parallax;
    let latitude_from_sun = DISTANCE_RATIO * moon_latitude;
    Directions {
        sun: mean.direction_to_viewer(longitude_from_sun, latitude_from_sun),
        earth: mean.direction_to_viewer(moon_longitude, moon_latitude),
    }
}
