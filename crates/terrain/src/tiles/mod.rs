//! Tiles of the cube-sphere quadtree, as plain arrays ready for any renderer.
//!
//! A tile is a coarse mesh and a finer texture of slope, horizon and albedo. The tree goes on down
//! to tiles of 65 cm, so that even millimetre relief comes from the height function and never repeats.

mod horizon;
mod id;
mod mesh;
mod samples;
mod surface;
mod tile;

pub use crate::texture::Texture;
pub use id::{MAX_LEVEL, TileId};
pub use mesh::{Mesh, Vertex, triangles};
pub use samples::{BORDER, Resolution, heights};
pub use tile::{Tile, TileRock};
