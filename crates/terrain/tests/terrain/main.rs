//! One test program, because each further one is linked separately.

mod albedo;
mod elevation;
mod elevation_cases;
mod elevation_flags;
mod elevation_formats;
mod elevation_fuzz;
mod elevation_pds;
mod elevation_shared;
mod elevation_support;
mod errors;
mod exports;
mod exports_tiles;
mod gdal;
mod invariants;
mod landscape;
mod luna;
mod mosaics;
mod places;
mod sky;
mod statistics;
mod tiles;
mod typing;
mod worlds;

use lowgate_terrain::export::Export;
use lowgate_terrain::{Moon, World};
use proptest::test_runner::{Config, RngSeed};

fn moon(text: &str) -> Moon {
    Moon::new(World::parse(text, "test").unwrap()).unwrap()
}

fn export(size: usize, spacing: f64) -> Export {
    let mut export = Export::default();
    (export.size, export.spacing) = (size, spacing);
    export
}

/// Level, featureless ground, to which keys may be added.
const BARE: &str = "ground = 'mare'\nrelief.enabled = false\ncraters.enabled = false\ncracks.enabled = false\nfbm.enabled = false\nridged.enabled = false\nmicro_craters.enabled = false\nrocks.enabled = false\n";

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1969),
        failure_persistence: None,
        ..Config::default()
    }
}

fn rms(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| {
        (sum + value * value, count + 1.0)
    });
    f64::sqrt(sum / count)
}
