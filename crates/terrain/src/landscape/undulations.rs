//! The undulations of a few hundred metres that cover all ground, young or old.
//!
//! Impacts too small and too worn to be drawn have made them, so nothing erases them.

use super::canvas::View;
use super::flooding::Levels;
use super::textures::{OCTAVES, WAVELENGTHS};
use crate::field::octave::SIZE_IN_WAVELENGTHS;
use crate::field::simd::*;
use crate::world::World;

/// The amplitudes of the three shortest octaves, in metres.
const ON_OLD_GROUND: [f64; 3] = [10.0, 28.0, 15.5];
const ON_LAVA: [f64; 3] = [10.9, 13.0, 5.5];
const FIRST_OCTAVE: usize = OCTAVES - 3;
/// The world's `roughness` scales only the octaves that are shorter than this many metres.
const ROUGHNESS_BELOW: f64 = 1000.0;

pub(super) struct Undulations {
    amplitude: f64,
    roughness: f64,
}

impl Undulations {
    pub fn new(world: &World, amplitude: f64) -> Self {
        Self {
            amplitude,
            roughness: world.roughness,
        }
    }

    #[inline(never)]
    pub fn add_to(&self, levels: &mut Levels, view: &View) {
        let on_old = self.heights(view, ON_OLD_GROUND);
        let on_lava = self.heights(view, ON_LAVA);
        let textures = view.textures;
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            levels.old.add(block, textures.sum(simd, block, FIRST_OCTAVE, &on_old));
            levels.lava.add(block, textures.sum(simd, block, FIRST_OCTAVE, &on_lava));
        });
    }

    fn heights(&self, view: &View, amplitudes: [f64; 3]) -> [f32; 3] {
        std::array::from_fn(|index| {
            let wavelength = WAVELENGTHS[FIRST_OCTAVE + index];
            let mut gain = self.amplitude * view.band.unmeasured(SIZE_IN_WAVELENGTHS * wavelength);
            if wavelength < ROUGHNESS_BELOW {
                gain *= self.roughness;
            }
            (gain * amplitudes[index]) as f32
        })
    }
}
