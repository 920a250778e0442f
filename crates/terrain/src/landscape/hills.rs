//! The highlands' relief between their craters: rolling hills, and the light plains that bury them.

use super::canvas::{Canvas, Eraser, View, layer_of};
use super::textures::{Knobs, OCTAVES, WAVELENGTHS};
use crate::field::octave::SIZE_IN_WAVELENGTHS;
use crate::field::simd::*;

/// For each octave, the amplitude in metres of the hills that are older than any crater.
const ANCIENT: [f64; OCTAVES] = [648.0, 424.0, 289.0, 80.9, 15.6, 4.0, 0.0, 0.0];
/// The same for the hummocks that later ejecta have strewn over every old crater.
const STREWN: [f64; OCTAVES] = [0.0, 13.8, 26.3, 37.1, 31.1, 5.0, 0.0, 0.0];
/// How much the provinces differ in ruggedness.
const PROVINCE_CONTRAST: f32 = 1.11;
/// The octaves from this one on are those that differ.
const FIRST_RUGGED_OCTAVE: usize = 2;

/// Light plains were laid down this many billion years ago, by the last great basins.
pub(super) const PLAINS_AGE: f64 = 3.85;
/// They bury relief of this many metres across or less, and this share of it.
const PLAINS_BURY: f64 = 14e3;
const PLAINS_STRENGTH: f64 = 0.879;
/// They lie where the long hills and one province's noise add up to these values.
const ON_PLAINS: Ease = easing(-0.541, -0.891);

/// Lays the light plains and the strewn hummocks, which are of one age, over the older relief.
#[inline(never)]
pub(super) fn draw_plains(canvas: &mut Canvas, view: &View, amplitude: f64) {
    let strength = PLAINS_STRENGTH * amplitude.min(1.0);
    let eraser = Eraser::new(PLAINS_BURY, strength * view.band.unmeasured(PLAINS_BURY));
    let textures = view.textures;
    dispatch!(view.instructions.level, simd => for block in view.blocks() {
        let lowness = textures.octaves[0].at(simd, block)
            + 0.5 * textures.octaves[1].at(simd, block)
            + textures.provinces[1].at(simd, block);
        canvas.erase(block, &eraser, ON_PLAINS.at(lowness));
    });
    draw_octaves(canvas, view, STREWN.map(|height| amplitude * height));
}

/// Draws the hills that are older than every crater.
pub(super) fn draw_ancient(canvas: &mut Canvas, view: &View, amplitude: f64) {
    draw_octaves(canvas, view, ANCIENT.map(|height| amplitude * height));
}

#[inline(never)]
fn draw_octaves(canvas: &mut Canvas, view: &View, heights: [f64; OCTAVES]) {
    for (octave, wavelength) in WAVELENGTHS.into_iter().enumerate() {
        let size = SIZE_IN_WAVELENGTHS * wavelength;
        let height = (heights[octave] * view.band.unmeasured(size)) as f32;
        if height == 0.0 {
            continue;
        }
        let contrast = if octave >= FIRST_RUGGED_OCTAVE {
            PROVINCE_CONTRAST
        } else {
            0.0
        };
        let kept = &canvas.kept[layer_of(wavelength)];
        let noise = &view.textures.octaves[octave];
        let knobs = Knobs::new(view.band, wavelength);
        let province = &view.textures.provinces[0];
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let ruggedness = 1.0 + contrast * province.at(simd, block);
            let hills = height * ruggedness * knobs.on(noise.at(simd, block));
            canvas.beneath_lava.height.add(block, hills * kept.at(simd, block));
        });
    }
}
