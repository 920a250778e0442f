//! The layers of the ground other than natural craters.
//!
//! Each layer is built once from a world's settings, and then adds itself to any
//! [`Field`](crate::field::Field) on request. [`Contrast`] instead reshapes the finished sums.

mod basin;
mod contrast;
mod cracks;
mod lava;
mod micro_craters;
mod placed;
mod regolith;
mod relief;
mod rilles;

pub(crate) use contrast::Contrast;
pub(crate) use cracks::Cracks;
pub(crate) use lava::flood;
pub(crate) use micro_craters::MicroCraters;
pub(crate) use placed::Placed;
pub(crate) use regolith::Regolith;
pub(crate) use relief::{Relief, draw_octaves};
pub(crate) use rilles::{add_real_rilles, real_rille_surrounds};
