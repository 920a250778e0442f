//! What the main thread asks the coordinator for.

use crate::moon::cameras::Viewpoint;
use crate::moon::quality::Quality;
use bevy::math::DVec3;
use bevy::prelude::Entity;
use lowgate_terrain::Moon;
use std::sync::Arc;

#[derive(Clone)]
pub struct Order {
    pub moon: Arc<Moon>,
    /// The unit vector to the sun. Tiles have their skyline towards it built in.
    pub sun: DVec3,
    pub quality: Quality,
    pub views: Arc<[View]>,
    /// If so, tiles are also built out of view and ahead of need.
    pub cameras_may_move: bool,
}

/// A camera, and the viewpoint that its tiles are to be chosen for.
#[derive(Clone, Copy, PartialEq)]
pub struct View {
    pub camera: Entity,
    pub viewpoint: Viewpoint,
}

impl Order {
    /// Whether a tile built for one order serves the other too.
    pub fn same_tiles(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.moon, &other.moon)
            && self.sun == other.sun
            && self.quality == other.quality
    }
}
