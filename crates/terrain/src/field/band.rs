//! Decides which sizes of feature are generated.
//!
//! A feature that spans too few samples would alias, and one that an elevation model already shows
//! would appear twice. Features fade out smoothly at both limits.

use crate::math::{Ramp, ramp};

/// How much of a feature is drawn, by its width in sample spacings.
pub(crate) const RESOLVED: Ramp = ramp(2.0, 3.6);
/// How much of a feature an elevation model lacks, by its width in that model's resolution.
const UNMEASURED: Ramp = ramp(2.4, 1.4);

/// The feature sizes that one pass generates.
#[derive(Clone, Copy)]
pub(crate) struct Band {
    /// Metres between samples.
    pub spacing: f64,
    /// Resolution of the elevation model that supplies everything larger, or infinity.
    pub measured: f64,
}

impl Band {
    /// How much of a feature `size` metres across belongs in this pass.
    #[inline(always)]
    pub fn weight(&self, size: f64) -> f64 {
        self.resolved(size) * self.unmeasured(size)
    }

    /// How much of a feature `size` metres across the spacing can show.
    #[inline(always)]
    pub fn resolved(&self, size: f64) -> f64 {
        RESOLVED.at(size / self.spacing)
    }

    /// How much of a feature `size` metres across the elevation model lacks.
    #[inline(always)]
    pub fn unmeasured(&self, size: f64) -> f64 {
        if self.is_measured() {
            UNMEASURED.at(size / self.measured)
        } else {
            1.0
        }
    }

    /// Whether an elevation model supplies the larger features.
    #[inline(always)]
    pub fn is_measured(&self) -> bool {
        self.measured.is_finite()
    }

    /// The size from which the elevation model holds all of a feature.
    pub fn widest_unmeasured(&self) -> f64 {
        UNMEASURED.zero_at * self.measured
    }

    /// Whether any size in `smallest..largest` has weight.
    pub fn overlaps(&self, smallest: f64, largest: f64) -> bool {
        largest > RESOLVED.zero_at * self.spacing && smallest < self.widest_unmeasured()
    }
}
