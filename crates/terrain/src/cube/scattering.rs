//! Scatters points over the sphere, so that any region of them can be made alone.
//!
//! The cube is ruled into cells, and each cell draws a Poisson number of points from a random
//! stream that is keyed by its place. The mean follows the cell's true area, so the faces leave no
//! seam.

use super::cap::Cap;
use super::faces::{FACES, on_cube};
use crate::RADIUS;
use crate::random::Random;
use glam::DVec3;

/// A face has this many cells along a side if they are to be one lunar radius wide.
const CELLS_PER_RADIUS: f64 = 1.5;
/// A face has at least this many cells along a side, however large they are asked to be.
const FEWEST_CELLS: f64 = 12.0;
/// Just under 1/√3, the cosine of the angle from a face's middle to its corners.
const CORNER_COSINE: f64 = 0.577;
const WHOLE_FACE: [f64; 4] = [-1.0, 1.0, -1.0, 1.0];

/// One square of a grid over the cube, with a random stream that depends on nothing else.
pub(crate) struct Cell {
    face: usize,
    /// The least u and v.
    corner: [f64; 2],
    side: f64,
    random: Random,
}

impl Cell {
    /// The ground that the cell covers, in square metres.
    #[inline(always)]
    fn area(&self) -> f64 {
        let [u, v] = self.corner.map(|low| low + 0.5 * self.side);
        let distance_squared = 1.0 + u * u + v * v;
        let distance_cubed = distance_squared * distance_squared.sqrt();
        let side = self.side * RADIUS;
        side * side / distance_cubed
    }

    /// The direction of the cell's middle.
    #[inline(always)]
    pub fn middle(&self) -> DVec3 {
        self.on_cube(0.5, 0.5).normalize()
    }

    /// The point of the cube at these shares of the way through the cell.
    #[inline(always)]
    fn on_cube(&self, along: f64, across: f64) -> DVec3 {
        let [u, v] = self.corner;
        on_cube(self.face, u + along * self.side, v + across * self.side)
    }

    /// Visits a Poisson scatter of `per_m2` directions, each with a stream of its own.
    #[inline(always)]
    pub fn scatter(self, per_m2: f64, mut visit: impl FnMut(DVec3, Random)) {
        self.scatter_on_cube(per_m2, |point, random| visit(point.normalize(), random));
    }

    #[inline(always)]
    fn scatter_on_cube(mut self, per_m2: f64, mut visit: impl FnMut(DVec3, Random)) {
        let count = self.random.poisson(per_m2 * self.area());
        for index in 0..count {
            let mut random = self.random.fork(index.into());
            let along = random.unit();
            let across = random.unit();
            visit(self.on_cube(along, across), random);
        }
    }
}

/// Visits every cell, of about `size` metres, that `region` may touch. The order is always the
/// same.
#[inline(always)]
pub(crate) fn cells(random: &Random, size: f64, region: Cap, mut visit: impl FnMut(Cell)) {
    let count = (CELLS_PER_RADIUS * RADIUS / size).ceil().max(FEWEST_CELLS);
    let side = 2.0 / count;
    let last = count as i64 - 1;
    for (face, [_, _, outward]) in FACES.iter().enumerate() {
        let nearest_cosine = outward.dot(region.centre) + region.radius / RADIUS;
        if nearest_cosine < CORNER_COSINE {
            continue;
        }
        let bounds = region.on_plane(face).unwrap_or(WHOLE_FACE);
        let [left, right, top, bottom] = bounds.map(|edge| ((edge + 1.0) / side).floor() as i64);
        for row in top.max(0)..=bottom.min(last) {
            let row_stream = random.fork(row as u64 * FACES.len() as u64 + face as u64);
            for column in left.max(0)..=right.min(last) {
                visit(Cell {
                    face,
                    corner: [column, row].map(|index| index as f64 * side - 1.0),
                    side,
                    random: row_stream.fork(column as u64),
                });
            }
        }
    }
}

/// The directions inside `region` of an even Poisson scatter, each with a stream of its own.
pub(crate) fn scatter(
    random: &Random,
    per_m2: f64,
    cell_size: f64,
    region: Cap,
) -> Vec<(DVec3, Random)> {
    const TYPICAL_COUNT: usize = 32;
    let mut points = Vec::with_capacity(TYPICAL_COUNT);
    cells(random, cell_size, region, |cell| {
        cell.scatter_on_cube(per_m2, |point, random| points.push((point, random)));
    });
    // This filter has no branch, so the square roots of many points overlap.
    let mut kept = 0;
    for index in 0..points.len() {
        let (point, random) = points[index];
        let direction = point.normalize();
        points[kept] = (direction, random);
        kept += usize::from(region.contains(direction));
    }
    points.truncate(kept);
    points
}
