//! Tiles of the cube-sphere quadtree, as plain arrays ready for any renderer.
//!
//! A tile is a coarse mesh and a finer texture of slope, horizon and albedo. The tree goes on down
//! to tiles of 65 cm, so that even millimetre relief comes from the height function and never repeats.
//!
//! ```
//! use lowgate_terrain::glam::DVec3;
//! use lowgate_terrain::tiles::{Resolution, Tile, TileId};
//! use lowgate_terrain::{Moon, World};
//!
//! let moon = Moon::new(World::default())?;
//! let resolution = Resolution { texels: 64, cells: 16 };
//! let sun = DVec3::X;
//! let (root, _) = Tile::build(&moon, TileId::roots()[0], None, resolution, sun);
//! let quarter = root.id.children()[0];
//! let (child, texture) = Tile::build(&moon, quarter, Some(&root), resolution, sun);
//! assert!(child.mesh.vertices.len() > 16 * 16 && texture.side > 64);
//! # Ok::<(), lowgate_terrain::Error>(())
//! ```
//!
//! For a collider, [`heights`] gives the ground of a tile alone, with no need of its parent.

mod fillets;
mod horizon;
mod id;
mod mesh;
mod rocks;
mod samples;
mod surface;
mod tile;

pub use crate::texture::Texture;
pub use id::{MAX_LEVEL, TileId};
pub use mesh::{Mesh, Vertex, triangles};
pub use rocks::TileRock;
pub use samples::{BORDER, Resolution, heights};
pub use tile::Tile;
