//! Real elevation models, read by window and laid over the generated ground.
//!
//! A file's header and companions become a [`header::Header`]: where the heights are stored, and where they
//! lie. Everything after that is the same for every format. Maps of [`albedo`] share the readers.

mod advice;
mod albedo;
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

pub(crate) use albedo::{AlbedoMap, Colouring, Drape};
pub use model::{ElevationInfo, ElevationModel};
pub(crate) use sidecar::Sidecar;
pub(crate) use stack::Stack;
