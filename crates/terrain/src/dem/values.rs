//! How stored numbers turn into metres above the sphere.
//!
//! A number is first tested for being missing, then scaled, offset and multiplied by its unit. A
//! result near the Moon's radius is taken as a radius, and any other as a height above the file's datum.

use crate::RADIUS;
use std::ops::RangeInclusive;

/// PDS and ISIS keep their null and saturation codes beyond this, at the very end of the float range.
pub(super) const LARGEST_ORDINARY: f64 = 1e38;

/// A value within this many metres of the Moon's radius is a radius.
const RADIUS_MARGIN: f64 = 100_000.0;

#[derive(Clone, Debug)]
pub(super) struct Values {
    /// The stored numbers that mark a missing sample.
    pub missing: Vec<f64>,
    /// Stored numbers outside this are missing too.
    pub valid: RangeInclusive<f64>,
    pub scale: f64,
    pub offset: f64,
    /// Metres in one unit of the scaled values.
    pub unit: f64,
    /// Metres by which the file's datum lies above our sphere.
    pub datum_height: f64,
}

impl Values {
    /// For a mask or an alpha band, where zero is missing and nothing else matters.
    pub fn of_mask() -> Self {
        Self {
            missing: vec![0.0],
            valid: f64::MIN..=f64::MAX,
            scale: 1.0,
            offset: 0.0,
            unit: 1.0,
            datum_height: 0.0,
        }
    }

    /// Adds a height to `heights` for each stored number, or NaN where it is missing.
    pub fn append_heights(&self, stored: &[f64], heights: &mut Vec<f32>) {
        // Each pass is free of branches, so that it compiles to vector code.
        let first = heights.len();
        heights.extend(stored.iter().map(|&number| self.height(number)));
        for &missing in &self.missing {
            for (height, &number) in heights[first..].iter_mut().zip(stored) {
                *height = if number == missing { f32::NAN } else { *height };
            }
        }
    }

    #[inline(always)]
    fn height(&self, stored: f64) -> f32 {
        let metres = (stored * self.scale + self.offset) * self.unit;
        let is_radius = (metres - RADIUS).abs() < RADIUS_MARGIN;
        let height = if is_radius {
            metres - RADIUS
        } else {
            metres + self.datum_height
        };
        if self.valid.contains(&stored) {
            height as f32
        } else {
            f32::NAN
        }
    }
}
