//! What a [`Ground`] remembers, by itself and together with the others of its setup.

use super::cache::{Cache, Pool};
use super::stone::Stones;
use glam::DVec3;
use lowgate_terrain::Moon;
use std::sync::Arc;

/// The tiles, of 9 kB each, in a generation of one vehicle's or camera's cache.
const OWN_GENERATION: usize = 256;
/// The tiles in a generation of the cache that all of a setup's simulations share.
const SHARED_GENERATION: usize = 4096;

/// Samples this many metres apart say cheaply that something is clear of the ground.
pub(super) const ROUGH_SPACING: f64 = 0.4;

/// A face of the cube and two coordinates from −1 to 1 on it, as `cube::locate` gives them.
pub(super) type Place = (usize, f64, f64);

/// Cached access to one Moon. Positions are Moon-fixed.
pub struct Ground {
    pub(super) moon: Arc<Moon>,
    /// The most that the finest samples stand above those at [`ROUGH_SPACING`].
    pub(super) fine_relief: f64,
    pub(super) tiles: Cache<[f64]>,
    pub(super) stones: Cache<Stones>,
    /// The last bound on the height of rocks above the ground.
    pub(super) tallest: Bound,
    /// The last bound on the distance of rocks from the Moon's centre.
    pub(super) ceiling: Bound,
    pub(super) shared: Arc<Shared>,
}

/// What any of a setup's simulations has computed, so that the others need not.
pub(crate) struct Shared {
    pub(super) tiles: Pool<[f64]>,
    pub(super) stones: Pool<Stones>,
    pub(super) tallest: Pool<f64>,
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

/// A value that no rock exceeds within `reach` of `centre`.
#[derive(Default)]
pub(super) struct Bound {
    pub centre: DVec3,
    pub reach: f64,
    pub value: f64,
}

impl Bound {
    /// Whether it holds for every rock within `radius` of `position`.
    #[inline]
    pub fn covers(&self, position: DVec3, radius: f64) -> bool {
        let slack = self.reach - radius;
        slack >= 0.0 && self.centre.distance_squared(position) <= slack * slack
    }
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
            tallest: Bound::default(),
            ceiling: Bound::default(),
            shared,
        }
    }
}
