//! The world file: everything that decides the ground.

mod contradictions;
mod features;
mod file;
mod fine_relief;
mod layers;
mod limits;
mod presets;
mod settings;

pub(crate) use features::{Blend, Pad, Profile};
pub use features::{ElevationFile, PlacedCrater};
pub(crate) use layers::*;
pub use limits::LIMITS;
pub(crate) use limits::{TALLEST_BOULDER, WIDEST_BOULDER};
pub use presets::PRESETS;
pub use settings::World;
