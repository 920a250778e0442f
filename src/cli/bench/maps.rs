//! Times the maps that the terrain suite compares.
//!
//! Each figure is the median of several rounds. A round times both sides of a ratio, so that a busy
//! moment slows both.

use super::timing::{median, seconds};
use lowgate_terrain::export::Export;
use lowgate_terrain::random::Random;
use lowgate_terrain::{Moon, Site};
use rayon::ThreadPool;
use std::hint::black_box;

/// Samples along a side of the usual map.
pub const SIZE: usize = 1024;
/// Metres between its samples.
const SPACING: f64 = 1.0;
const ROUNDS: u32 = 15;
/// Each round maps ground this many metres further on, so that it meets nothing cached.
const ROUND_OFFSET: f64 = 5000.0;

pub fn median_of_rounds(measure: impl Fn(u32) -> f64) -> f64 {
    let figures: Vec<f64> = (0..ROUNDS).map(measure).collect();
    median(&figures)
}

/// The time for a map of the usual spacing, near the default site.
pub fn map_seconds(moon: &Moon, size: usize, pool: &ThreadPool, round: u32) -> f64 {
    let mut export = Export::default();
    export.size = size;
    export.spacing = SPACING;
    export.offset = [ROUND_OFFSET * f64::from(round), 0.0];
    export_seconds(&export, moon, pool)
}

/// The time for a map of the usual size. Each round has its own site, anywhere on the Moon.
pub fn scattered_map_seconds(moon: &Moon, spacing: f64, pool: &ThreadPool, round: u32) -> f64 {
    let mut export = Export::default();
    export.site = Site::beneath(Random::new(round.into(), "benchmark").direction());
    export.size = SIZE;
    export.spacing = spacing;
    export_seconds(&export, moon, pool)
}

fn export_seconds(export: &Export, moon: &Moon, pool: &ThreadPool) -> f64 {
    seconds(|| drop(pool.install(|| black_box(export.values(moon)))))
}
