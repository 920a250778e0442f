//! Puts the old ground and the lava together.
//!
//! Whichever is higher shows, so a shore follows every hill and crater, and the rims of old
//! craters stand out of shallow lava as islands and ghosts. Heights are in metres.

use super::canvas::{Canvas, View};
use crate::field::Sheet;
use crate::field::simd::*;

/// Old ground is lower in relief where lava is near, by the depth of the lava over the bare crust.
/// The basins that hold the maria scoured it first.
const SCOURED: Ease = easing(-2200.0, 300.0);
const SCOURED_SHARE: f32 = 0.45;
/// Under the deepest lava nothing is left that could reach the surface.
const REACHES_SURFACE: Ease = easing(2400.0, 700.0);
/// A shore is rounded over this much height, for each metre over which a corner is rounded.
const SHORE_ROUNDING: f64 = 0.3;
/// How much the ground looks like a mare, by the lava's depth.
const LOOKS_LIKE_MARE: Ease = easing(-160.0, 200.0);
/// The most of a mare's darkness that a crater's ejecta hide.
const HIDDEN_BY_EJECTA: f32 = 0.8;

/// Each octave's share in the pattern of lava flows, and where in that pattern two flows meet.
const FLOW_PATTERN: [f32; 4] = [0.55, 0.25, 0.12, 0.06];
const FLOW_EDGES: [Ease; 2] = [easing(-0.34, -0.2), easing(0.2, 0.34)];
/// The step in tone from one flow to the next.
const FLOW_CONTRAST: f32 = 0.075;
/// Each octave's amplitude in the mottling of all ground's tone.
const MOTTLING: [f32; 6] = [0.035, 0.045, 0.05, 0.055, 0.05, 0.04];
/// A mare has this share of that mottling.
const MARE_MOTTLING: f32 = 0.55;
/// Bright ejecta show this much more on a mare, as a share of the soil's own brightness.
const RAYS_ON_MARE: f32 = 0.4;

/// The height of the old ground and that of the lava.
pub(super) struct Levels {
    pub old: Sheet,
    pub lava: Sheet,
}

/// The finished landscape.
pub(super) struct Surface {
    pub height: Sheet,
    pub mare: Sheet,
}

impl Levels {
    /// Adds the canvas's old relief to the bare crust.
    #[inline(never)]
    pub fn add_old_relief(&mut self, canvas: &Canvas, view: &View) {
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let depth = self.lava.at(simd, block) - self.old.at(simd, block);
            let left = (1.0 - SCOURED_SHARE * SCOURED.at(depth)) * REACHES_SURFACE.at(depth);
            self.old.add(block, left * canvas.beneath_lava.at(simd, block));
        });
    }

    /// Floods the old ground, and adds what came after.
    #[inline(never)]
    pub fn flood(self, canvas: &Canvas, view: &View) -> Surface {
        let rounding = (SHORE_ROUNDING * view.rounding(0.0)) as f32;
        let mut surface = Surface {
            height: self.old,
            mare: self.lava,
        };
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let old = surface.height.at(simd, block);
            let depth = surface.mare.at(simd, block) - old;
            let height = old + hinge(depth, rounding) + canvas.above_lava.at(simd, block);
            let hidden = HIDDEN_BY_EJECTA * canvas.excavated.at(simd, block).min(1.0);
            let open_mare = LOOKS_LIKE_MARE.at(depth) * (1.0 - hidden);
            let ponded = canvas.ponded.at(simd, block).min(1.0);
            surface.height.set(block, height);
            surface.mare.set(block, open_mare + ponded * (1.0 - open_mare));
        });
        surface
    }
}

/// The tone of the ground, with the canvas's rays. `variety` multiplies that of the soil itself.
#[inline(never)]
pub(super) fn tone(mare: &Sheet, canvas: &Canvas, view: &View, variety: f32) -> Sheet {
    let octaves = &view.textures.octaves;
    let mut flows = view.textures.provinces[2].clone();
    for (octave, share) in octaves.iter().zip(FLOW_PATTERN) {
        flows.add_sheet(octave, share);
    }
    let mut tone = view.sheet(0.0);
    for (octave, amplitude) in octaves.iter().zip(MOTTLING) {
        tone.add_sheet(octave, amplitude);
    }
    dispatch!(view.instructions.level, simd => for block in view.blocks() {
        let mare = mare.at(simd, block);
        let pattern = flows.at(simd, block);
        let flow = FLOW_EDGES[0].at(pattern) + FLOW_EDGES[1].at(pattern) - 1.0;
        let mottling = tone.at(simd, block);
        let soil = mix(mottling, MARE_MOTTLING * mottling + FLOW_CONTRAST * flow, mare);
        let rays = canvas.tone.at(simd, block) * (1.0 + RAYS_ON_MARE * mare);
        tone.set(block, variety * soil + rays);
    });
    tone
}
