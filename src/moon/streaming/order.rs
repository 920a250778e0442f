//! What the main thread asks the coordinator for.

use crate::moon::quality::Quality;
use crate::moon::stage::Viewpoint;
use bevy::math::DVec3;
use lowgate_terrain::Moon;
use std::sync::Arc;

/// What the main thread wants.
#[derive(Clone)]
pub struct Order {
    pub moon: Arc<Moon>,
    pub sun: DVec3,
    pub quality: Quality,
    pub viewpoint: Viewpoint,
    pub look_around: bool,
}

impl Order {
    pub fn same_tiles(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.moon, &other.moon)
            && self.sun == other.sun
            && self.quality == other.quality
    }
}
