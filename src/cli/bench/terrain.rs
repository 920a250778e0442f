//! The cost of a height sample, against the `noise` crate's Perlin in the same run.

use super::timing::{percentile, seconds};
use anyhow::Result;
use lowgate_terrain::export::Export;
use lowgate_terrain::internal::{Instructions, plain_perlin};
use lowgate_terrain::{Moon, World};
use serde_json::{Map, Value, json};
use std::hint::black_box;

const SIZE: usize = 1024;
const ROUNDS: u32 = 15;

pub fn run() -> Result<Value> {
    let pools = [
        rayon::ThreadPoolBuilder::new().num_threads(1).build()?,
        rayon::ThreadPoolBuilder::new().num_threads(2).build()?,
    ];
    let map = |moon: &Moon, size: usize, threads: usize, round: u32| {
        let mut export = Export::default();
        (export.size, export.spacing, export.offset) =
            (size, 1.0, [5000.0 * f64::from(round), 0.0]);
        seconds(|| drop(pools[threads - 1].install(|| black_box(export.values(moon)))))
    };
    let baseline = || seconds(|| plain_perlin(SIZE as u32));
    let both_threads = || seconds(|| drop(pools[1].broadcast(|_| plain_perlin(2 * SIZE as u32))));
    // Each round times both sides of a ratio, so that a busy moment slows both.
    let median =
        |ratio: &dyn Fn(u32) -> f64| percentile(&(0..ROUNDS).map(ratio).collect::<Vec<_>>(), 0.5);
    let mut calls = Map::new();
    for instructions in Instructions::available() {
        let moon = Moon::new(World::preset("highland")?)?.with_instructions(instructions);
        calls.insert(
            instructions.name.into(),
            json!(median(&|round| map(&moon, SIZE, 1, round) / baseline())),
        );
    }
    let moon = Moon::new(World::preset("highland")?)?;
    // As long as the large map takes, so that both meet the same moods of the machine.
    let typical_map = |round: u32| {
        (0..16)
            .map(|part| map(&moon, SIZE, 1, 16 * round + part))
            .sum::<f64>()
            / 16.0
    };
    Ok(json!({
        "perlin_calls_per_sample": calls,
        "perlin_ns": median(&|_| baseline()) * 1e9 / (SIZE * SIZE) as f64,
        "map_1024_seconds": median(&|round| map(&moon, SIZE, 1, round)),
        "two_thread_speedup": median(&|round| map(&moon, 2 * SIZE, 1, round) / map(&moon, 2 * SIZE, 2, round)),
        "two_thread_speedup_of_perlin": median(&|_| 2.0 * seconds(|| plain_perlin(2 * SIZE as u32)) / both_threads()),
        "cost_of_16_times_the_area": median(&|round| map(&moon, 4 * SIZE, 1, round) / typical_map(round)),
    }))
}
