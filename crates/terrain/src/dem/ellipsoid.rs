//! What an ellipsoid changes in the stereographic and orthographic projections.
//!
//! The formulas are those of Snyder, "Map Projections: A Working Manual" (1987). A point of the
//! ellipsoid is known by the direction of its normal, whose latitude is the one that GDAL reports.
//! Lengths are in units of the equatorial radius, and angles are radians.

use crate::Site;
use crate::geo::latitude_longitude;
use glam::{DVec2, DVec3};

/// Each step gains about two digits on a body as round as the Moon.
const INVERSE_STEPS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipsoid {
    /// The polar radius over the equatorial one.
    ratio: f64,
    eccentricity: f64,
}

impl Ellipsoid {
    pub fn new(equatorial_radius: f64, polar_radius: f64) -> Self {
        let ratio = polar_radius / equatorial_radius;
        Self {
            ratio,
            eccentricity: (1.0 - ratio * ratio).sqrt(),
        }
    }

    /// How much less the isometric latitude is than on a sphere.
    fn isometric_shortfall(&self, latitude: f64) -> f64 {
        self.eccentricity * libm::atanh(self.eccentricity * libm::sin(latitude))
    }

    /// The latitude on the sphere onto which the ellipsoid maps with its angles kept.
    pub fn conformal_latitude(&self, latitude: f64) -> f64 {
        shift_isometric(latitude, -self.isometric_shortfall(latitude))
    }

    /// The radius that makes that sphere true to scale at `latitude`.
    pub fn conformal_radius(&self, latitude: f64) -> f64 {
        let sine = libm::sin(latitude);
        let shortfall = self.isometric_shortfall(latitude);
        let normal_length = 1.0 / (1.0 - (self.eccentricity * sine).powi(2)).sqrt();
        normal_length * (libm::cosh(shortfall) - sine * libm::sinh(shortfall))
    }

    /// From a normal to its direction on the conformal sphere.
    pub fn conformal_of(&self, normal: DVec3) -> DVec3 {
        let (latitude, longitude) = latitude_longitude(normal);
        Site::unchecked(
            self.conformal_latitude(latitude).to_degrees(),
            longitude.to_degrees(),
        )
        .up()
    }

    /// The inverse of [`Self::conformal_of`].
    pub fn normal_of(&self, conformal: DVec3) -> DVec3 {
        let (conformal_latitude, longitude) = latitude_longitude(conformal);
        let mut latitude = conformal_latitude;
        for _ in 0..INVERSE_STEPS {
            latitude = shift_isometric(conformal_latitude, self.isometric_shortfall(latitude));
        }
        Site::unchecked(latitude.to_degrees(), longitude.to_degrees()).up()
    }

    fn axes(&self) -> DVec3 {
        DVec3::new(1.0, 1.0, self.ratio)
    }

    /// The point of the surface that has this normal.
    fn point(&self, normal: DVec3) -> DVec3 {
        self.axes() * (self.axes() * normal).normalize()
    }

    /// Where the point with this normal lies on the plane that touches the ellipsoid at `centre`.
    pub fn project(&self, centre: &Site, normal: DVec3) -> DVec2 {
        let from_centre = self.point(normal) - self.point(centre.up());
        DVec2::new(
            from_centre.dot(centre.east()),
            from_centre.dot(centre.north()),
        )
    }

    /// The inverse of [`Self::project`], by following a ray down from the plane.
    pub fn unproject(&self, centre: &Site, plane: DVec2) -> DVec3 {
        // Dividing by the axes turns the ellipsoid into the unit sphere.
        let origin = (self.point(centre.up()) + centre.axes() * plane.extend(0.0)) / self.axes();
        let up = (centre.up() / self.axes()).normalize();
        let nearest = origin - up * origin.dot(up);
        let hit = nearest + up * (1.0 - nearest.length_squared()).abs().sqrt();
        (hit / self.axes()).normalize()
    }
}

/// The latitude whose isometric latitude is greater by `shift`, in a form that is exact at the poles.
fn shift_isometric(latitude: f64, shift: f64) -> f64 {
    let (sine, cosine) = libm::sincos(latitude);
    libm::atan2(sine * libm::cosh(shift) + libm::sinh(shift), cosine)
}
