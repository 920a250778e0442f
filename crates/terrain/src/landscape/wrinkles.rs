//! The relief of the lava's surface: gentle swells, and wrinkle ridges.
//!
//! Ridges follow the contours of a long noise, so that neighbours run side by side, and shorter
//! noises make them wander. Each is a step, where one side has been thrust over the other, with a
//! broad arch and a narrow, twisting crest. Further noise breaks them into pieces. Heights are in
//! metres, and widths are shares of the distance from one contour to the next.

use super::canvas::{Canvas, View};
use super::textures::{OCTAVES, WAVELENGTHS};
use crate::field::Sheet;
use crate::field::octave::SIZE_IN_WAVELENGTHS;
use crate::field::simd::*;

/// Each octave's amplitude in the swells.
const SWELLS: [f64; OCTAVES] = [216.0, 75.9, 23.5, 5.71, 12.0, 0.0, 0.0, 0.0];
/// How much the provinces differ in the height of their swells and their ridges.
const PROVINCE_CONTRAST: f32 = 1.06;

/// Contours for each unit of the long noise, and about how many metres lie between two.
const CONTOURS: f32 = 5.02;
const CONTOUR_DISTANCE: f64 = 40e3;
/// How far the octaves move a whole ridge, and how far they move its crest besides.
const WANDER: [f32; 4] = [0.6, 0.3, 0.13, 0.05];
const TWIST: [f32; 3] = [0.055, 0.04, 0.012];
const FIRST_TWISTING_OCTAVE: usize = 3;
/// The half-width and the height of each part.
const STEP: [f64; 2] = [0.06, 70.0];
const ARCH: [f64; 2] = [0.149, 95.0];
const CREST: [f64; 2] = [0.03, 38.8];
/// A ridge exists where its own noise is within these values.
const PRESENT: Ease = easing(0.0351, 0.435);
/// The weight in that noise of the octave which breaks ridges into short pieces.
const SHORT_PIECES: f32 = 1.0;
/// Each unit of abundance above 1 adds this to that noise.
const LENGTHENING: f64 = 0.1;
/// A part is blurred over this many sample spacings, but its half-width never passes this.
const BLUR_IN_SPACINGS: f64 = 2.0;
const WIDEST_PART: f64 = 0.4;
/// It counts as a feature this many half-widths across, when it is compared with the spacing.
const SIZE_IN_HALF_WIDTHS: f64 = 4.0;

/// One part of a ridge, widened and lowered to suit the spacing.
#[derive(Clone, Copy)]
struct Part {
    half_width: f32,
    height: f32,
}

impl Part {
    fn new(view: &View, [half_width, height]: [f64; 2], gain: f64) -> Self {
        let metres = half_width * CONTOUR_DISTANCE;
        let blur = BLUR_IN_SPACINGS * view.band.spacing;
        let widened = (metres * metres + blur * blur).sqrt();
        let weight = view
            .band
            .weight(SIZE_IN_HALF_WIDTHS * widened.min(2.0 * metres));
        Self {
            half_width: (widened / CONTOUR_DISTANCE).min(WIDEST_PART) as f32,
            height: (gain * weight * height * (metres / widened).sqrt()) as f32,
        }
    }
}

/// Adds the swells to the lava's height.
#[inline(never)]
pub(super) fn add_swells(lava: &mut Sheet, view: &View, amplitude: f64) {
    let heights: [f32; OCTAVES] = std::array::from_fn(|octave| {
        let unmeasured = view
            .band
            .unmeasured(SIZE_IN_WAVELENGTHS * WAVELENGTHS[octave]);
        (amplitude * SWELLS[octave] * unmeasured) as f32
    });
    dispatch!(view.instructions.level, simd => for block in view.blocks() {
        let swells = view.textures.sum(simd, block, 0, &heights);
        lava.add(block, swells * ruggedness(simd, view, block));
    });
}

/// Adds the ridges to the lava's height. `abundance` multiplies how much of them there is.
#[inline(never)]
pub(super) fn add_ridges(lava: &mut Sheet, canvas: &Canvas, view: &View, abundance: f64) {
    let parts = [STEP, ARCH, CREST].map(|part| Part::new(view, part, abundance.min(1.0)));
    let lengthening = (LENGTHENING * (abundance - 1.0).max(0.0)) as f32;
    let kept = &canvas.lava_kept;
    let textures = view.textures;
    dispatch!(view.instructions.level, simd => for block in view.blocks() {
        let wander = textures.sum(simd, block, 0, &WANDER);
        let twist = textures.sum(simd, block, FIRST_TWISTING_OCTAVE, &TWIST);
        let pieces = [textures.provinces[0].at(simd, block), textures.octaves[0].at(simd, block)];
        let mut height = Lanes::splat(simd, 0.0);
        for (family, sign) in [(1, 1.0), (2, -1.0)] {
            let phase = CONTOURS * textures.provinces[family].at(simd, block) + sign * wander;
            let contour = (phase + 0.5).floor();
            let present = PRESENT.at(presence(contour, pieces) + lengthening);
            if present.simd_gt(0.0).any_true() {
                height += present * ridge(phase - contour, sign * twist, parts);
            }
        }
        lava.add(block, height * ruggedness(simd, view, block) * kept.at(simd, block));
    });
}

#[inline(always)]
fn ruggedness<S: Simd>(simd: S, view: &View, block: usize) -> Lanes<S> {
    1.0 + PROVINCE_CONTRAST * view.textures.provinces[0].at(simd, block)
}

/// A noise that differs from each contour to the next, made by mixing two in shares of its own.
#[inline(always)]
fn presence<S: Simd>(contour: Lanes<S>, [long, short]: [Lanes<S>; 2]) -> Lanes<S> {
    let share = |irrational: f32| {
        let turns = contour * irrational;
        2.0 * (turns - turns.floor()) - 1.0
    };
    share(0.618_034) * long + SHORT_PIECES * share(0.414_214) * short
}

/// The height at `across` from a contour. It is zero half-way to the next.
#[inline(always)]
fn ridge<S: Simd>(across: Lanes<S>, twist: Lanes<S>, [step, arch, crest]: [Part; 3]) -> Lanes<S> {
    let side = ease(-step.half_width, step.half_width, across + twist) - 0.5;
    let near = bump(across, 0.5);
    let on_arch = bump(across - 0.4 * arch.half_width, arch.half_width);
    let on_crest = bump(across + twist - crest.half_width, crest.half_width);
    near * (2.0 * step.height * side + arch.height * on_arch + crest.height * on_crest)
}
