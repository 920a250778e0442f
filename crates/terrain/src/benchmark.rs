//! Tools for timing the terrain in a way that can be compared between machines.
//!
//! The cost of a height sample is given in calls of [`plain_perlin`], which is here so that it is
//! compiled with the same optimisation as the terrain. [`Instructions`] chooses the vector
//! instructions to be timed.

pub use crate::field::simd::Instructions;

use noise::{NoiseFn, Perlin};
use std::hint::black_box;

/// The distance between samples, in cells of the noise.
const STEP: f64 = 0.037;

/// Calls the `noise` crate's 3D Perlin once for each sample of a square, `side` samples wide.
#[inline(never)]
pub fn plain_perlin(side: u32) {
    let perlin = Perlin::new(1);
    for row in 0..side {
        for column in 0..side {
            let x = f64::from(column) * STEP;
            let y = f64::from(row) * STEP;
            // The compiler must not know z, or it could lift part of the work out of the loop.
            let z = black_box(0.5);
            black_box(perlin.get([x, y, z]));
        }
    }
}
