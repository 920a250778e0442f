//! The cube-sphere, on which tiles are laid out and objects are scattered.
//!
//! The sphere is projected from its centre onto the six faces of a cube. Each face can then carry a
//! square grid, and there is no pole at which the grid collapses.
//!
//! A place on the cube is an index into [`FACES`] and two face coordinates from −1 to 1. [`locate`]
//! finds the place beneath a position, and [`direction`] goes back.
//!
//! ```
//! use lowgate_terrain::{Site, cube};
//!
//! let up = Site::default().up();
//! let (face, a, b) = cube::locate(up);
//! assert!(cube::direction(face, a, b).distance(up) < 1e-9);
//! ```

mod cap;
mod faces;
mod scattering;

pub(crate) use cap::Cap;
pub(crate) use faces::unwarp;
pub use faces::{FACE_SIZE, FACES, direction, locate, tangents};
pub(crate) use scattering::{cells, scatter};
