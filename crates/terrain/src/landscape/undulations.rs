//! The undulations of a few hundred metres that cover all ground, young or old.
//!
//! Impacts too small and too worn to be drawn have made them, so no crater erases them. But soil
//! creeps down steep ground and smooths most of them away.

use super::canvas::{Canvas, View};
use super::flooding::Levels;
use super::textures::{OCTAVES, WAVELENGTHS};
use crate::field::octave::SIZE_IN_WAVELENGTHS;
use crate::field::simd::*;
use crate::world::World;

/// The amplitudes of the three shortest octaves, in metres.
const ON_OLD_GROUND: [f64; 3] = [12.0, 31.0, 15.5];
const ON_LAVA: [f64; 3] = [10.9, 13.0, 5.5];
const FIRST_OCTAVE: usize = OCTAVES - 3;
/// The share that stays on crater walls, on the real mountains and on the real plains.
const LASTING_SHARE: f32 = 0.3;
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

    /// Adds the share that steep ground sheds. It comes before the real mountains, which cover it.
    #[inline(never)]
    pub fn add_shed(&self, levels: &mut Levels, canvas: &Canvas, view: &View) {
        let on_old = self.heights(view, ON_OLD_GROUND);
        let textures = view.textures;
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let unsmoothed = (1.0 - canvas.smoothed.at(simd, block)).max(0.0);
            let share = (1.0 - LASTING_SHARE) * unsmoothed;
            levels.old.add(block, share * textures.sum(simd, block, FIRST_OCTAVE, &on_old));
        });
    }

    /// Adds the rest, and all of the lava's.
    #[inline(never)]
    pub fn add_lasting(&self, levels: &mut Levels, view: &View) {
        let on_old = self.heights(view, ON_OLD_GROUND);
        let on_lava = self.heights(view, ON_LAVA);
        let textures = view.textures;
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            levels.old.add(block, LASTING_SHARE * textures.sum(simd, block, FIRST_OCTAVE, &on_old));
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
