//! Puts the old ground and the lava together.
//!
//! Whichever is higher shows, so a shore follows every hill and crater, and the rims of old
//! craters stand out of shallow lava as islands and ghosts. Heights are in metres.

use super::canvas::{Canvas, View};
use crate::field::Sheet;
use crate::field::simd::*;

/// Old ground is lower in relief where lava is near, by the depth of the lava over the bare crust.
/// The basins that hold the maria scoured it first.
const SCOURED: Ease = easing(-1430.0, 300.0);
const SCOURED_SHARE: f32 = 0.33;
/// Under the deepest lava nothing is left that could reach the surface.
const REACHES_SURFACE: Ease = easing(2400.0, 700.0);
/// Faint craters fade out as the bare crust comes down towards the lava. A negative depth is land.
const EXPOSED: Ease = easing(-200.0, -1420.0);
/// Lava shrinks as it cools, so this share of the buried relief shows on its surface.
const DRAPE: f32 = 0.0248;
/// A shore is rounded over this much height, for each metre over which a corner is rounded.
const SHORE_ROUNDING: f64 = 0.317;
/// How much the ground looks like a mare, by the lava's depth.
const LOOKS_LIKE_MARE: Ease = easing(-160.0, 200.0);
/// The most of a mare's darkness that a crater's ejecta hide.
const HIDDEN_BY_EJECTA: f32 = 0.5;

/// A crater's own pond of lava is this much like a mare.
const POND_AS_MARE: f32 = 0.85;
/// Impacts mix the soils of land and lava. By the lava's depth, these are where the land is darker
/// and the lava brighter for that, and then the most that each tone changes.
const NEAR_LAVA: Ease = easing(-1500.0, 0.0);
const NEAR_LAND: Ease = easing(900.0, 0.0);
const MIXING: [f32; 2] = [-0.27, 0.33];

/// The height of the old ground and that of the lava.
pub(super) struct Levels {
    pub old: Sheet,
    pub lava: Sheet,
}

/// The finished landscape.
pub(super) struct Surface {
    pub height: Sheet,
    pub mare: Sheet,
    /// The tone that softens the shores.
    pub tone: Sheet,
}

impl Levels {
    /// How much of the faint craters to draw, by the lava's depth over the bare crust.
    #[inline(never)]
    pub fn exposure(&self, view: &View) -> Sheet {
        let mut exposed = view.sheet(0.0);
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let depth = self.lava.at(simd, block) - self.old.at(simd, block);
            exposed.set(block, EXPOSED.at(depth));
        });
        exposed
    }

    /// Adds the canvas's old relief to the bare crust.
    #[inline(never)]
    pub fn add_old_relief(&mut self, canvas: &Canvas, view: &View) {
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let depth = self.lava.at(simd, block) - self.old.at(simd, block);
            let left = (1.0 - SCOURED_SHARE * SCOURED.at(depth)) * REACHES_SURFACE.at(depth);
            let relief = left * canvas.beneath_lava.height.at(simd, block);
            self.old.add(block, relief);
            self.lava.add(block, DRAPE * relief);
        });
    }

    /// Floods the old ground, and adds what came after.
    #[inline(never)]
    pub fn flood(self, canvas: &Canvas, view: &View) -> Surface {
        let rounding = (SHORE_ROUNDING * view.rounding(0.0)) as f32;
        let mut surface = Surface {
            height: self.old,
            mare: self.lava,
            tone: view.sheet(0.0),
        };
        dispatch!(view.instructions.level, simd => for block in view.blocks() {
            let old = surface.height.at(simd, block);
            let depth = surface.mare.at(simd, block) - old;
            let height = old + hinge(depth, rounding) + canvas.above_lava.height.at(simd, block);
            let hidden = HIDDEN_BY_EJECTA * canvas.excavated.at(simd, block).min(1.0);
            let open_mare = LOOKS_LIKE_MARE.at(depth) * (1.0 - hidden);
            let ponded = POND_AS_MARE * canvas.ponded.at(simd, block).min(1.0);
            let land_tone = MIXING[0] * NEAR_LAVA.at(depth);
            let lava_tone = MIXING[1] * NEAR_LAND.at(depth);
            surface.tone.set(block, mix(land_tone, lava_tone, LOOKS_LIKE_MARE.at(depth)));
            surface.height.set(block, height);
            surface.mare.set(block, open_mare + ponded * (1.0 - open_mare));
        });
        surface
    }
}
