//! Finds the rocks near a place, from lists that are cached for tiles about 10 m wide.
//!
//! Most of the time no rock is near enough to matter. Three upper bounds on the rocks say so
//! cheaply, each for a different caller:
//!
//! - [`Ground::tallest_rock`] is a height above the ground, for a whole region. It needs no lists,
//!   so it lets a vehicle in flight skip every test of contact.
//! - [`Stones::ceiling`] is a distance from the Moon's centre, for one tile. It lets a single
//!   footpad skip its tests.
//! - [`Ground::ceiling_within`] is such a distance too, for a circle that may span several tiles.
//!   It lets the hull skip the search for rocks, as a rover's does on most ticks.

use super::stone::Stone;
use super::{Ground, Place};
use glam::DVec3;
use lowgate_terrain::tiles::TileId;
use lowgate_terrain::{RADIUS, Rock, cube};
use std::sync::Arc;

/// Rocks are listed for tiles of this level, which are about 10 m wide.
const LIST_LEVEL: u8 = 18;
/// A tile lists every rock that comes within this many metres of it.
const MARGIN: f64 = 1.5;
/// A tile's corners are at most this share of its nominal side from its middle.
const HALF_DIAGONAL: f64 = 0.72;
/// Rocks narrower than this many metres are left out, as a pad or wheel presses them into the soil.
const SMALLEST_DIAMETER: f64 = 0.125;
/// Rocks wider than this many metres are searched for apart, and further afield.
const BOULDER_DIAMETER: f64 = 2.0;
/// In metres.
const WIDEST_DIAMETER: f64 = 30.0;
/// Rocks are set on ground that is sampled this many metres apart.
const SEATING_SPACING: f64 = 0.4;
/// A wide search looks up tiles at most this many metres apart, so that it misses none.
const SEARCH_STRIDE: f64 = 3.5;

/// The tallest rock is found for tiles of this level, which are about 40 m wide.
const REGION_LEVEL: u8 = 16;
/// It covers the ground within this many metres of the place that was asked about.
const REGION_REACH: f64 = 40.0;
/// The answer is used again until the vehicle has moved this many metres.
const REGION_LEASH: f64 = 15.0;
/// A ceiling is found for this many metres more than was asked, so that it lasts for some ticks.
const CEILING_SLACK: f64 = 1.0;

/// The rocks within [`MARGIN`] of one tile, and some further off.
pub(super) struct Stones {
    pub tile: TileId,
    pub list: Vec<Stone>,
    /// No rock of the list reaches further than this from the Moon's centre.
    pub ceiling: f64,
}

impl Stones {
    /// The distance along a ray to the first rock, or `range` if that is less.
    pub fn cast(&self, origin: DVec3, direction: DVec3, range: f64) -> f64 {
        self.list
            .iter()
            .filter_map(|stone| stone.cast(origin, direction))
            .fold(range, f64::min)
    }
}

/// The last answer of [`Ground::tallest_rock`].
#[derive(Default)]
pub(super) struct Tallest {
    asked_at: DVec3,
    height: f64,
}

/// The last answer of [`Ground::ceiling_within`], which holds for any search inside its reach.
#[derive(Default)]
pub(super) struct Ceiling {
    centre: DVec3,
    reach: f64,
    level: f64,
}

impl Ground {
    /// Lets `look` see the rocks of the tile that holds `place`.
    #[inline]
    pub(super) fn with_stones<T>(&mut self, place: Place, look: impl FnOnce(&Stones) -> T) -> T {
        let tile = TileId::at(place, LIST_LEVEL);
        match self.stones.peek(tile) {
            Some(stones) => look(stones),
            None => look(&self.fetch_stones(tile)),
        }
    }

    #[cold]
    fn fetch_stones(&mut self, tile: TileId) -> Arc<Stones> {
        if let Some(stones) = self.stones.get(tile) {
            return stones;
        }
        let shared = self.shared.clone();
        let stones = shared.stones.get(tile, || self.list_stones(tile).into());
        self.stones.insert(tile, stones)
    }

    fn list_stones(&mut self, tile: TileId) -> Stones {
        let list: Vec<_> = self
            .rocks_reaching(tile)
            .into_iter()
            .map(|rock| Stone::new(rock, self.height(rock.direction, SEATING_SPACING)))
            .collect();
        let ceiling = list.iter().map(Stone::ceiling).fold(0.0, f64::max);
        Stones {
            tile,
            list,
            ceiling,
        }
    }

    /// The rocks whose edges come within a circle that holds the tile and its margin.
    fn rocks_reaching(&self, tile: TileId) -> Vec<Rock> {
        let middle = tile.middle();
        let reach = HALF_DIAGONAL * tile.size() + MARGIN;
        let mut rocks = self.moon.rocks(
            middle,
            reach + 0.5 * BOULDER_DIAMETER,
            SMALLEST_DIAMETER..BOULDER_DIAMETER,
        );
        let boulders = self.moon.rocks(
            middle,
            reach + 0.5 * WIDEST_DIAMETER,
            BOULDER_DIAMETER..f64::INFINITY,
        );
        rocks.extend(boulders);
        rocks.retain(|rock| rock.direction.distance(middle) * RADIUS < reach + 0.5 * rock.diameter);
        rocks
    }

    /// No rock within [`REGION_REACH`] of the ground beneath `position` is taller than this.
    pub(crate) fn tallest_rock(&mut self, position: DVec3) -> f64 {
        if self.tallest.asked_at.distance_squared(position) > REGION_LEASH * REGION_LEASH {
            let region = TileId::beneath(position, REGION_LEVEL);
            let reach = region.size() + REGION_REACH + REGION_LEASH;
            let search = || self.moon.tallest_rock(region.middle(), reach).into();
            self.tallest = Tallest {
                asked_at: position,
                height: *self.shared.tallest.get(region, search),
            };
        }
        self.tallest.height
    }

    /// No rock within `radius` of the vertical through `position` reaches further than this from
    /// the Moon's centre.
    pub(crate) fn ceiling_within(&mut self, position: DVec3, radius: f64) -> f64 {
        if self.ceiling.centre.distance(position) + radius > self.ceiling.reach {
            let reach = radius + CEILING_SLACK;
            let mut level = 0.0;
            self.stones_within(position, reach, |stone| level = stone.ceiling().max(level));
            self.ceiling = Ceiling {
                centre: position,
                reach,
                level,
            };
        }
        self.ceiling.level
    }

    /// Calls `visit` once for each rock within `radius` of the vertical through `position`.
    pub(crate) fn stones_within(
        &mut self,
        position: DVec3,
        radius: f64,
        mut visit: impl FnMut(&Stone),
    ) {
        let up = position.normalize();
        let is_within = |stone: &Stone| {
            let distance = (stone.centre - position).cross(up).length();
            distance < radius + 0.5 * stone.rock.diameter
        };
        let mut searched_tiles = Vec::new();
        let mut visited_rocks = Vec::new();
        for spot in search_spots(position, up, radius) {
            self.with_stones(cube::locate(spot), |stones| {
                if searched_tiles.contains(&stones.tile) {
                    return;
                }
                searched_tiles.push(stones.tile);
                for stone in &stones.list {
                    if is_within(stone) && !visited_rocks.contains(&stone.rock.id) {
                        visited_rocks.push(stone.rock.id);
                        visit(stone);
                    }
                }
            });
        }
    }
}

/// A level grid of spots whose tiles, between them, list every rock within `radius` of `centre`.
fn search_spots(centre: DVec3, up: DVec3, radius: f64) -> impl Iterator<Item = DVec3> {
    let [across, along] = cube::tangents(up);
    let steps = ((radius - MARGIN) / SEARCH_STRIDE).ceil().max(0.0) as i32;
    let stride = radius / f64::from(steps.max(1));
    let spot =
        move |i: i32, j: i32| centre + (across * f64::from(i) + along * f64::from(j)) * stride;
    (-steps..=steps).flat_map(move |i| (-steps..=steps).map(move |j| spot(i, j)))
}
