//! The noise that all of the landscape's features share.
//!
//! Several craters lie over every sample, and noise of their own would cost more than all the rest.
//! So each octave is evaluated once, and hills, rims, peaks and lava flows all read it.

use crate::field::octave::{Octave, SIZE_IN_WAVELENGTHS};
use crate::field::simd::*;
use crate::field::{Band, Channel, Field, Sheet};
use crate::random::Random;
use crate::world::{NoiseKind, World};

/// The number of octaves.
pub(super) const OCTAVES: usize = 8;
/// Each octave's wavelength in metres, longest first.
pub(super) const WAVELENGTHS: [f64; OCTAVES] =
    [110e3, 48e3, 21e3, 9.2e3, 4e3, 1750.0, 760.0, 330.0];
/// In rubble, each octave has this share of the steepness of the one before it.
const RUBBLE_FALLOFF: f32 = 0.499;
/// The share of its own square that is added to a noise, to give it knobs.
const KNOBBINESS: f32 = 0.5;
/// About the mean of that square.
const MEAN_SQUARE: f64 = 0.13;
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
    /// For each octave, that octave as high as it is long, with the shorter ones on it. In metres.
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

        let block_count = field.lattice_of_level(level).block_count();
        let rubble = rubble(&octaves, block_count, field);
        Textures {
            octaves,
            rubble,
            provinces,
        }
    }
}

/// One sheet of the rubble, and what to multiply it by.
pub(super) struct Rubble<'a> {
    sheet: &'a Sheet,
    gain: f32,
}

impl Rubble<'_> {
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, block: usize) -> Lanes<S> {
        self.sheet.at(simd, block) * self.gain
    }
}

impl Textures {
    pub fn scaled_rubble(&self, octave: usize, gain: f64) -> Rubble<'_> {
        Rubble {
            sheet: &self.rubble[octave],
            gain: gain as f32,
        }
    }

    /// The sum of the octaves from the `first` on, each with its weight.
    #[inline(always)]
    pub fn sum<S: Simd>(&self, simd: S, block: usize, first: usize, weights: &[f32]) -> Lanes<S> {
        let mut sum = Lanes::splat(simd, 0.0);
        for (octave, &weight) in self.octaves[first..].iter().zip(weights) {
            sum += weight * octave.at(simd, block);
        }
        sum
    }
}

#[inline(never)]
fn rubble(octaves: &[Sheet; OCTAVES], block_count: usize, field: &Field) -> [Sheet; OCTAVES] {
    let mut rubble: [Sheet; OCTAVES] = std::array::from_fn(|_| Sheet::filled(block_count, 0.0));
    let knobs = WAVELENGTHS.map(|wavelength| Knobs::new(field.band, wavelength));
    dispatch!(field.instructions.level, simd => for block in 0..block_count {
        let mut sum = Lanes::splat(simd, 0.0);
        for octave in (0..OCTAVES).rev() {
            let noise = knobs[octave].on(octaves[octave].at(simd, block));
            sum = RUBBLE_FALLOFF * sum + WAVELENGTHS[octave] as f32 * noise;
            rubble[octave].set(block, sum);
        }
    });
    rubble
}

/// Turns even noise into knobs with winding valleys between them, as heaps of ejecta lie.
#[derive(Clone, Copy)]
pub(super) struct Knobs {
    mean_square: f32,
}

impl Knobs {
    pub fn new(band: Band, wavelength: f64) -> Self {
        let share = band.resolved(SIZE_IN_WAVELENGTHS * wavelength);
        Self {
            mean_square: (MEAN_SQUARE * share * share) as f32,
        }
    }

    #[inline(always)]
    pub fn on<S: Simd>(self, noise: Lanes<S>) -> Lanes<S> {
        noise + KNOBBINESS * (noise * noise - self.mean_square)
    }
}

/// The longest octave that is no longer than `wavelength`, or failing that the shortest.
pub(super) fn octave_within(wavelength: f64) -> usize {
    let found = WAVELENGTHS.iter().position(|&each| each <= wavelength);
    found.unwrap_or(OCTAVES - 1)
}
