//! Ways of laying a regular grid on the sphere.
//!
//! A [`Chart`] numbers samples without end, and a [`Patch`] is a rectangle of them. Patches of one
//! chart share its numbering, which is why they agree where they overlap.

use super::simd::*;
use crate::cube::{self, Cap};
use crate::geo::latitude_longitude;
use crate::{RADIUS, Site};
use glam::DVec3;
use std::f64::consts::{FRAC_PI_2, PI};

/// A column or row beyond any patch.
const FAR: f64 = 1e15;
/// A grid's offset from the site's own samples is rounded to one part in this many of a spacing, so
/// that grids meant to coincide do so exactly.
const PHASE_STEPS: f64 = 1_048_576.0;

/// Maps a column and row to a direction.
#[derive(Clone, Copy, Debug)]
pub enum Chart {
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
        /// The band limit.
        spacing: f64,
    },
}

/// A rectangle of samples on a chart.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    /// Where the samples lie.
    pub chart: Chart,
    /// Column and row of the first.
    pub first: [i64; 2],
    /// Columns and rows.
    pub size: [usize; 2],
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
            } => site.direction(origin[0] + column * spacing, origin[1] - row * spacing),
            Self::Face { face, cells } => {
                let step = 2.0 / cells as f64;
                cube::direction(face, column * step - 1.0, row * step - 1.0)
            }
            Self::Globe { rows } => {
                let step = 180.0 / rows as f64;
                Site::unchecked(90.0 - (row + 0.5) * step, (column + 0.5) * step - 180.0).up()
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
                let u = a * (0.75 + 0.25 * a * a);
                let v = b * (0.75 + 0.25 * b * b);
                let [along, across, outward] = cube::FACES[face];
                for (axis, out) in out.iter_mut().enumerate() {
                    *out = u * along[axis] + v * across[axis] + outward[axis];
                }
                let scale = 1.0 / (out[0] * out[0] + out[1] * out[1] + out[2] * out[2]).sqrt();
                out = [out[0] * scale, out[1] * scale, out[2] * scale];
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

    /// First and last column, then row, that `cap` may cover. Where the chart wraps, the answer is
    /// the one near `near_column`.
    #[inline(always)]
    pub fn bounds(&self, cap: Cap, near_column: f64) -> [f64; 4] {
        const EVERYTHING: [f64; 4] = [-FAR, FAR, -FAR, FAR];
        const NOTHING: [f64; 4] = [FAR, -FAR, FAR, -FAR];
        match *self {
            Self::Map {
                ref site,
                origin,
                spacing,
            } => {
                let [east, north] = site.offset(cap.centre);
                let scale = 1.0 / spacing;
                let x = east - origin[0];
                let y = origin[1] - north;
                [
                    (x - cap.radius) * scale,
                    (x + cap.radius) * scale,
                    (y - cap.radius) * scale,
                    (y + cap.radius) * scale,
                ]
            }
            Self::Face { face, cells } => match cap.on_plane(face) {
                Some(mut bounds) => {
                    bounds.iter_mut().for_each(|u| *u = u.clamp(-6.0, 6.0));
                    bounds = cube::unwarp(bounds);
                    bounds
                        .iter_mut()
                        .for_each(|a| *a = (*a + 1.0) * 0.5 * cells as f64);
                    bounds
                }
                None if cap.centre.dot(cube::FACES[face][2]) * RADIUS + cap.radius < 0.0 => NOTHING,
                None => EVERYTHING,
            },
            Self::Globe { rows } => {
                let (latitude, longitude) = latitude_longitude(cap.centre);
                let scale = rows as f64 / PI;
                let angle = 2.0 * libm::asin((0.5 * cap.radius / RADIUS).min(1.0));
                let row = (FRAC_PI_2 - latitude) * scale - 0.5;
                let turn = 2.0 * rows as f64;
                let column = (longitude + PI) * scale - 0.5;
                let column = column + ((near_column - column) / turn).round() * turn;
                let half = if latitude.abs() + angle < 1.5 && angle < 0.2 && rows >= 512 {
                    libm::asin(libm::sin(angle) / libm::cos(latitude)) * scale
                } else {
                    FAR
                };
                [
                    column - half,
                    column + half,
                    row - angle * scale,
                    row + angle * scale,
                ]
            }
            Self::Point { direction, .. } if cap.contains(direction) => EVERYTHING,
            Self::Point { .. } => NOTHING,
        }
    }
}

impl Patch {
    /// `size` × `size` samples centred `offset` east and north of `site`.
    pub fn centred(site: &Site, offset: [f64; 2], size: usize, spacing: f64) -> Self {
        Self::rectangle(site, offset, [size; 2], spacing)
    }

    /// `size` columns and rows centred `offset` east and north of `site`.
    ///
    /// Indices count from the site, so grids whose samples coincide get identical heights.
    pub(crate) fn rectangle(site: &Site, offset: [f64; 2], size: [usize; 2], spacing: f64) -> Self {
        let half = size.map(|side| 0.5 * (side as f64 - 1.0));
        let corner = [
            offset[0] / spacing - half[0],
            -offset[1] / spacing - half[1],
        ];
        let phase =
            corner.map(|index| ((index - index.floor()) * PHASE_STEPS).round() / PHASE_STEPS % 1.0);
        let first = [0, 1].map(|axis| (corner[axis] - phase[axis]).round() as i64);
        let origin = [phase[0] * spacing, -phase[1] * spacing];
        Self {
            chart: Chart::Map {
                site: *site,
                origin,
                spacing,
            },
            first,
            size,
        }
    }

    /// The direction of a sample, counted from this patch's first.
    #[inline]
    pub fn direction(&self, column: f64, row: f64) -> DVec3 {
        self.chart
            .direction(self.first[0] as f64 + column, self.first[1] as f64 + row)
    }

    /// Where a direction falls, in columns and rows from this patch's first sample.
    pub fn locate(&self, direction: DVec3) -> [f64; 2] {
        let middle = self.first[0] as f64 + 0.5 * self.size[0] as f64;
        let [column, _, row, _] = self.chart.bounds(
            Cap {
                centre: direction,
                radius: 0.0,
            },
            middle,
        );
        [column - self.first[0] as f64, row - self.first[1] as f64]
    }

    /// Every sample's direction, row by row.
    pub fn directions(&self) -> impl Iterator<Item = DVec3> + '_ {
        (0..self.size[1]).flat_map(move |row| {
            (0..self.size[0]).map(move |column| self.direction(column as f64, row as f64))
        })
    }

    /// This patch with `margin` more samples on every side.
    pub fn grown(&self, margin: usize) -> Self {
        Self {
            chart: self.chart,
            first: self.first.map(|i| i - margin as i64),
            size: self.size.map(|n| n + 2 * margin),
        }
    }

    /// The part that starts at `column` and `row`, cut off at this patch's edges.
    pub fn part(&self, column: usize, row: usize, size: [usize; 2]) -> Self {
        let first = [self.first[0] + column as i64, self.first[1] + row as i64];
        Self {
            chart: self.chart,
            first,
            size: [
                size[0].min(self.size[0] - column),
                size[1].min(self.size[1] - row),
            ],
        }
    }

    /// A cap that holds every sample.
    pub fn cap(&self) -> Cap {
        self.cap_at(1.0)
    }

    pub(super) fn cap_at(&self, step: f64) -> Cap {
        let at = |s: f64, t: f64| {
            let index = |axis: usize, part: f64| {
                (self.first[axis] as f64 + part * (self.size[axis] - 1) as f64) * step
            };
            self.chart.direction(index(0, s), index(1, t))
        };
        let centre = at(0.5, 0.5);
        let farthest = [at(0.0, 0.0), at(1.0, 0.0), at(0.0, 1.0), at(1.0, 1.0)]
            .iter()
            .fold(0.0, |most, corner| centre.distance(*corner).max(most));
        // A large patch may bulge beyond its corners.
        Cap {
            centre,
            radius: if farthest > 0.9 { 2.0 } else { farthest * 1.02 } * RADIUS,
        }
    }
}
