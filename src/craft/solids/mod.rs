//! Makes the meshes of vehicles.
//!
//! A [`Builder`] adds up simple solids, each with a [`Finish`]. The stock vehicles are lists of such
//! solids in assets/models, which [`described`] reads.

mod blanket;
mod builder;
mod description;
mod facets;
mod finish;

pub use builder::Builder;
pub use description::{Described, described};
pub use finish::Finish;
