//! The layers of the ground other than craters. Each adds itself to a [`Field`](crate::field::Field).

mod contrast;
mod cracks;
mod micro_craters;
mod placed;
mod regolith;
mod relief;

pub(crate) use contrast::Contrast;
pub(crate) use cracks::Cracks;
pub(crate) use micro_craters::MicroCraters;
pub(crate) use placed::Placed;
pub(crate) use regolith::Regolith;
pub(crate) use relief::{Relief, flood};
