//! The noise that all of the landscape's features share.
//!
//! Several craters lie over every sample, and noise of their own would cost more than all the rest.
//! So each octave is evaluated once, and hills, rims, peaks and lava flows all read it.

use crate::field::octave::Octave;
use crate::field::{Channel, Field, Sheet};
use crate::random::Random;
use crate::world::{NoiseKind, World};

/// The number of octaves.
pub(super) const OCTAVES: usize = 8;
/// Each octave's wavelength in metres, longest first.
pub(super) const WAVELENGTHS: [f64; OCTAVES] =
    [110e3, 48e3, 21e3, 9.2e3, 4e3, 1750.0, 760.0, 330.0];
/// Each octave's steepness in rubble. Soil creep has smoothed the shortest.
const RUBBLE_STEEPNESS: [f64; OCTAVES] = [0.8, 0.9, 1.0, 1.0, 0.9, 0.7, 0.45, 0.25];
/// The wavelengths, in metres, of the noises that divide the Moon into provinces.
const PROVINCE_WAVELENGTHS: [f64; 3] = [230e3, 310e3, 420e3];
/// The domain warp at a `distortion` of 1, in wavelengths.
const WARP: f64 = 0.7;

/// The noises of one world.
pub(super) struct Noises {
    octaves: [Octave; OCTAVES],
    provinces: [Octave; 3],
}

/// The noises over one lattice. Each is within about ±1, with a standard deviation near 0.4.
pub(super) struct Textures {
    pub octaves: [Sheet; OCTAVES],
    /// For each octave, its sum with all the shorter ones, each as high as it is long. In metres.
    pub rubble: [Sheet; OCTAVES],
    pub provinces: [Sheet; 3],
}

impl Noises {
    pub fn new(world: &World) -> Self {
        let mut random = Random::new(world.seed, "landscape");
        let warp = WARP * world.distortion;
        let mut octave = |kind, wavelength| Octave::new(&mut random, kind, wavelength, 1.0, warp);
        Self {
            octaves: WAVELENGTHS.map(|wavelength| octave(world.relief.noise, wavelength)),
            provinces: PROVINCE_WAVELENGTHS.map(|wavelength| octave(NoiseKind::Perlin, wavelength)),
        }
    }

    /// Evaluates the noises on the field's lattice of one `level`.
    pub fn over(&self, field: &mut Field, level: usize) -> Textures {
        let mut sheet =
            |octave: &Octave| field.sheet(level, |field| octave.add_to(field, Channel::Scratch));
        let octaves = self.octaves.each_ref().map(&mut sheet);
        let provinces = self.provinces.each_ref().map(&mut sheet);

        let mut sum = Sheet::filled(field.lattice_of_level(level).block_count(), 0.0);
        let mut rubble: [Sheet; OCTAVES] = std::array::from_fn(|from_last| {
            let index = OCTAVES - 1 - from_last;
            let height = RUBBLE_STEEPNESS[index] * WAVELENGTHS[index];
            sum.add_sheet(&octaves[index], height as f32);
            sum.clone()
        });
        rubble.reverse();
        Textures {
            octaves,
            rubble,
            provinces,
        }
    }
}

/// The longest octave that is no longer than `wavelength`, or failing that the shortest.
pub(super) fn octave_within(wavelength: f64) -> usize {
    let found = WAVELENGTHS.iter().position(|&each| each <= wavelength);
    found.unwrap_or(OCTAVES - 1)
}
