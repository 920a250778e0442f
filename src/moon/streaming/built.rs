//! A tile that a worker has built, and whether it can be seen.
//!
//! A tile is out of view if its bounding box lies outside the picture, or if it is hidden behind a
//! ball that fits inside the lowest ground. Both tests err towards "in view".

use super::order::Order;
use crate::moon::cameras::Viewpoint;
use bevy::math::{BVec3, DVec3, Vec3};
use lowgate_terrain::RADIUS;
use lowgate_terrain::tiles::{Texture, Tile, TileId};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

/// In metres. No ground is lower, so a ball of this radius hides whatever is behind it.
const SOLID_RADIUS: f64 = RADIUS - 14_000.0;
/// A tile's descendants may stand outside its bounds by this many times its mesh's error...
const MARGIN_IN_ERRORS: f64 = 2.0;
/// ...plus this share of its side.
const MARGIN_IN_SIDES: f64 = 0.02;

pub struct Built {
    /// Never reused, whatever the world or the sun.
    pub serial: u64,
    /// The serial of the tile that this one was built from.
    pub parent: Option<u64>,
    pub tile: Tile,
    texture: Mutex<Option<Texture>>,
}

impl Built {
    pub fn new(order: &Order, id: TileId, parent: Option<&Self>) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        // The grain is made on first use. Asking for it here spares the main thread that work.
        order.moon.grain();
        let (tile, texture) = Tile::build(
            &order.moon,
            id,
            parent.map(|parent| &parent.tile),
            order.quality.resolution(),
            order.sun,
        );
        Self {
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            parent: parent.map(|parent| parent.serial),
            tile,
            texture: Mutex::new(Some(texture)),
        }
    }

    /// Gives the texture once, so that no copy is kept after it is uploaded.
    pub fn take_texture(&self) -> Option<Texture> {
        let mut texture = self.texture.lock().unwrap_or_else(PoisonError::into_inner);
        texture.take()
    }

    /// Whether this tile or any of its descendants may be in the picture.
    pub fn is_in_view(&self, viewpoint: &Viewpoint) -> bool {
        let margin =
            MARGIN_IN_ERRORS * self.tile.mesh.error + MARGIN_IN_SIDES * self.tile.id.size();
        viewpoint.sees(&self.corners(), margin) && !self.is_below_horizon(viewpoint.position)
    }

    /// Two points see each other over a ball only if they are no further apart than the sum of their
    /// distances to its horizon.
    pub fn is_below_horizon(&self, eye: DVec3) -> bool {
        let mesh = &self.tile.mesh;
        let [low, high] = mesh.bounds;
        let highest = mesh.centre.length() + f64::from(high.z - low.z) + mesh.error;
        let nearest = mesh.distance(eye) - mesh.error;
        nearest > distance_to_horizon(eye.length()) + distance_to_horizon(highest)
    }

    /// The Moon-fixed corners of the bounding box.
    fn corners(&self) -> [DVec3; 8] {
        let mesh = &self.tile.mesh;
        let [low, high] = mesh.bounds;
        std::array::from_fn(|corner| {
            let is_low = BVec3::new(corner & 1 > 0, corner & 2 > 0, corner & 4 > 0);
            mesh.point(Vec3::select(is_low, low, high))
        })
    }
}

/// How far off the solid ball's horizon is, from a point `radius` metres from the Moon's centre.
fn distance_to_horizon(radius: f64) -> f64 {
    let squared = radius * radius - SOLID_RADIUS * SOLID_RADIUS;
    squared.max(0.0).sqrt()
}
