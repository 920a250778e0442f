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
    /// If so, the ground on show stays until all of its successor is built.
    pub sun_is_moving: bool,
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
        self.same_ground(other) && self.sun == other.sun
    }

    /// Whether `newer` differs only by a sun that is on the move, so that these tiles are still a
    /// good stand-in for its own.
    pub fn is_outrun_by_sun(&self, newer: &Self) -> bool {
        newer.sun_is_moving && self.same_ground(newer)
    }

    fn same_ground(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.moon, &other.moon) && self.quality == other.quality
    }
}
