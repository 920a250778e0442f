//! The Moon for any Bevy app, from orbit down to the pebbles.
//!
//! Add [`MoonPlugins`](moon::MoonPlugins), and every camera that has a
//! [`MoonCamera`](moon::MoonCamera) shows the Moon from its own [`Viewpoint`](moon::Viewpoint):
//!
//! ```no_run
//! use bevy::prelude::*;
//! use lowgate::moon::{Ground, MoonCamera, MoonPlugins, Sun, Viewpoint};
//! use lowgate::terrain::Site;
//!
//! fn main() {
//!     App::new()
//!         .add_plugins((DefaultPlugins, MoonPlugins))
//!         .add_systems(Startup, stand_on_the_moon)
//!         .run();
//! }
//!
//! fn stand_on_the_moon(mut commands: Commands, ground: Res<Ground>) -> Result {
//!     let site = Site::new(26.13, 3.63)?;
//!     let eye = ground.above(&site, 1.7);
//!     commands.spawn((MoonCamera, Viewpoint::aimed(eye, 180.0, -10.0)));
//!     commands.insert_resource(Sun(site.toward(100.0, 15.0)));
//!     Ok(())
//! }
//! ```
//!
//! Positions are Moon-fixed, in f64 metres from the Moon's centre: x through 0°N 0°E, y through
//! 90°E and z through the north pole. Angles are in degrees unless an item says otherwise.
//!
//! The [`moon`] module needs the `game` feature, which is on by default.

#[cfg(feature = "game")]
mod job;
#[cfg(feature = "game")]
pub mod moon;

pub use lowgate_terrain as terrain;
