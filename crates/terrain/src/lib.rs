//! The Moon as a pure function.
//!
//! A whole Moon at centimetre detail cannot be stored, and simulating its history needs a finite
//! map. Here height is instead a function of a [`World`], a direction and a sample spacing: craters
//! are hashed from cells and aged in closed form, so any patch can be made alone, in any order, on
//! any thread, with the same bits on every machine.
//!
//! ```
//! use lowgate_terrain::{Moon, Site, World};
//!
//! let moon = Moon::new(World::preset("mare")?)?;
//! let site = Site::new(0.67, 23.47)?;
//! let grid = moon.grid(&site, [0.0, 0.0], 64, 2.0);
//! assert_eq!(grid.height.len(), 64 * 64);
//! # Ok::<(), lowgate_terrain::Error>(())
//! ```
//!
//! Lengths are metres and angles degrees unless a name says otherwise. Positions are Moon-fixed:
//! x through 0°N 0°E, y through 90°E, z through the north pole. Items hidden from these pages serve
//! the other Lowgate crates and may change in any release.

mod craters;
mod dem;
mod error;
pub mod export;
mod field;
mod geo;
mod grain;
mod layers;
mod moon;
mod query;
mod rocks;
pub mod stats;
mod texture;
mod typing;
mod world;
mod yardstick;

#[doc(hidden)]
pub mod cube;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod math;
#[doc(hidden)]
pub mod photometry;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod rock_shape;
#[doc(hidden)]
pub mod tiles;

pub use craters::Crater;
pub use dem::{ElevationInfo, ElevationModel};
pub use error::{ControllerFailure, Error, ErrorKind, FolderConflict, Result};
pub use geo::{GM, RADIUS, Site};
pub use glam;
pub use moon::{Grid, Moon};
pub use rocks::Rock;
pub use world::{ElevationFile, World};

/// Pieces that the game and the benchmarks need, outside the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::field::{Chart, Patch, simd::Instructions};
    pub use crate::world::{LIMITS as WORLD_LIMITS, PRESETS, PlacedCrater};
    pub use crate::yardstick::plain_perlin;
}
