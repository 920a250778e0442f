//! The ground as physics and sensors meet it: heights and rocks, cached around the vehicle.
//!
//! A lookup that misses waits for its tile, and tiles are pure functions of the world, so results
//! depend neither on thread timing nor on what the cache held before.

mod cache;
mod rays;
mod stones;

#[cfg(test)]
mod tests;

use cache::{Cache, Cell, Place, Pool};
use glam::DVec3;
use lowgate_terrain::internal::{Chart, Patch};
use lowgate_terrain::{Grid, Moon, RADIUS, cube, math};
use std::sync::Arc;
use stones::{Ceiling, Stones};

/// Cube faces have 2²⁵ cells a side at the finest level: samples at most 8 cm apart.
const FINEST: u8 = 25;
const COARSEST: u8 = 7;
const TILE_LEVELS: u8 = 5;
const TILE_CELLS: usize = 1 << TILE_LEVELS;
/// Tiles, of 9 kB each, that one vehicle or camera keeps, and that all of a setup's do together.
const OWN_GENERATION: usize = 256;
const SHARED_GENERATION: usize = 4096;
/// The spacing whose samples say cheaply that something is clear of the ground.
const ROUGH_SPACING: f64 = 0.4;
/// Where finer samples add no more metres than this to those, slopes are taken to stay under 45°.
const GENTLE_RELIEF: f64 = 1.5;
/// On other ground, this is how far the ground under a foot may stand above that under the vehicle's
/// middle: so many times the fine relief, or so many metres where there may be cliffs.
const STEEP_RELIEF_FACTOR: f64 = 10.0;
const TALLEST_CLIFF: f64 = 200.0;

/// Cached access to one Moon. Positions are Moon-fixed.
pub struct Ground {
    moon: Arc<Moon>,
    /// The most that the finest samples stand above those at [`ROUGH_SPACING`].
    fine_relief: f64,
    tiles: Cache<[f64]>,
    stones: Cache<Stones>,
    /// The last answer of `tallest_rock`, and where it was asked for.
    tallest: (DVec3, f64),
    ceiling: Ceiling,
    shared: Arc<Shared>,
}

/// What any of a setup's simulations has computed, so that the others need not.
pub(crate) struct Shared {
    tiles: Pool<[f64]>,
    stones: Pool<Stones>,
    tallest: Pool<f64>,
}

impl Shared {
    fn new(generation: usize) -> Arc<Self> {
        Arc::new(Self {
            tiles: Pool::new(generation),
            stones: Pool::new(generation),
            tallest: Pool::new(generation),
        })
    }

    pub fn for_many() -> Arc<Self> {
        Self::new(SHARED_GENERATION)
    }
}

/// Where a ball meets the ground or a rock.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    /// Negative while there is a gap.
    pub depth: f64,
    pub normal: DVec3,
}

impl Ground {
    /// An empty cache.
    pub fn new(moon: Arc<Moon>) -> Self {
        Self::sharing(moon, Shared::new(OWN_GENERATION))
    }

    pub(crate) fn sharing(moon: Arc<Moon>, shared: Arc<Shared>) -> Self {
        Self {
            fine_relief: moon.world().fine_relief(ROUGH_SPACING),
            moon,
            tiles: Cache::new(OWN_GENERATION),
            stones: Cache::new(OWN_GENERATION / 2),
            tallest: Default::default(),
            ceiling: Ceiling::default(),
            shared,
        }
    }

    /// Metres above the sphere beneath `position`, from samples no further apart than `spacing`;
    /// 0 gives the surface that vehicles touch.
    pub fn height(&mut self, position: DVec3, spacing: f64) -> f64 {
        self.height_at(cube::locate(position), spacing)
    }

    #[inline]
    fn height_at(&mut self, place: Place, spacing: f64) -> f64 {
        let (mut level, mut next_spacing) =
            (FINEST, cube::FACE_SIZE / f64::from(1 << (FINEST - 2)));
        while level > COARSEST && next_spacing <= spacing {
            (level, next_spacing) = (level - 2, 4.0 * next_spacing);
        }
        let (cell, [x, y]) = Cell::at(level - TILE_LEVELS, place);
        let sample = |tile: &[f64]| {
            math::bilinear(
                tile,
                TILE_CELLS + 1,
                x * TILE_CELLS as f64,
                y * TILE_CELLS as f64,
            )
        };
        match self.tiles.peek(cell) {
            Some(tile) => sample(tile),
            None => sample(&self.fetch(cell)),
        }
    }

    #[cold]
    fn fetch(&mut self, cell: Cell) -> Arc<[f64]> {
        self.tiles.get(cell).unwrap_or_else(|| {
            self.tiles.insert(
                cell,
                self.shared
                    .tiles
                    .get(cell, || self.sample(cell, [1, 1]).height.into()),
            )
        })
    }

    /// `tiles` across and down from `first`, as one grid.
    fn sample(&self, first: Cell, tiles: [usize; 2]) -> Grid {
        let chart = Chart::Face {
            face: first.face.into(),
            cells: (TILE_CELLS as i64) << first.level,
        };
        let first = first
            .index
            .map(|index| i64::from(index) * TILE_CELLS as i64);
        self.moon.sample(
            &Patch {
                chart,
                first,
                size: tiles.map(|count| count * TILE_CELLS + 1),
            },
            false,
        )
    }

    /// Makes the finest tiles between `corners` ahead of their use, a row at a time, which costs half as much.
    pub(crate) fn prepare(&mut self, corners: [DVec3; 4]) {
        let cells = corners.map(|corner| Cell::at(FINEST - TILE_LEVELS, cube::locate(corner)).0);
        if cells.iter().any(|cell| cell.face != cells[0].face) {
            return;
        }
        let [columns, rows] = [0, 1].map(|axis| {
            let indices = cells.map(|cell| cell.index[axis]);
            indices.into_iter().fold(u32::MAX, u32::min)..=indices.into_iter().fold(0, u32::max)
        });
        for row in rows {
            let at = |column| Cell {
                index: [column, row],
                ..cells[0]
            };
            let missing: Vec<_> = columns
                .clone()
                .filter(|&column| !self.shared.tiles.holds(at(column)))
                .collect();
            for run in missing.chunk_by(|a, b| a + 1 == *b) {
                let grid = self.sample(at(run[0]), [run.len(), 1]);
                for (&column, start) in run.iter().zip((0..).step_by(TILE_CELLS)) {
                    let lines: Vec<_> = grid
                        .height
                        .chunks(grid.width)
                        .map(|line| &line[start..][..=TILE_CELLS])
                        .collect();
                    self.shared.tiles.get(at(column), || lines.concat().into());
                }
            }
        }
    }

    /// Height of `position` above the ground, from samples `spacing` apart.
    pub fn gap(&mut self, position: DVec3, spacing: f64) -> f64 {
        position.length() - RADIUS - self.height(position, spacing)
    }

    /// Height of `position` above the ground, in only as much detail as that height calls for.
    pub fn clearance(&mut self, position: DVec3) -> f64 {
        self.clearance_about(position, f64::INFINITY)
    }

    /// [`Self::clearance`], sooner, for a caller who knows roughly what it will be.
    pub(crate) fn clearance_about(&mut self, position: DVec3, guess: f64) -> f64 {
        const SAMPLES_OF_HEIGHT: f64 = 40.0;
        let (place, altitude, mut spacing) =
            (cube::locate(position), position.length() - RADIUS, 400.0);
        // Levels that are far too coarse would only have been passed over.
        while spacing > 0.1 && guess < 0.8 * SAMPLES_OF_HEIGHT * spacing {
            spacing /= 4.0;
        }
        let mut gap = altitude - self.height_at(place, spacing);
        if guess.is_finite() && gap > 0.9 * 4.0 * SAMPLES_OF_HEIGHT * spacing {
            return self.clearance(position);
        }
        while spacing > 0.1 && gap < SAMPLES_OF_HEIGHT * spacing {
            spacing /= 4.0;
            gap = altitude - self.height_at(place, spacing);
        }
        gap
    }

    /// Whether soil and rock are both surely more than `metres` beneath `position`: a cheap first test.
    pub(crate) fn is_clear(&mut self, position: DVec3, metres: f64) -> bool {
        let (place, floor) = (cube::locate(position), position.length() - metres);
        floor > RADIUS + self.height_at(place, ROUGH_SPACING) + self.fine_relief
            && self.with_stones(place, |stones| floor > stones.ceiling)
    }

    /// Metres by which the ground near a vehicle may rise more steeply than at 45°.
    pub(crate) fn steep_relief(&self) -> f64 {
        match self.fine_relief {
            ..=GENTLE_RELIEF => 0.0,
            f64::INFINITY => TALLEST_CLIFF,
            relief => STEEP_RELIEF_FACTOR * relief,
        }
    }

    /// The upward normal beneath `position`, over `baseline` metres each way.
    pub fn normal(&mut self, position: DVec3, baseline: f64, spacing: f64) -> DVec3 {
        let up = position.normalize();
        let [u, v] = cube::tangents(up).map(|axis| {
            axis * (self.height(position + axis * baseline, spacing)
                - self.height(position - axis * baseline, spacing))
        });
        (up * (2.0 * baseline) - u - v).normalize()
    }

    /// The deepest meeting of a ball with the ground or a rock, unless both are over `margin` away.
    pub(crate) fn touch(&mut self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let gap = self.gap(centre, 0.0);
        let soil = (gap < radius + margin).then(|| {
            // A pad or wheel bridges whatever is much smaller than itself.
            let normal = self.normal(centre, 0.7 * radius, 0.0);
            Touch {
                depth: (radius - gap) * normal.dot(centre.normalize()),
                normal,
            }
        });
        self.with_stones(cube::locate(centre), |stones| {
            let rocks = stones
                .list
                .iter()
                .filter_map(|stone| stone.touch(centre, radius, margin));
            rocks.chain(soil).max_by(|a, b| a.depth.total_cmp(&b.depth))
        })
    }
}
