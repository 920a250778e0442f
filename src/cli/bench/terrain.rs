//! The terrain suite: the cost of a height sample, against the `noise` crate's Perlin in the same run.

use super::geology::{cost_of_geology_2, cost_of_placed_craters};
use super::maps::{SIZE, map_seconds, median_of_rounds};
use super::timing::seconds;
use anyhow::Result;
use lowgate_terrain::benchmark::{Instructions, plain_perlin};
use lowgate_terrain::{Moon, World};
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde_json::{Map, Value, json};

pub fn run() -> Result<Value> {
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    let two_threads = ThreadPoolBuilder::new().num_threads(2).build()?;
    let calls_per_sample = perlin_calls_per_sample(&one_thread)?;
    let moon = highland()?;
    let perlin = median_of_rounds(|_| perlin_seconds(SIZE));
    let map = median_of_rounds(|round| map_seconds(&moon, SIZE, &one_thread, round));
    let speedup = median_of_rounds(|round| {
        let alone = map_seconds(&moon, 2 * SIZE, &one_thread, round);
        let shared = map_seconds(&moon, 2 * SIZE, &two_threads, round);
        alone / shared
    });
    let speedup_of_perlin = median_of_rounds(|_| perlin_speedup(&two_threads));
    let area_cost = median_of_rounds(|round| cost_of_16_times_the_area(&moon, &one_thread, round));
    Ok(json!({
        "perlin_calls_per_sample": calls_per_sample,
        "perlin_ns": perlin * 1e9 / (SIZE * SIZE) as f64,
        "map_1024_seconds": map,
        "two_thread_speedup": speedup,
        "two_thread_speedup_of_perlin": speedup_of_perlin,
        "cost_of_16_times_the_area": area_cost,
        "geology_2_over_1_at_1_m": cost_of_geology_2(1.0, &one_thread)?,
        "geology_2_over_1_at_500_m": cost_of_geology_2(500.0, &one_thread)?,
        "cost_of_1000_placed_craters": {
            "geology_1": cost_of_placed_craters(1, &one_thread)?,
            "geology_2": cost_of_placed_craters(2, &one_thread)?,
        },
    }))
}

fn highland() -> Result<Moon> {
    Ok(Moon::new(World::preset("highland")?)?)
}

/// One figure for each set of instructions that the processor has.
fn perlin_calls_per_sample(pool: &ThreadPool) -> Result<Map<String, Value>> {
    let mut calls = Map::new();
    for instructions in Instructions::available() {
        let moon = highland()?.with_instructions(instructions);
        let ratio = |round| map_seconds(&moon, SIZE, pool, round) / perlin_seconds(SIZE);
        calls.insert(instructions.name.into(), json!(median_of_rounds(ratio)));
    }
    Ok(calls)
}

/// What two threads gain on work that shares nothing, which is the most that a map could gain.
fn perlin_speedup(two_threads: &ThreadPool) -> f64 {
    let once = perlin_seconds(2 * SIZE);
    let twice_at_once = seconds(|| drop(two_threads.broadcast(|_| plain_perlin(2 * SIZE as u32))));
    2.0 * once / twice_at_once
}

fn cost_of_16_times_the_area(moon: &Moon, pool: &ThreadPool, round: u32) -> f64 {
    let large = map_seconds(moon, 4 * SIZE, pool, round);
    // Sixteen usual maps take as long as the large one, so both sides meet as many busy moments.
    let sixteen_usual: f64 = (0..16)
        .map(|part| map_seconds(moon, SIZE, pool, 16 * round + part))
        .sum();
    large / (sixteen_usual / 16.0)
}

fn perlin_seconds(size: usize) -> f64 {
    seconds(|| plain_perlin(size as u32))
}
