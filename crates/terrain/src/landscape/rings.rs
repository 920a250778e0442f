//! The mountains that stand on an impact: its central peaks, and a basin's massifs. Distances are in
//! the impact's radii.

use super::canvas::View;
use super::impact::Ring;
use super::textures::{Rubble, WAVELENGTHS, octave_within};
use crate::field::simd::*;

/// How much of each mountain stays buried.
const MOUNTAIN_BURIAL: f32 = 0.2;
/// A mountain's foot is rounded over this share of its height, and its ridge over this share of
/// its width.
const MOUNTAIN_FOOT: f32 = 0.3;
const MOUNTAIN_RIDGE: f64 = 0.4;
/// Mountains die out between these heights of the bare ring.
const NEAR_RING: Ease = easing(-0.7, 0.2);
/// The longest rubble in a ring of mountains, in metres.
const LONGEST_MOUNTAIN: f64 = 50e3;

pub(super) struct Mountains<'a> {
    height: f32,
    radius: f32,
    half_width: f32,
    ridge_rounding: f32,
    lumps: Rubble<'a>,
}

impl<'a> Mountains<'a> {
    /// Gives `None` if the ring has no height, or is too narrow to show.
    pub fn new(view: &View<'a>, ring: Ring, crater_radius: f64) -> Option<Self> {
        let half_width = ring.half_width * crater_radius;
        let height = ring.height * view.band.resolved(2.0 * half_width);
        let octave = octave_within((ring.lump_size * half_width).min(LONGEST_MOUNTAIN));
        (height > 0.0).then(|| Self {
            height: height as f32,
            radius: ring.radius as f32,
            half_width: ring.half_width as f32,
            ridge_rounding: (view.rounding(MOUNTAIN_RIDGE * half_width) / crater_radius) as f32,
            lumps: view
                .textures
                .scaled_rubble(octave, ring.lumpiness / WAVELENGTHS[octave]),
        })
    }

    #[inline(always)]
    pub fn height<S: Simd>(&self, simd: S, block: usize, r: Lanes<S>) -> Lanes<S> {
        let off_ridge = rounded_abs(r - self.radius, self.ridge_rounding);
        let bare = 1.0 - off_ridge * (1.0 / self.half_width);
        if !bare.simd_gt(NEAR_RING.zero_at).any_true() {
            return Lanes::splat(simd, 0.0);
        }
        let lumpy = bare + self.lumps.at(simd, block) - MOUNTAIN_BURIAL;
        self.height * hinge(lumpy, MOUNTAIN_FOOT) * NEAR_RING.at(bare)
    }
}
