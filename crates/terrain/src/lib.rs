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
//! x through 0°N 0°E, y through 90°E, z through the north pole.
//!
//! | To | Use |
//! |-|-|
//! | Choose a Moon, and ask for heights, craters and rocks | [`World`], [`Moon`], [`Site`] |
//! | Look up the real Moon's craters, mountains and landing sites | [`places`] |
//! | Find the Sun and the Earth on a date | [`sky`] |
//! | Write the ground to files, or measure it | [`export`], [`stats`] |
//! | Draw it, or collide with it | [`tiles`], [`cube`], [`photometry`], [`rock_shape`] |
//! | Read settings of your own, with errors like a world file's | [`files`] |
//! | Compute with the same bits on every machine | [`math`], [`random`] |
//! | Time it | [`benchmark`] |

pub mod benchmark;
pub mod cube;
pub mod export;
pub mod files;
pub mod math;
pub mod photometry;
pub mod places;
pub mod random;
pub mod rock_shape;
pub mod sky;
pub mod stats;
pub mod tiles;

mod craters;
mod dem;
mod error;
mod field;
mod geo;
mod geology;
mod grain;
mod grid;
mod landmarks;
mod landscape;
mod layers;
mod moon;
mod query;
mod rocks;
mod texture;
mod typing;
mod world;

pub use craters::Crater;
pub use dem::{ElevationInfo, ElevationModel};
pub use error::{ControllerFailure, Error, ErrorKind, FolderConflict, Result};
pub use geo::{GM, RADIUS, Site};
pub use glam;
pub use grid::Grid;
pub use moon::Moon;
pub use rocks::Rock;
pub use toml;
pub use world::{ElevationFile, LIMITS as WORLD_LIMITS, PRESETS, PlacedCrater, World};
