//! The cube-sphere, on which tiles are laid out and objects are scattered.
//!
//! The sphere is projected from its centre onto the six faces of a cube. Each face can then carry a
//! square grid, and there is no pole at which the grid collapses.

mod cap;
mod faces;
mod scattering;

pub use cap::Cap;
pub(crate) use faces::unwarp;
pub use faces::{FACE_SIZE, FACES, direction, locate, tangents};
pub(crate) use scattering::{cells, scatter};
