//! The ground as physics and sensors meet it: heights and rocks, cached around the vehicle.
//!
//! A lookup that misses waits for its tile, and tiles are pure functions of the world, so results
//! depend neither on thread timing nor on what the cache held before.

mod cache;
mod heights;
mod rays;
mod stone;
mod stones;

#[cfg(test)]
mod tests;

pub(crate) use stone::Stone;

use cache::{Cache, Pool};
use glam::DVec3;
use lowgate_terrain::{Moon, RADIUS, cube};
use std::sync::Arc;
use stones::{Ceiling, Stones, Tallest};

/// The tiles, of 9 kB each, in a generation of one vehicle's or camera's cache.
const OWN_GENERATION: usize = 256;
/// The tiles in a generation of the cache that all of a setup's simulations share.
const SHARED_GENERATION: usize = 4096;

/// Samples this many metres apart say cheaply that something is clear of the ground.
const ROUGH_SPACING: f64 = 0.4;
/// Where finer samples add no more metres than this to those, slopes are taken to stay under 45°.
const GENTLE_RELIEF: f64 = 1.5;
/// On rougher ground, a foot may meet soil that is higher by this many times the fine relief.
const STEEP_RELIEF_FACTOR: f64 = 10.0;
/// Where the fine relief has no bound, it may meet soil that is higher by this many metres.
const TALLEST_CLIFF: f64 = 200.0;

/// A clearance is first measured on samples this many metres apart.
const COARSEST_SPACING: f64 = 400.0;
/// It is not refined once they are within this many metres.
const FINEST_SPACING: f64 = 0.1;
/// Each refinement divides the spacing by this.
const REFINEMENT: f64 = 4.0;
/// Refining stops once the clearance is this many times the spacing.
const SPACINGS_OF_CLEARANCE: f64 = 40.0;
/// A guess skips a spacing if it is under this share of the clearance that would stop there.
const SKIPPING_SHARE: f64 = 0.8;
/// The guess was too low if the clearance is over this share of that for the last spacing skipped.
const DOUBTING_SHARE: f64 = 0.9;

/// A ball feels the slope over this share of its radius each way, and bridges what is smaller.
const BRIDGED_SHARE: f64 = 0.7;

/// A face of the cube and two coordinates from −1 to 1 on it, as [`cube::locate`] gives them.
type Place = (usize, f64, f64);

/// Cached access to one Moon. Positions are Moon-fixed.
pub struct Ground {
    moon: Arc<Moon>,
    /// The most that the finest samples stand above those at [`ROUGH_SPACING`].
    fine_relief: f64,
    tiles: Cache<[f64]>,
    stones: Cache<Stones>,
    tallest: Tallest,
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
    /// Metres of overlap, which are negative while there is a gap.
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
            tallest: Tallest::default(),
            ceiling: Ceiling::default(),
            shared,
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

    /// The same as [`Self::clearance`], but quicker, given a `guess` at the answer.
    pub(crate) fn clearance_about(&mut self, position: DVec3, guess: f64) -> f64 {
        let place = cube::locate(position);
        let above_sphere = position.length() - RADIUS;
        let mut spacing = COARSEST_SPACING;
        while spacing > FINEST_SPACING && guess < SKIPPING_SHARE * SPACINGS_OF_CLEARANCE * spacing {
            spacing /= REFINEMENT;
        }
        let mut gap = above_sphere - self.height_at(place, spacing);
        // A full search might have stopped at a spacing that was skipped, and the answer must not
        // depend on the guess.
        let doubtful_gap = DOUBTING_SHARE * REFINEMENT * SPACINGS_OF_CLEARANCE * spacing;
        if guess.is_finite() && gap > doubtful_gap {
            return self.clearance(position);
        }
        while spacing > FINEST_SPACING && gap < SPACINGS_OF_CLEARANCE * spacing {
            spacing /= REFINEMENT;
            gap = above_sphere - self.height_at(place, spacing);
        }
        gap
    }

    /// A cheap test of whether soil and rock are both surely more than `metres` beneath `position`.
    pub(crate) fn is_clear(&mut self, position: DVec3, metres: f64) -> bool {
        let place = cube::locate(position);
        let floor = position.length() - metres;
        let soil_ceiling = RADIUS + self.height_at(place, ROUGH_SPACING) + self.fine_relief;
        floor > soil_ceiling && self.with_stones(place, |stones| floor > stones.ceiling)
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
        let [across, along] = cube::tangents(up).map(|axis| {
            let ahead = self.height(position + axis * baseline, spacing);
            let behind = self.height(position - axis * baseline, spacing);
            axis * (ahead - behind)
        });
        (up * (2.0 * baseline) - across - along).normalize()
    }

    /// The deepest meeting of a ball with the ground or a rock, unless both are over `margin` away.
    pub(crate) fn touch(&mut self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let gap = self.gap(centre, 0.0);
        let soil = (gap < radius + margin).then(|| {
            let normal = self.normal(centre, BRIDGED_SHARE * radius, 0.0);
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
