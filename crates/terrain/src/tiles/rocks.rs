//! Chooses the rocks that a tile shows, and stands them on its ground.
//!
//! Each level of the tree shows one octave of diameter. A tile also remembers the larger rocks near
//! it, because their fragments and their banks of soil are its to draw. Lengths are in metres.

use super::horizon::Horizon;
use super::id::{MAX_LEVEL, TileId};
use super::samples::{BORDER, Samples};
use crate::cube::{Cap, tangents};
use crate::math::bilinear;
use crate::random::Random;
use crate::{Moon, RADIUS, Rock};
use std::f64::consts::TAU;
use std::ops::Range;

/// A tile shows the rocks whose diameter is from this share of its side to twice that.
const ROCK_SHARE: f64 = 1.0 / 128.0;
/// The share where rocks are thick, so that each size is shown from half as far away.
const THICK_ROCK_SHARE: f64 = 1.0 / 64.0;
/// Rocks are thick in a world whose rock density is above this.
const THICK_ROCK_DENSITY: f64 = 2e-3;
/// A rock's fragments and its bank lie within this many of its diameters from its middle.
const INFLUENCE: f64 = 1.2;

/// Vehicles meet no rock that is narrower than this, so no fragment is wider.
const LARGEST_PEBBLE: f64 = 0.125;
const SMALLEST_FRAGMENT: f64 = 0.015;
/// A rock sheds fragments if it is this many times as wide as they are.
const LEAST_PARENT_RATIO: f64 = 8.0;
/// In each octave it sheds this many, times that ratio to the power 1.5, up to a limit.
const FRAGMENT_YIELD: f64 = 0.11;
const MOST_FRAGMENTS: f64 = 300.0;
/// They lie from this many of its diameters from its middle, and thin out beyond.
const NEAREST_FRAGMENT: f64 = 0.35;
/// The range of a fragment's height, over its diameter.
const FLATTEST: f64 = 0.25;
const TALLEST: f64 = 0.6;

/// A rock, with what is needed to draw it.
#[non_exhaustive]
pub struct TileRock {
    /// Which rock.
    pub rock: Rock,
    /// Height of the ground beneath it.
    pub ground: f64,
    /// Tangent of the skyline towards the sun.
    pub horizon: f32,
    /// The albedo of the soil around it.
    pub albedo: f32,
}

/// The rocks on and beside one tile.
pub(super) struct Neighbourhood {
    id: TileId,
    diameters: Range<f64>,
    /// Those of the tile's own size, and larger ones.
    pub rocks: Vec<Rock>,
}

impl Neighbourhood {
    /// `larger` are the rocks of the parent's neighbourhood.
    pub fn of(moon: &Moon, id: TileId, larger: &[Rock]) -> Self {
        let cap = id.patch(2).cap();
        let diameters = diameters_shown(moon, id);
        let mut rocks = larger.to_vec();
        if diameters.start <= Rock::WIDEST {
            let radius = cap.radius + INFLUENCE * diameters.end;
            rocks.extend(moon.rocks(cap.centre, radius, diameters.clone()));
        }
        rocks.retain(|rock| influence(rock).meets(cap));
        Self {
            id,
            diameters,
            rocks,
        }
    }

    /// The rocks that stand on the tile and are of the size that its level shows.
    pub fn own(&self) -> impl Iterator<Item = Rock> {
        let is_own = |rock: &Rock| self.diameters.contains(&rock.diameter) && self.holds(rock);
        self.rocks.iter().copied().filter(is_own)
    }

    /// The fragments of that size that larger rocks have shed onto the tile.
    pub fn fragments(&self) -> Vec<Rock> {
        let smallest = self.diameters.start.max(SMALLEST_FRAGMENT);
        let largest = self.diameters.end.min(LARGEST_PEBBLE);
        if smallest >= largest {
            return Vec::new();
        }
        let shed = |parent| fragments_of(parent, smallest..largest, self.id.level);
        let all = self.rocks.iter().flat_map(shed);
        all.filter(|fragment| self.holds(fragment)).collect()
    }

    fn holds(&self, rock: &Rock) -> bool {
        TileId::beneath(rock.direction, self.id.level) == self.id
    }
}

fn influence(rock: &Rock) -> Cap {
    Cap {
        centre: rock.direction,
        radius: INFLUENCE * rock.diameter,
    }
}

/// The deepest level takes all the smaller rocks too.
fn diameters_shown(moon: &Moon, id: TileId) -> Range<f64> {
    let share = if moon.world().rocks.density > THICK_ROCK_DENSITY {
        THICK_ROCK_SHARE
    } else {
        ROCK_SHARE
    };
    let diameter = id.size() * share;
    let smallest = if id.level == MAX_LEVEL { 0.0 } else { diameter };
    smallest..2.0 * diameter
}

/// Every tile of one `level` is given the same fragments, and keeps those that lie on it.
fn fragments_of(parent: &Rock, diameters: Range<f64>, level: u8) -> impl Iterator<Item = Rock> {
    let ratio = parent.diameter / diameters.start;
    let count = if ratio < LEAST_PARENT_RATIO {
        0.0
    } else {
        (FRAGMENT_YIELD * ratio * ratio.sqrt()).min(MOST_FRAGMENTS)
    };
    let [u, v] = tangents(parent.direction);
    let mut random = Random::new(parent.id, "fragments").fork(level.into());
    (0..count as usize).map(move |_| {
        let (sin, cos) = libm::sincos(random.range(0.0, TAU));
        let outward = random.unit() * random.unit();
        let distance = NEAREST_FRAGMENT + (INFLUENCE - NEAREST_FRAGMENT) * outward;
        let offset = (u * cos + v * sin) * distance * parent.diameter;
        let diameter = random.range(diameters.start, diameters.end);
        Rock {
            id: random.bits(),
            direction: (parent.direction + offset / RADIUS).normalize(),
            diameter,
            height: diameter * random.range(FLATTEST, TALLEST),
        }
    })
}

/// The height of the samples' ground beneath a rock.
pub(super) fn ground_beneath(rock: &Rock, samples: &Samples) -> f64 {
    let [column, row] = samples.patch.locate(rock.direction);
    bilinear(&samples.grid.height, samples.grid.width, column, row)
}

impl TileRock {
    pub(super) fn new(
        rock: Rock,
        ground: f64,
        samples: &Samples,
        horizon: &Horizon,
        texels: usize,
    ) -> Self {
        let grid = &samples.grid;
        let texture_width = texels + 2 * BORDER;
        let [left, top] = samples.inset.map(|inset| inset as f64);
        let [column, row] = samples.patch.locate(rock.direction);
        Self {
            rock,
            ground,
            horizon: bilinear(&horizon.far, texture_width, column - left, row - top) as f32,
            albedo: grid.albedo(row as usize * grid.width + column as usize),
        }
    }
}
