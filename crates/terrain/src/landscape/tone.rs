//! The brightness of the soil itself, as a share of that of mature soil of its kind.
//!
//! Every number was chosen by eye, beside maps of the Moon's brightness.

use super::canvas::{Canvas, View};
use crate::field::Sheet;
use crate::field::simd::*;

/// Each octave's share in the pattern of lava flows, and where in that pattern two flows meet.
const FLOW_PATTERN: [f32; 4] = [0.55, 0.25, 0.12, 0.06];
const FLOW_EDGES: [Ease; 2] = [easing(-0.34, -0.2), easing(0.2, 0.34)];
/// The step in tone from one flow to the next.
const FLOW_CONTRAST: f32 = 0.05;
/// Each octave's amplitude in the mottling of all ground's tone.
const MOTTLING: [f32; 6] = [0.015, 0.03, 0.05, 0.05, 0.04, 0.04];
/// A mare has this share of that mottling.
const MARE_MOTTLING: f32 = 0.7;
/// Craters too small to be drawn show as bright specks. These are the specks' tone in each octave,
/// and the values of its noise at which they lie.
const SPECKS: [f32; 6] = [0.0, 0.0, 0.06, 0.3, 0.25, 0.15];
const IN_SPECK: Ease = easing(0.6, 1.05);
/// Bright ejecta show this much more on a mare, as a share of the soil's own brightness.
const RAYS_ON_MARE: f32 = 1.0;

/// The tone of the ground, with the canvas's own. `variety` multiplies that of the soil itself.
#[inline(never)]
pub(super) fn of_ground(mare: &Sheet, canvas: &Canvas, view: &View, variety: f32) -> Sheet {
    let textures = view.textures;
    let mut tone = view.sheet(0.0);
    dispatch!(view.instructions.level, simd => for block in view.blocks() {
        let mare = mare.at(simd, block);
        let pattern =
            textures.provinces[2].at(simd, block) + textures.sum(simd, block, 0, &FLOW_PATTERN);
        let flow = FLOW_EDGES[0].at(pattern) + FLOW_EDGES[1].at(pattern) - 1.0;
        let mut mottling = textures.sum(simd, block, 0, &MOTTLING);
        for (octave, speck) in textures.octaves.iter().zip(SPECKS) {
            mottling += speck * IN_SPECK.at(octave.at(simd, block));
        }
        let land = mottling + canvas.beneath_lava.tone.at(simd, block);
        let soil = mix(land, MARE_MOTTLING * mottling + FLOW_CONTRAST * flow, mare);
        let fresh_rock = canvas.above_lava.tone.at(simd, block) * (1.0 + RAYS_ON_MARE * mare);
        tone.set(block, variety * soil + fresh_rock);
    });
    tone
}
