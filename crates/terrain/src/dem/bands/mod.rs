//! Bands of numbers as files store them, read a chunk at a time.
//!
//! A band knows nothing of heights. It yields each stored number as an `f64`, whatever the file's
//! layout, compression and sample type.

mod band;
mod sample;
mod shared_file;
mod strided;

pub(super) use band::{Area, Band, MAX_CHUNK_BYTES, check_band, check_chunk, check_size};
pub(super) use sample::{Kind, SampleType};
pub(super) use shared_file::{Scratch, SharedFile};
pub(super) use strided::{Interleave, Strided, Strides, Tiled};
