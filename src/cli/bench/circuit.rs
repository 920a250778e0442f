//! The circuit suite: whether memory grows with the ground covered. The camera flies right round
//! the Moon, stops for full detail on the way, and notes the process's size at each stop.

use super::rig::{Rig, Waypoint, west_of};
use anyhow::Result;
use lowgate::moon::{Quality, Streaming};
use lowgate_terrain::{Moon, RADIUS, Site};
use serde_json::{Value, json};
use std::f64::consts::TAU;
use std::sync::Arc;

const STOPS: usize = 120;
const FRAMES_BETWEEN_STOPS: usize = 20;
/// In metres.
const CRUISE_HEIGHT: f64 = 15_000.0;
/// In metres. The stops take these in turn.
const STOP_HEIGHTS: [f64; 4] = [15_000.0, 2000.0, 100.0, 2.0];

pub fn run(moon: Arc<Moon>, site: &Site, quality: Quality) -> Result<Value> {
    let mut rig = Rig::new(moon, site, quality, Streaming::default().workers);
    let mut sizes = Vec::new();
    for stop in 0..STOPS {
        sizes.push(visit(&mut rig, site, stop)?);
    }
    let halves = peaks(&sizes, 2);
    Ok(json!({
        "quality": quality,
        "stops": STOPS,
        "first_half_peak_mb": halves[0],
        "second_half_peak_mb": halves[1],
        "peak_mb_in_each_tenth": peaks(&sizes, 10),
    }))
}

/// Waits for full detail at a stop, then cruises to the next. Returns the larger of the process's
/// sizes after each, in megabytes.
fn visit(rig: &mut Rig, start: &Site, stop: usize) -> Result<Option<f64>> {
    let site_after = |stops: f64| west_of(start, TAU * RADIUS * stops / STOPS as f64);
    let height = STOP_HEIGHTS[stop % STOP_HEIGHTS.len()];
    rig.arrive(&Waypoint::new(site_after(stop as f64), height))?;
    let on_arrival = resident_mb();
    for frame in 0..FRAMES_BETWEEN_STOPS {
        let stops = stop as f64 + frame as f64 / FRAMES_BETWEEN_STOPS as f64;
        rig.frame(&Waypoint::new(site_after(stops), CRUISE_HEIGHT))?;
    }
    let sizes = on_arrival.zip(resident_mb());
    Ok(sizes.map(|(arriving, leaving)| arriving.max(leaving).round()))
}

/// The largest size in each of this many equal parts of the circuit.
fn peaks(sizes: &[Option<f64>], parts: usize) -> Vec<Option<f64>> {
    let peak = |part: &[Option<f64>]| part.iter().flatten().copied().reduce(f64::max);
    sizes.chunks(STOPS / parts).map(peak).collect()
}

/// Only where the system has Linux's `/proc`.
fn resident_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let field = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: f64 = field.trim_end_matches("kB").trim().parse().ok()?;
    Some(kilobytes / 1024.0)
}
