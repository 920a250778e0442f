//! How geology 2's small craters differ from those that diffusion alone gives.
//!
//! LROC's pictures show many sharp, deep craters among very soft ones, and fewer between. So a new
//! crater is made deeper, and wears slowly until its blocky rim has broken down, and a worn one is
//! made shallower. The amounts were fitted to those pictures and to the ground's roughness.

use super::crater::Crater;
use crate::math::{Ramp, lerp, ramp};

/// A new crater wears at this share of the usual rate, and catches up over this span of wear.
const FIRST_RATE: f64 = 0.15;
const CATCHING_UP: Ramp = ramp(0.005, 0.06);
/// The factor on the depth of a new crater, and of a worn one.
const NEW_DEPTH: f64 = 1.4;
const WORN_DEPTH: f64 = 0.72;
/// The first gives way to the second over this span of wear.
const SOFTENING: Ramp = ramp(0.0, 0.045);
/// Over these diameters, in metres, a crater is strong enough to need neither change.
const UNCHANGED: Ramp = ramp(40.0, 500.0);

#[inline(always)]
pub(super) fn sharpened(mut crater: Crater) -> Crater {
    let change = 1.0 - UNCHANGED.at(crater.diameter);
    let depth = lerp(NEW_DEPTH, WORN_DEPTH, SOFTENING.at(crater.wear));
    let rate = lerp(FIRST_RATE, 1.0, CATCHING_UP.at(crater.wear));
    crater.fresh_depth *= lerp(1.0, depth, change);
    crater.wear *= lerp(1.0, rate, change);
    crater
}
