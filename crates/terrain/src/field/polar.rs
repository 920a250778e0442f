//! Polar coordinates about a round feature, and the irregular outlines that are drawn in them.
//!
//! A bearing is kept as its cosine and sine. Its multiples then follow from the angle-sum formulas,
//! with no trigonometric function.

use super::simd::*;
use glam::Vec3;

/// Added to a distance, this prevents a division by zero at the centre.
const TINY_DISTANCE: f32 = 1e-6;
/// The most weight for the cosine and the sine of each harmonic, from the second to the fifth. They
/// add up to √2, so the harmonics together stay within ±1.
const HARMONIC_SHARES: [f32; 8] = [0.27, 0.27, 0.19, 0.19, 0.13, 0.13, 0.117, 0.117];

/// The weights of the cosine and the sine of each harmonic of bearing, from the second to the
/// fifth.
pub(crate) type Outline = [f32; 8];

/// Where samples lie about a feature's centre.
#[derive(Clone, Copy)]
pub(crate) struct Polar<S: Simd> {
    pub r: Lanes<S>,
    pub cos: Lanes<S>,
    pub sin: Lanes<S>,
}

impl<S: Simd> Polar<S> {
    /// Takes offsets from the centre, and two level axes. Bearings count from the first axis.
    #[inline(always)]
    pub fn new([x, y, z]: [Lanes<S>; 3], [u, v]: [Vec3; 2]) -> Self {
        let r = (x * x + y * y + z * z).sqrt();
        let inverse = 1.0 / (r + TINY_DISTANCE);
        Self {
            r,
            cos: (x * u.x + y * u.y + z * u.z) * inverse,
            sin: (x * v.x + y * v.y + z * v.z) * inverse,
        }
    }

    /// How far an outline strays at these bearings, as a share of the radius.
    #[inline(always)]
    pub fn harmonics(self, weights: &Outline) -> Lanes<S> {
        let Self { cos, sin, .. } = self;
        let cos2 = cos * cos - sin * sin;
        let sin2 = 2.0 * cos * sin;
        let cos3 = cos2 * cos - sin2 * sin;
        let sin3 = sin2 * cos + cos2 * sin;
        let cos4 = cos2 * cos2 - sin2 * sin2;
        let sin4 = 2.0 * cos2 * sin2;
        let cos5 = cos2 * cos3 - sin2 * sin3;
        let sin5 = sin2 * cos3 + cos2 * sin3;

        let second = weights[0] * cos2 + weights[1] * sin2;
        let third = weights[2] * cos3 + weights[3] * sin3;
        let fourth = weights[4] * cos4 + weights[5] * sin4;
        let fifth = weights[6] * cos5 + weights[7] * sin5;
        (second + third) + (fourth + fifth)
    }
}

/// Turns `random` values within ±1 into an outline that strays by no more than `most`.
#[inline(always)]
pub(crate) fn outline(random: [f32; 8], most: f64) -> Outline {
    let mut weights = random;
    for (weight, share) in weights.iter_mut().zip(HARMONIC_SHARES) {
        *weight *= share * most as f32;
    }
    weights
}
