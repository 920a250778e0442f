//! TIFF's predictors, which store each sample of a row as its difference from the one before.
//!
//! They are undone here rather than by the `tiff` crate, whose loops are slower in the profile that
//! Lowgate is played and tested in.

use super::tags::Tags;
use crate::dem::bands::SampleType;
use crate::{Result, refuse};
use tiff::tags::Tag;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predictor {
    None,
    /// Differences of whole samples, taken as integers.
    Horizontal,
    /// Differences of bytes, after the row is split into planes of its highest to its lowest bytes.
    FloatingPoint,
}

impl Predictor {
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let predictor = match tags.first(Tag::Predictor, 1)? {
            1 => return Ok(Self::None),
            2 => Self::Horizontal,
            3 => Self::FloatingPoint,
            other => refuse!("predictor {other} is not one of TIFF's; the file is damaged"),
        };
        if !tags.first(Tag::BitsPerSample, 1)?.is_multiple_of(8) {
            refuse!(
                "samples that are not whole bytes cannot have a predictor; the file is damaged"
            );
        }
        Ok(predictor)
    }

    /// Restores the samples of a row, in the file's byte order.
    pub fn undo(self, row: &mut [u8], sample: SampleType, samples_per_pixel: usize) {
        match (self, sample.bytes()) {
            (Self::None, _) => {}
            (Self::Horizontal, 1) => accumulate::<1>(row, samples_per_pixel, sample.big_endian),
            (Self::Horizontal, 2) => accumulate::<2>(row, samples_per_pixel, sample.big_endian),
            (Self::Horizontal, 4) => accumulate::<4>(row, samples_per_pixel, sample.big_endian),
            (Self::Horizontal, _) => accumulate::<8>(row, samples_per_pixel, sample.big_endian),
            (Self::FloatingPoint, _) => {
                accumulate::<1>(row, samples_per_pixel, false);
                merge_planes(row, sample);
            }
        }
    }
}

/// Replaces integers of `N` bytes with their running sums, band by band.
fn accumulate<const N: usize>(row: &mut [u8], bands: usize, big_endian: bool) {
    let reordered = |mut bytes: [u8; N]| {
        if big_endian {
            bytes.reverse();
        }
        bytes
    };
    let (samples, _) = row.as_chunks_mut::<N>();
    for band in 0..bands {
        let mut sum = 0_u64;
        for sample in samples.iter_mut().skip(band).step_by(bands) {
            let mut difference = [0; 8];
            difference[..N].copy_from_slice(&reordered(*sample));
            sum = sum.wrapping_add(u64::from_le_bytes(difference));
            sample.copy_from_slice(&sum.to_le_bytes()[..N]);
            *sample = reordered(*sample);
        }
    }
}

fn merge_planes(row: &mut [u8], sample: SampleType) {
    let bytes = sample.bytes();
    let planes = row.to_vec();
    for (rank, plane) in planes.chunks_exact(planes.len() / bytes).enumerate() {
        let place = if sample.big_endian {
            rank
        } else {
            bytes - 1 - rank
        };
        for (merged, &byte) in row.chunks_exact_mut(bytes).zip(plane) {
            merged[place] = byte;
        }
    }
}
