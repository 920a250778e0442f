//! How far the finest ground can stand above a coarser sampling of it.
//!
//! Physics looks at coarse ground first, and skips the fine lookup when a foot is higher than this
//! bound. It adds up the height of each layer's features, in full for those that the coarse samples
//! leave out, and in part for those that they resolve.

use super::settings::World;

/// The largest value of any kind of noise, in amplitudes. Ridged noise reaches furthest.
const NOISE_PEAK: f64 = 2.5;
/// Samples further apart than a feature's size over this may miss all of it.
const SAMPLES_TO_RESOLVE: f64 = 4.0;
/// A pit's depth over its diameter, with both generations of pits in one place.
const PIT_DEPTH: f64 = 0.18;
/// Each size of pit is the last one's over this.
const PIT_RATIO: f64 = 2.3;
const PIT_SIZES: i32 = 12;
/// What craters and cracks can add, in spacings: nearly all of it from the rims of the smallest.
const CRATER_RELIEF: f64 = 0.5;
/// The most that the contrast curve steepens small relief, before the levels stretch it.
const STEEPEST_CONTRAST: f64 = 6.0;

impl World {
    /// The most metres by which the ground stands above its samples at `spacing`, when those are
    /// interpolated. It is infinite in a world that may have cliffs.
    pub fn fine_relief(&self, spacing: f64) -> f64 {
        let may_have_cliffs =
            !self.dem.is_empty() || !self.crater.is_empty() || !self.pad.is_empty();
        if may_have_cliffs {
            return f64::INFINITY;
        }
        let shaped_by_contrast = self.ridged_relief(spacing) + self.pit_relief(spacing);
        let craters = CRATER_RELIEF * spacing * self.crater_density.max(1.0);
        self.fbm_relief(spacing) + self.contrast_gain() * shaped_by_contrast + craters
    }

    fn fbm_relief(&self, spacing: f64) -> f64 {
        let fbm = &self.fbm;
        let octave = |index| {
            (
                fbm.wavelength / fbm.lacunarity.powi(index),
                fbm.amplitude * fbm.persistence.powi(index),
            )
        };
        let count = if fbm.enabled { fbm.octaves as i32 } else { 0 };
        self.noise_relief((0..count).map(octave), spacing)
    }

    fn ridged_relief(&self, spacing: f64) -> f64 {
        let ridged = &self.ridged;
        let octave = |index| {
            (
                ridged.wavelength / ridged.lacunarity.powi(index),
                ridged.amplitude * ridged.persistence.powi(index),
            )
        };
        let count = if ridged.enabled {
            ridged.octaves as i32
        } else {
            0
        };
        self.noise_relief((0..count).map(octave), spacing)
    }

    /// `octaves` gives each one's wavelength and amplitude.
    fn noise_relief(&self, octaves: impl Iterator<Item = (f64, f64)>, spacing: f64) -> f64 {
        let peak = NOISE_PEAK * self.scale * self.roughness;
        // Warping squeezes the noise together in places.
        let squeeze = 1.0 + 0.5 * self.distortion;
        let missed = |(wavelength, amplitude): (f64, f64)| {
            peak * amplitude * share_missed(wavelength * self.scale / squeeze, spacing)
        };
        octaves.map(missed).sum()
    }

    fn pit_relief(&self, spacing: f64) -> f64 {
        let count = if self.micro_craters.enabled {
            PIT_SIZES
        } else {
            0
        };
        let diameters =
            (0..count).map(|index| self.micro_craters.size * self.scale / PIT_RATIO.powi(index));
        diameters
            .map(|diameter| PIT_DEPTH * diameter * share_missed(diameter, spacing))
            .sum()
    }

    fn contrast_gain(&self) -> f64 {
        let curve = if self.contrast == 1.0 {
            1.0
        } else {
            STEEPEST_CONTRAST
        };
        curve / (self.levels.white - self.levels.black)
    }
}

/// A feature may have a crest between two samples, so the share falls only in proportion to its size.
fn share_missed(size: f64, spacing: f64) -> f64 {
    (SAMPLES_TO_RESOLVE * spacing / size).min(1.0)
}
