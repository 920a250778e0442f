//! How geology 2's small craters differ from those that diffusion alone gives.
//!
//! LROC's pictures show many sharp, deep craters of a few metres, among larger ones that are softer
//! than diffusion would leave them. So a new crater is made deeper, and wears slowly until its
//! blocky rim has broken down, and a worn one is made shallower. The amounts were fitted to those
//! pictures and to the ground's roughness.

use super::crater::Crater;
use crate::math::{Ramp, lerp, ramp};

/// Craters go from small to large over these diameters in metres. Each pair below has one figure
/// for a small crater and one for a large.
const LARGE: Ramp = ramp(4.0, 60.0);
/// A new crater wears at this share of the usual rate, and catches up over this span of wear.
const FIRST_RATE: [f64; 2] = [0.1, 0.6];
const CATCHING_UP: Ramp = ramp(0.005, 0.09);
/// The factor on the depth of a new crater, and of a worn one.
const NEW_DEPTH: [f64; 2] = [1.25, 1.0];
const WORN_DEPTH: [f64; 2] = [0.85, 0.68];
/// The first gives way to the second over this span of wear.
const SOFTENING: Ramp = ramp(0.0, 0.025);

#[inline(always)]
pub(super) fn sharpened(mut crater: Crater) -> Crater {
    let largeness = LARGE.at(crater.diameter);
    let by_size = |[small, large]: [f64; 2]| lerp(small, large, largeness);
    let softness = SOFTENING.at(crater.wear);
    crater.fresh_depth *= lerp(by_size(NEW_DEPTH), by_size(WORN_DEPTH), softness);
    crater.wear *= lerp(by_size(FIRST_RATE), 1.0, CATCHING_UP.at(crater.wear));
    crater
}
