//! Where the Earth hangs, and how much light it gives.

use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::sky::EARTH_DISTANCE;

/// Full earthshine over sunlight: about 15 lx to 128,000.
const FULL_EARTHSHINE: f64 = 1.2e-4;

/// The Moon-fixed position of the Earth's centre, in metres. Its phase follows from the
/// [`Sun`](super::Sun). `Sky::at` gives both for a date.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Earth(pub DVec3);

impl Default for Earth {
    /// Its mean place, over 0°N 0°E.
    fn default() -> Self {
        Self(DVec3::X * EARTH_DISTANCE)
    }
}

impl Earth {
    /// The unit vector to it.
    pub(super) fn direction_from(&self, position: DVec3) -> DVec3 {
        (self.0 - position).normalize_or(DVec3::X)
    }

    /// Earthshine over sunlight. The Earth is full when the sun is opposite it.
    pub(super) fn shine(&self, sun: DVec3) -> f64 {
        let lit_share = 0.5 - 0.5 * sun.dot(self.direction_from(DVec3::ZERO));
        FULL_EARTHSHINE * lit_share.powi(2)
    }
}
