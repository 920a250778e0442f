//! The ground as physics and sensors meet it: heights and rocks, cached around the vehicle.
//!
//! A lookup that misses waits for its tile, and tiles are pure functions of the world, so results
//! depend neither on thread timing nor on what the cache held before.

mod rays;
mod stones;

pub(crate) use stones::Stone;

use glam::DVec3;
use lowgate_terrain::internal::{Chart, Patch};
use lowgate_terrain::{Moon, RADIUS, cube, math};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Cube faces have 2²⁵ cells a side at the finest level: samples at most 8 cm apart.
const FINEST: u32 = 25;
const COARSEST: u32 = 7;
const TILE_CELLS: usize = 32;
/// About 18 MB of heights.
const MAX_TILES: usize = 2048;

/// A level, a face, and a column and row on it.
type Key = [u32; 4];

fn key_at(level: u32, (face, a, b): (usize, f64, f64)) -> (Key, [f64; 2]) {
    let count = 1_u32 << level;
    let place = [a, b].map(|x| (x + 1.0) * 0.5 * f64::from(count));
    let [column, row] = place.map(|x| (x as u32).min(count - 1));
    ([level, face as u32, column, row], [place[0] - f64::from(column), place[1] - f64::from(row)])
}

/// Cached access to one Moon. Positions are Moon-fixed.
pub struct Ground {
    moon: Arc<Moon>,
    index: HashMap<Key, usize>,
    tiles: Vec<Arc<[f64]>>,
    last: (Key, usize),
    stones: HashMap<Key, Arc<[Stone]>>,
    /// The last answer of `tallest_rock`, and the cell that it holds for.
    tallest: (Key, f64),
    shared: Arc<Shared>,
}

/// What any of a setup's simulations has computed, so that the others need not.
#[derive(Default)]
pub(crate) struct Shared {
    tiles: Pool<f64>,
    stones: Pool<Stone>,
    placed_height: OnceLock<f64>,
}

struct Pool<T>(Mutex<HashMap<Key, Arc<[T]>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// `make` runs unlocked.
    fn get(&self, key: Key, make: impl FnOnce() -> Arc<[T]>) -> Arc<[T]> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let held = lock().get(&key).cloned();
        held.unwrap_or_else(|| {
            let (made, mut pool) = (make(), lock());
            if pool.len() == 4 * MAX_TILES {
                pool.clear();
            }
            pool.insert(key, made.clone());
            made
        })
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
        Self::sharing(moon, Arc::default())
    }

    pub(crate) fn sharing(moon: Arc<Moon>, shared: Arc<Shared>) -> Self {
        Self {
            moon,
            index: HashMap::new(),
            tiles: Vec::new(),
            last: ([0; 4], 0),
            stones: HashMap::new(),
            tallest: ([0; 4], 0.0),
            shared,
        }
    }

    /// Metres above the sphere beneath `position`, from samples no further apart than `spacing`;
    /// 0 gives the surface that vehicles touch.
    pub fn height(&mut self, position: DVec3, spacing: f64) -> f64 {
        self.height_at(cube::locate(position), spacing)
    }

    fn height_at(&mut self, place: (usize, f64, f64), spacing: f64) -> f64 {
        let mut level = FINEST;
        while level > COARSEST && cube::FACE_SIZE / f64::from(1 << (level - 2)) <= spacing {
            level -= 2;
        }
        let (key, within) = key_at(level - TILE_CELLS.ilog2(), place);
        if self.last.0 != key {
            self.last = (key, self.index.get(&key).copied().unwrap_or_else(|| self.build(key)));
        }
        math::bilinear(
            &self.tiles[self.last.1],
            TILE_CELLS + 1,
            within[0] * TILE_CELLS as f64,
            within[1] * TILE_CELLS as f64,
        )
    }

    fn build(&mut self, key @ [level, face, column, row]: Key) -> usize {
        if self.tiles.len() == MAX_TILES {
            self.tiles.clear();
            self.index.clear();
        }
        let chart = Chart::Face { face: face as usize, cells: (TILE_CELLS as i64) << level };
        let first = [column, row].map(|index| i64::from(index) * TILE_CELLS as i64);
        let patch = Patch { chart, first, size: [TILE_CELLS + 1; 2] };
        self.tiles.push(self.shared.tiles.get(key, || self.moon.sample(&patch, false).height.into()));
        self.index.insert(key, self.tiles.len() - 1);
        self.tiles.len() - 1
    }

    /// Height of `position` above the ground, from samples `spacing` apart.
    pub fn gap(&mut self, position: DVec3, spacing: f64) -> f64 {
        position.length() - RADIUS - self.height(position, spacing)
    }

    /// Height of `position` above the ground, in only as much detail as that height calls for.
    pub fn clearance(&mut self, position: DVec3) -> f64 {
        let (place, altitude) = (cube::locate(position), position.length() - RADIUS);
        let (mut spacing, mut gap) = (400.0, altitude - self.height_at(place, 400.0));
        while spacing > 0.1 && gap < 40.0 * spacing {
            spacing /= 4.0;
            gap = altitude - self.height_at(place, spacing);
        }
        gap
    }

    /// The upward normal beneath `position`, over `baseline` metres each way.
    pub fn normal(&mut self, position: DVec3, baseline: f64, spacing: f64) -> DVec3 {
        let up = position.normalize();
        let [u, v] = cube::tangents(up).map(|axis| {
            axis * (self.height(position + axis * baseline, spacing) - self.height(position - axis * baseline, spacing))
        });
        (up * (2.0 * baseline) - u - v).normalize()
    }

    /// The deepest meeting of a ball with the ground or a rock, unless both are over `margin` away.
    pub(crate) fn touch(&mut self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let gap = self.gap(centre, 0.0);
        let soil = (gap < radius + margin).then(|| {
            // A pad or wheel bridges whatever is much smaller than itself.
            let normal = self.normal(centre, 0.7 * radius, 0.0);
            Touch { depth: (radius - gap) * normal.dot(centre.normalize()), normal }
        });
        let stones = self.stones(centre);
        stones
            .iter()
            .filter_map(|stone| stone.touch(centre, radius, margin))
            .chain(soil)
            .max_by(|a, b| a.depth.total_cmp(&b.depth))
    }
}
