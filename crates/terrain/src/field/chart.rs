//! Ways of laying a regular grid on the sphere.
//!
//! A [`Chart`] gives a direction for every column and row, without limit. It also answers the
//! reverse question, of which columns and rows a round feature may cover.

use super::simd::*;
use crate::cube::{self, Cap};
use crate::geo::latitude_longitude;
use crate::{RADIUS, Site};
use glam::DVec3;
use std::f64::consts::{FRAC_PI_2, PI};

/// A column or row beyond any patch.
const FAR: f64 = 1e15;
/// Bounds that hold every sample, and bounds that hold none.
const EVERYTHING: [f64; 4] = [-FAR, FAR, -FAR, FAR];
const NOTHING: [f64; 4] = [FAR, -FAR, FAR, -FAR];
/// Bounds on a cube face's plane are cut off here, far beyond the face's edges at ±1.
const FACE_PLANE_LIMIT: f64 = 6.0;

// On the globe, a cap is given whole rows unless it is small, far from the poles and on a fine
// chart. The angles are in radians.
const WIDEST_BOUNDED_CAP: f64 = 0.2;
const HIGHEST_BOUNDED_LATITUDE: f64 = 1.5;
const FEWEST_BOUNDED_ROWS: usize = 512;

/// Maps a column and row to a direction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Chart {
    /// A site's orthographic map, with rows running south.
    Map {
        /// The point of tangency.
        site: Site,
        /// East and north of column 0, row 0.
        origin: [f64; 2],
        /// Metres between samples.
        spacing: f64,
    },
    /// One face of the cube-sphere.
    Face {
        /// Index into [`cube::FACES`].
        face: usize,
        /// Cells along a side; a power of two.
        cells: i64,
    },
    /// Equirectangular, with cell centres from 180°W and the north pole.
    Globe {
        /// Rows from pole to pole.
        rows: usize,
    },
    /// One direction, evaluated with no interpolation.
    Point {
        /// A unit vector.
        direction: DVec3,
        /// Detail finer than this many metres is left out.
        spacing: f64,
    },
}

impl Chart {
    /// Nominal metres between samples, to which the ground is band-limited.
    pub fn spacing(&self) -> f64 {
        match *self {
            Self::Map { spacing, .. } | Self::Point { spacing, .. } => spacing,
            Self::Face { cells, .. } => cube::FACE_SIZE / cells as f64,
            Self::Globe { rows } => PI * RADIUS / rows as f64,
        }
    }

    /// Whether smooth features may be evaluated on coarser lattices and interpolated.
    pub(super) fn subdivides(&self) -> bool {
        matches!(self, Self::Map { .. } | Self::Face { .. })
    }

    /// The unit direction of a sample.
    #[inline(always)]
    pub fn direction(&self, column: f64, row: f64) -> DVec3 {
        match *self {
            Self::Map {
                ref site,
                origin,
                spacing,
            } => {
                let east = origin[0] + column * spacing;
                let north = origin[1] - row * spacing;
                site.direction(east, north)
            }
            Self::Face { face, cells } => {
                let step = 2.0 / cells as f64;
                cube::direction(face, column * step - 1.0, row * step - 1.0)
            }
            Self::Globe { rows } => {
                let step = 180.0 / rows as f64;
                let latitude = 90.0 - (row + 0.5) * step;
                let longitude = (column + 0.5) * step - 180.0;
                Site::unchecked(latitude, longitude).up()
            }
            Self::Point { direction, .. } => direction,
        }
    }

    /// [`Self::direction`] for eight samples at once.
    #[inline(always)]
    pub(super) fn directions<S: Simd>(&self, columns: f64x8<S>, rows: f64x8<S>) -> [f64x8<S>; 3] {
        let mut out = [columns; 3];
        match *self {
            Self::Map {
                ref site,
                origin,
                spacing,
            } => {
                let x = (origin[0] + columns * spacing) * (1.0 / RADIUS);
                let y = (origin[1] - rows * spacing) * (1.0 / RADIUS);
                let z = (1.0 - x * x - y * y).abs().sqrt();
                for (axis, out) in out.iter_mut().enumerate() {
                    *out = x * site.east()[axis] + y * site.north()[axis] + z * site.up()[axis];
                }
            }
            Self::Face { face, cells } => {
                let a = columns * (2.0 / cells as f64) - 1.0;
                let b = rows * (2.0 / cells as f64) - 1.0;
                // This is the warp of `cube::direction`.
                let u = a * (0.75 + 0.25 * a * a);
                let v = b * (0.75 + 0.25 * b * b);
                let [along, across, outward] = cube::FACES[face];
                for (axis, out) in out.iter_mut().enumerate() {
                    *out = u * along[axis] + v * across[axis] + outward[axis];
                }
                let [x, y, z] = out;
                let scale = 1.0 / (x * x + y * y + z * z).sqrt();
                out = [x * scale, y * scale, z * scale];
            }
            Self::Globe { .. } | Self::Point { .. } => {
                for lane in 0..8 {
                    let direction = self.direction(columns[lane], rows[lane]);
                    out[0][lane] = direction.x;
                    out[1][lane] = direction.y;
                    out[2][lane] = direction.z;
                }
            }
        }
        out
    }

    /// The first and last column, and then the first and last row, that `cap` may cover. Where the
    /// chart wraps around the Moon, the answer is the one nearest to `near_column`.
    #[inline(always)]
    pub fn bounds(&self, cap: Cap, near_column: f64) -> [f64; 4] {
        match *self {
            Self::Map {
                ref site,
                origin,
                spacing,
            } => map_bounds(cap, site, origin, spacing),
            Self::Face { face, cells } => face_bounds(cap, face, cells),
            Self::Globe { rows } => globe_bounds(cap, rows, near_column),
            Self::Point { direction, .. } if cap.contains(direction) => EVERYTHING,
            Self::Point { .. } => NOTHING,
        }
    }
}

#[inline(always)]
fn map_bounds(cap: Cap, site: &Site, origin: [f64; 2], spacing: f64) -> [f64; 4] {
    let [east, north] = site.offset(cap.centre);
    let samples_per_metre = 1.0 / spacing;
    let across = east - origin[0];
    let down = origin[1] - north;
    [
        (across - cap.radius) * samples_per_metre,
        (across + cap.radius) * samples_per_metre,
        (down - cap.radius) * samples_per_metre,
        (down + cap.radius) * samples_per_metre,
    ]
}

#[inline(always)]
fn face_bounds(cap: Cap, face: usize, cells: i64) -> [f64; 4] {
    let Some(mut on_plane) = cap.on_plane(face) else {
        let [_, _, outward] = cube::FACES[face];
        let is_behind = cap.centre.dot(outward) * RADIUS + cap.radius < 0.0;
        return if is_behind { NOTHING } else { EVERYTHING };
    };
    for edge in &mut on_plane {
        *edge = edge.clamp(-FACE_PLANE_LIMIT, FACE_PLANE_LIMIT);
    }
    let mut bounds = cube::unwarp(on_plane);
    for edge in &mut bounds {
        *edge = (*edge + 1.0) * 0.5 * cells as f64;
    }
    bounds
}

#[inline(always)]
fn globe_bounds(cap: Cap, rows: usize, near_column: f64) -> [f64; 4] {
    let (latitude, longitude) = latitude_longitude(cap.centre);
    let samples_per_radian = rows as f64 / PI;
    let angular_radius = 2.0 * libm::asin((0.5 * cap.radius / RADIUS).min(1.0));

    let row = (FRAC_PI_2 - latitude) * samples_per_radian - 0.5;
    let half_height = angular_radius * samples_per_radian;

    let columns_per_turn = 2.0 * rows as f64;
    let first_turn_column = (longitude + PI) * samples_per_radian - 0.5;
    let turns = ((near_column - first_turn_column) / columns_per_turn).round();
    let column = first_turn_column + turns * columns_per_turn;
    let is_bounded = latitude.abs() + angular_radius < HIGHEST_BOUNDED_LATITUDE
        && angular_radius < WIDEST_BOUNDED_CAP
        && rows >= FEWEST_BOUNDED_ROWS;
    let half_width = if is_bounded {
        libm::asin(libm::sin(angular_radius) / libm::cos(latitude)) * samples_per_radian
    } else {
        FAR
    };
    [
        column - half_width,
        column + half_width,
        row - half_height,
        row + half_height,
    ]
}
