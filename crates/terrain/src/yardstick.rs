//! What the benchmarks compare a height sample with. It is here so that it is compiled with the
//! same optimisation as the terrain.

use noise::{NoiseFn, Perlin};
use std::hint::black_box;

/// Calls the `noise` crate's 3D Perlin once for each sample of a square.
#[inline(never)]
pub fn plain_perlin(side: u32) {
    let perlin = Perlin::new(1);
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        black_box(perlin.get([
            f64::from(column) * 0.037,
            f64::from(row) * 0.037,
            black_box(0.5),
        ]));
    }
}
