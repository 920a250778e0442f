//! How far from a camera the tiles of each level are drawn.
//!
//! A tile splits when its texels would look wider than the quality allows. That happens at the same
//! number of its own sides from the camera at every level, so one number describes all the detail.

use super::cameras::Viewpoint;
use super::quality::Quality;
use bevy::prelude::*;
use lowgate_terrain::cube::FACE_SIZE;

/// From orbit there are few tiles, so those coarser than this level can afford to split sooner.
const ORBITAL_LEVELS: u8 = 5;
/// Each level coarser adds this share to the least reach...
const ORBITAL_BOOST_PER_LEVEL: f64 = 0.4;
/// ...up to this multiple of it.
const MOST_ORBITAL_BOOST: f64 = 2.2;

/// A tile splits when the camera is within this many of its sides. A camera's own is that of the
/// tiles that it is showing.
#[derive(Component, Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Reach(pub f64);

impl Default for Reach {
    fn default() -> Self {
        Self::LEAST
    }
}

impl Reach {
    /// With any less, a tile would have no room to take its parent's shape before giving way to it.
    pub const LEAST: Self = Self(1.7);

    /// What the viewpoint's lens and pixels call for.
    pub fn wanted(viewpoint: &Viewpoint, quality: Quality) -> Self {
        let tile_pixels = quality.pixel_error() * quality.resolution().texels as f64;
        Self((viewpoint.focal_length() / tile_pixels).max(Self::LEAST.0))
    }

    /// The least reach that the tiles of one level have.
    pub fn least_at(level: u8) -> Self {
        let levels_coarser = f64::from(ORBITAL_LEVELS.saturating_sub(level));
        let boost = (1.0 + ORBITAL_BOOST_PER_LEVEL * levels_coarser).min(MOST_ORBITAL_BOOST);
        Self(boost * Self::LEAST.0)
    }

    /// A tile of this level splits when the camera is within this many metres.
    pub fn split_distance(self, level: u8) -> f64 {
        let side = FACE_SIZE / f64::from(1 << level);
        self.0.max(Self::least_at(level).0) * side
    }

    /// How many times further detail is drawn than through a wide lens on a small screen.
    pub fn magnification(self) -> f64 {
        self.0 / Self::LEAST.0
    }
}
