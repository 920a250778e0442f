//! Says cheaply that no rock is near enough to matter, which is so most of the time.
//!
//! A rock's ceiling is the furthest that it reaches from the Moon's centre. Near the ground, one
//! ceiling holds for a circle around the whole vehicle, its feet and its hull alike. It comes from the
//! lists of rocks. In flight, making those lists would be the main cost, so until then the Moon is
//! asked only for the height of the tallest rock in the region.
//!
//! A [`Bound`] is found for a wider circle than was asked about, and is used again for as long as
//! the vehicle stays inside it.

use super::store::{Bound, Ground};
use glam::DVec3;
use lowgate_terrain::tiles::TileId;

/// The tallest rock is found for tiles of this level, which are about 40 m wide.
const REGION_LEVEL: u8 = 16;
/// It covers the ground within this many metres of the place that was asked about.
const REGION_REACH: f64 = 40.0;
/// The answer is used again until the vehicle has moved this many metres.
const REGION_LEASH: f64 = 15.0;
/// A ceiling is found for this many metres more than was asked, so that it lasts for some ticks.
const CEILING_SLACK: f64 = 1.0;

impl Ground {
    /// No rock within `radius` of the vertical through `position` reaches further than this from
    /// the Moon's centre.
    pub(crate) fn ceiling_within(&mut self, position: DVec3, radius: f64) -> f64 {
        if !self.ceiling.covers(position, radius) {
            let reach = radius + CEILING_SLACK;
            let mut highest = 0.0;
            self.stones_within(position, reach, |stone| {
                highest = stone.ceiling().max(highest)
            });
            self.ceiling = Bound {
                centre: position,
                reach,
                value: highest,
            };
        }
        self.ceiling.value
    }

    /// No rock within [`REGION_REACH`] of the ground beneath `position` is taller than this.
    pub(crate) fn tallest_rock(&mut self, position: DVec3) -> f64 {
        if !self.tallest.covers(position, REGION_REACH) {
            let region = TileId::beneath(position, REGION_LEVEL);
            let searched = region.size() + REGION_REACH + REGION_LEASH;
            let search = || self.moon.tallest_rock(region.middle(), searched).into();
            self.tallest = Bound {
                centre: position,
                reach: REGION_REACH + REGION_LEASH,
                value: *self.shared.tallest.get(region, search),
            };
        }
        self.tallest.value
    }
}
