//! What the benchmarks compare a height sample with. It is here so that it is compiled with the
//! same optimisation as the terrain.

use noise::{NoiseFn, Perlin};
use std::hint::black_box;

/// The distance between samples, in cells of the noise.
const STEP: f64 = 0.037;

/// Calls the `noise` crate's 3D Perlin once for each sample of a square.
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
