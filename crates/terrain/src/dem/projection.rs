//! Where a raster's samples lie on the sphere.

use crate::geo::latitude_longitude;
use crate::{RADIUS, Result, Site, refuse};
use glam::{DAffine2, DVec2, DVec3};
use std::f64::consts::{PI, TAU};

/// From the unit sphere to a plane. Angles are radians.
#[derive(Clone, Copy, Debug)]
pub(super) enum Projection {
    /// Longitude and latitude themselves; any scaling is in the affine part.
    Cylindrical,
    Stereographic(Site),
    Orthographic(Site),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    projection: Projection,
    /// From column and row, counted at sample centres, to the projection's plane.
    to_plane: DAffine2,
    to_raster: DAffine2,
    middle: DVec2,
    pub wraps: bool,
    pub global: bool,
}

/// Refuses a body that is not the Moon.
pub(super) fn lunar_radius(metres: f64) -> Result<f64> {
    match metres {
        1.73e6..1.745e6 => Ok(metres),
        6.3e6..6.4e6 => {
            refuse!("this is a model of the Earth (radius {metres} m); to use its shape anyway, give --dem-spacing")
        }
        _ => refuse!(
            "the body's radius is {metres} m, not the Moon's 1737400 m; to use its shape anyway, give --dem-spacing"
        ),
    }
}

impl Placement {
    pub fn new(projection: Projection, to_plane: DAffine2) -> Self {
        Self { projection, to_plane, to_raster: to_plane.inverse(), middle: DVec2::ZERO, wraps: false, global: false }
    }

    /// `to_map` gives units of the sphere's radius; `origin` is a longitude and latitude in degrees.
    pub fn equirectangular(to_map: DAffine2, origin: DVec2, standard_parallel: f64) -> Self {
        let stretch = DAffine2::from_scale(DVec2::new(1.0 / libm::cos(standard_parallel.to_radians()), 1.0));
        Self::new(Projection::Cylindrical, DAffine2::from_translation(origin * (PI / 180.0)) * stretch * to_map)
    }

    /// A grid with no projection of its own, on the map of `centre`.
    pub fn local(centre: Site, offset: [f64; 2], size: [usize; 2], spacing: f64) -> Self {
        let step = DVec2::new(spacing, -spacing);
        let corner = DVec2::from(offset) - 0.5 * step * DVec2::from(size.map(|side| side as f64 - 1.0));
        Self::new(
            Projection::Orthographic(centre),
            DAffine2::from_scale_angle_translation(step / RADIUS, 0.0, corner / RADIUS),
        )
    }

    /// Longitude and latitude between the raster's outer edges, in degrees.
    pub fn bounded(size: [usize; 2], north_west: DVec2, south_east: DVec2) -> Self {
        let step = (south_east - north_west) / DVec2::from(size.map(|side| side as f64)) * (PI / 180.0);
        Self::new(
            Projection::Cylindrical,
            DAffine2::from_scale_angle_translation(step, 0.0, north_west * (PI / 180.0) + 0.5 * step),
        )
    }

    pub fn checked(mut self, size: [usize; 2]) -> Result<Self> {
        let last = DVec2::from(size.map(|side| side as f64 - 1.0));
        let corners = [DVec2::ZERO, last, last.with_x(0.0), last.with_y(0.0)]
            .map(|corner| self.to_plane.transform_point2(corner));
        let steps = [self.to_plane.matrix2.x_axis, self.to_plane.matrix2.y_axis].map(|axis| axis.length());
        let on_sphere = |p: &DVec2| match self.projection {
            Projection::Cylindrical => {
                p.y.abs() < 0.5 * PI + 0.6 * steps[1] && p.x.abs() < 2.0 * TAU && steps[0] * last.x < 1.01 * TAU
            }
            Projection::Stereographic(_) => p.length() < 4.0,
            Projection::Orthographic(_) => p.length() < 1.0,
        };
        if !(self.to_raster.is_finite()
            && steps.iter().all(|step| (1e-3..1e6).contains(&(step * RADIUS)))
            && corners.iter().all(on_sphere))
        {
            refuse!(
                "its georeferencing does not fit on the Moon (samples {:.3e} m apart); correct it, or give --dem-spacing and --dem-center",
                steps[1] * RADIUS
            );
        }
        self.middle = self.to_plane.transform_point2(0.5 * last);
        if let Projection::Cylindrical = self.projection {
            let columns = TAU / steps[0];
            self.wraps = (columns - size[0] as f64).abs() < 0.1;
            self.global = columns < size[0] as f64 + 0.1 && PI / steps[1] < size[1] as f64 + 0.1;
        }
        Ok(self)
    }

    /// Metres between rows at the middle.
    pub fn spacing(&self) -> f64 {
        let nominal = self.to_plane.matrix2.y_axis.length() * RADIUS;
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
        }
    }

    pub fn direction(&self, column: f64, row: f64) -> DVec3 {
        let p = self.to_plane.transform_point2(DVec2::new(column, row));
        match self.projection {
            Projection::Cylindrical => Site::unchecked(p.y.to_degrees(), p.x.to_degrees()).up(),
            Projection::Stereographic(site) => (site.axes() * p.extend(1.0 - 0.25 * p.length_squared())).normalize(),
            Projection::Orthographic(site) => site.direction(p.x * RADIUS, p.y * RADIUS),
        }
    }

    /// Column and row. Points on the far side of an azimuthal map land far outside the raster.
    #[inline]
    pub fn locate(&self, direction: DVec3) -> DVec2 {
        let plane = match self.projection {
            Projection::Cylindrical => {
                let (latitude, longitude) = latitude_longitude(direction);
                DVec2::new(longitude + ((self.middle.x - longitude) / TAU).round() * TAU, latitude)
            }
            Projection::Stereographic(site) => {
                DVec2::from(site.offset(direction)) * (2.0 / RADIUS / (1.0 + direction.dot(site.up())).max(1e-9))
            }
            Projection::Orthographic(site) if direction.dot(site.up()) < 0.0 => DVec2::splat(4.0),
            Projection::Orthographic(site) => DVec2::from(site.offset(direction)) / RADIUS,
        };
        self.to_raster.transform_point2(plane)
    }
}
