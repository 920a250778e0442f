//! Real elevation models, read by window and laid over the generated ground.
//!
//! A file's header and companions become a [`header::Header`]: where the heights are stored, and where they
//! lie. Everything after that is the same for every format.

mod advice;
mod bands;
mod beside;
mod cache;
mod calibration;
mod companions;
mod description;
mod ellipsoid;
mod formats;
mod georeference;
mod header;
mod maria;
mod model;
mod mosaic;
mod placing;
mod projection;
mod pyramid;
mod sidecar;
mod stack;
mod storage;
mod text;
mod units;
mod values;

pub use model::{ElevationInfo, ElevationModel};
pub(crate) use sidecar::Sidecar;
pub(crate) use stack::Stack;
