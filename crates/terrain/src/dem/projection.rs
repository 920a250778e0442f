//! Where a raster's samples lie on the sphere.
//!
//! A placement is an affine map from columns and rows to a plane, and a projection between that
//! plane and the unit sphere.

use super::ellipsoid::Ellipsoid;
use crate::geo::latitude_longitude;
use crate::{RADIUS, Result, Site, refuse};
use glam::{DAffine2, DVec2, DVec3};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

/// Metres between samples.
const PLAUSIBLE_SPACING: Range<f64> = 1e-3..1e6;
/// The samples by which a rounded scale may miss the whole way round the Moon.
const ROUNDING: f64 = 0.1;
/// A map that lacks fewer samples than this is taken to cover the whole Moon.
const UNDER_ONE_SAMPLE: f64 = 0.999;
/// The samples by which the centre of a row may lie beyond a pole.
const POLE_OVERSHOOT: f64 = 0.6;
/// A distance on an azimuthal projection's plane that no raster reaches.
const FAR_OUTSIDE: f64 = 4.0;

/// From the unit sphere to a plane. Angles are radians.
#[derive(Clone, Copy, Debug)]
pub(super) enum Projection {
    /// Longitude and latitude themselves; any scaling is in the affine part.
    Cylindrical,
    Stereographic(Site),
    Orthographic(Site),
    /// The site is on the ellipsoid's conformal sphere.
    EllipsoidStereographic(Site, Ellipsoid),
    EllipsoidOrthographic(Site, Ellipsoid),
}

impl Projection {
    /// Points on the far side of an azimuthal map land far from its middle.
    #[inline]
    pub fn project(&self, direction: DVec3) -> DVec2 {
        match self {
            Self::Cylindrical => {
                let (latitude, longitude) = latitude_longitude(direction);
                DVec2::new(longitude, latitude)
            }
            Self::Stereographic(site) => stereographic(site, direction),
            Self::EllipsoidStereographic(site, ellipsoid) => {
                stereographic(site, ellipsoid.conformal_of(direction))
            }
            Self::Orthographic(site) | Self::EllipsoidOrthographic(site, _)
                if direction.dot(site.up()) < 0.0 =>
            {
                DVec2::splat(FAR_OUTSIDE)
            }
            Self::Orthographic(site) => DVec2::from(site.offset(direction)) / RADIUS,
            Self::EllipsoidOrthographic(site, ellipsoid) => ellipsoid.project(site, direction),
        }
    }

    fn unproject(&self, plane: DVec2) -> DVec3 {
        match self {
            Self::Cylindrical => Site::unchecked(plane.y.to_degrees(), plane.x.to_degrees()).up(),
            Self::Stereographic(site) => inverse_stereographic(site, plane),
            Self::EllipsoidStereographic(site, ellipsoid) => {
                ellipsoid.normal_of(inverse_stereographic(site, plane))
            }
            Self::Orthographic(site) => site.direction(plane.x * RADIUS, plane.y * RADIUS),
            Self::EllipsoidOrthographic(site, ellipsoid) => ellipsoid.unproject(site, plane),
        }
    }
}

#[inline]
fn stereographic(centre: &Site, direction: DVec3) -> DVec2 {
    let height_above_antipode = (1.0 + direction.dot(centre.up())).max(1e-9);
    DVec2::from(centre.offset(direction)) * (2.0 / RADIUS / height_above_antipode)
}

fn inverse_stereographic(centre: &Site, plane: DVec2) -> DVec3 {
    let local = plane.extend(1.0 - 0.25 * plane.length_squared());
    (centre.axes() * local).normalize()
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    projection: Projection,
    /// From column and row, counted at sample centres, to the projection's plane.
    to_plane: DAffine2,
    to_raster: DAffine2,
    middle: DVec2,
    /// Whether the first column follows the last.
    pub wraps: bool,
    /// Whether the raster covers the whole Moon.
    pub global: bool,
}

impl Placement {
    pub fn new(projection: Projection, to_plane: DAffine2) -> Self {
        Self {
            projection,
            to_plane,
            to_raster: to_plane.inverse(),
            middle: DVec2::ZERO,
            wraps: false,
            global: false,
        }
    }

    /// `to_map` gives units of the sphere's radius; `origin` is a longitude and latitude in degrees.
    pub fn equirectangular(to_map: DAffine2, origin: DVec2, standard_parallel: f64) -> Self {
        let stretch = DAffine2::from_scale(DVec2::new(
            1.0 / libm::cos(standard_parallel.to_radians()),
            1.0,
        ));
        let from_origin = DAffine2::from_translation(origin * (PI / 180.0));
        Self::new(Projection::Cylindrical, from_origin * stretch * to_map)
    }

    /// A north-up grid whose middle is at `middle` on the map. `middle` and `spacing` are in metres.
    pub fn centred(
        projection: Projection,
        middle: DVec2,
        size: [usize; 2],
        spacing: DVec2,
    ) -> Self {
        let step = DVec2::new(spacing.x, -spacing.y);
        let corner = middle - 0.5 * step * last_sample(size);
        Self::new(
            projection,
            DAffine2::from_scale_angle_translation(step / RADIUS, 0.0, corner / RADIUS),
        )
    }

    /// Longitude and latitude between the raster's outer edges, in degrees.
    pub fn bounded(size: [usize; 2], north_west: DVec2, south_east: DVec2) -> Self {
        let samples = DVec2::from(size.map(|side| side as f64));
        let step = (south_east - north_west) / samples * (PI / 180.0);
        let first_centre = north_west * (PI / 180.0) + 0.5 * step;
        Self::new(
            Projection::Cylindrical,
            DAffine2::from_scale_angle_translation(step, 0.0, first_centre),
        )
    }

    /// Refuses a raster that does not lie on the Moon, and finds whether it covers all of it.
    pub fn checked(mut self, size: [usize; 2]) -> Result<Self> {
        let last = last_sample(size);
        let corners = [DVec2::ZERO, last, last.with_x(0.0), last.with_y(0.0)];
        let corners = corners.map(|corner| self.to_plane.transform_point2(corner));
        let step = self.step();
        let is_on_sphere = |corner: &DVec2| match self.projection {
            Projection::Cylindrical => {
                let is_between_poles = corner.y.abs() < FRAC_PI_2 + POLE_OVERSHOOT * step.y;
                let goes_round_once = step.x * last.x < 1.01 * TAU;
                is_between_poles && goes_round_once && corner.x.abs() < 2.0 * TAU
            }
            Projection::Stereographic(_) | Projection::EllipsoidStereographic(..) => {
                corner.length() < FAR_OUTSIDE
            }
            Projection::Orthographic(_) | Projection::EllipsoidOrthographic(..) => {
                corner.length() < 1.0
            }
        };
        let is_plausible = step
            .to_array()
            .iter()
            .all(|step| PLAUSIBLE_SPACING.contains(&(step * RADIUS)));
        if !(self.to_raster.is_finite() && is_plausible && corners.iter().all(is_on_sphere)) {
            refuse!(
                "its georeferencing does not fit on the Moon (samples {:.3e} m apart); correct it, or give --dem-spacing and --dem-center, or --dem-projection global for a map of the whole Moon",
                step.y * RADIUS
            );
        }
        self.middle = self.to_plane.transform_point2(0.5 * last);
        if let Projection::Cylindrical = self.projection {
            self.find_coverage(size);
        }
        Ok(self)
    }

    fn find_coverage(&mut self, size: [usize; 2]) {
        let step = self.step();
        let columns_short = TAU / step.x - size[0] as f64;
        let rows_short = PI / step.y - size[1] as f64;
        let rows_short_of_one_pole = 0.5 * rows_short + self.middle.y.abs() / step.y;
        let reaches_poles = rows_short.min(rows_short_of_one_pole) < UNDER_ONE_SAMPLE;
        self.global = columns_short < UNDER_ONE_SAMPLE && reaches_poles;
        self.wraps = columns_short.abs() < ROUNDING || (self.global && columns_short > 0.0);
    }

    /// The distances between columns and between rows, on the plane.
    fn step(&self) -> DVec2 {
        DVec2::new(
            self.to_plane.matrix2.x_axis.length(),
            self.to_plane.matrix2.y_axis.length(),
        )
    }

    /// Metres between rows, at the map's nominal scale.
    pub fn spacing(&self) -> f64 {
        let nominal = self.step().y * RADIUS;
        (nominal * 1e9).round() / 1e9
    }

    /// If the columns are meridians: the first one's longitude as the file counts it, and the step
    /// to the next, in radians.
    pub fn meridians(&self) -> Option<[f64; 2]> {
        let axes = self.to_plane.matrix2;
        let upright = axes.x_axis.y == 0.0 && axes.y_axis.x == 0.0;
        let cylindrical = matches!(self.projection, Projection::Cylindrical);
        (cylindrical && upright).then_some([self.to_plane.translation.x, axes.x_axis.x])
    }

    pub fn describe(&self) -> String {
        match self.projection {
            Projection::Cylindrical => "equirectangular".into(),
            Projection::Stereographic(site) => format!("stereographic about {site}"),
            Projection::Orthographic(site) => format!("orthographic about {site}"),
            Projection::EllipsoidStereographic(..) => {
                let centre = Site::beneath(self.projection.unproject(DVec2::ZERO));
                format!(
                    "stereographic about latitude {:.6}, on an ellipsoid",
                    centre.latitude()
                )
            }
            Projection::EllipsoidOrthographic(site, _) => {
                format!("orthographic about {site}, on an ellipsoid")
            }
        }
    }

    pub fn direction(&self, column: f64, row: f64) -> DVec3 {
        self.projection
            .unproject(self.to_plane.transform_point2(DVec2::new(column, row)))
    }

    /// Column and row. Points on the far side of an azimuthal map land far outside the raster.
    #[inline]
    pub fn locate(&self, direction: DVec3) -> DVec2 {
        let mut plane = self.projection.project(direction);
        if let Projection::Cylindrical = self.projection {
            let turns_to_raster = ((self.middle.x - plane.x) / TAU).round();
            plane.x += turns_to_raster * TAU;
        }
        self.to_raster.transform_point2(plane)
    }
}

fn last_sample(size: [usize; 2]) -> DVec2 {
    DVec2::from(size.map(|side| side as f64 - 1.0))
}
