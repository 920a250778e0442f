//! Finds the rocks near a place, from lists that are cached for tiles about 10 m wide.

use super::stone::{Stone, Stones};
use super::store::{Ground, Place};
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
/// A wide search looks up tiles at most this many metres apart, so that it misses none.
const SEARCH_STRIDE: f64 = 3.5;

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
            .map(|rock| Stone::new(rock, self.height(rock.direction, Rock::SEATING_SPACING)))
            .collect();
        Stones::new(tile, list)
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
            reach + 0.5 * Rock::WIDEST,
            BOULDER_DIAMETER..f64::INFINITY,
        );
        rocks.extend(boulders);
        rocks.retain(|rock| rock.direction.distance(middle) * RADIUS < reach + 0.5 * rock.diameter);
        rocks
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
