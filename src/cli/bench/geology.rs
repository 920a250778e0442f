//! What geology 2 and placed features cost, against the same maps without them.

use super::maps::{median_of_rounds, scattered_map_seconds};
use super::timing::seconds;
use anyhow::Result;
use lowgate_terrain::export::Export;
use lowgate_terrain::random::Random;
use lowgate_terrain::{Moon, PlacedCrater, Site, World};
use rayon::ThreadPool;
use serde_json::{Map, Value, json};
use std::hint::black_box;

/// The presets of geology 2 that are timed, each with the preset of geology 1 that it is timed against.
const PAIRS: [(&str, &str); 4] = [
    ("highland", "highland"),
    ("mare", "mare"),
    ("moon", "moon"),
    ("luna", "moon"),
];
const PLACED_CRATERS: usize = 1000;
/// They lie within this many metres of the site, and have radii in this range.
const PLACED_WITHIN: f64 = 500.0;
const PLACED_RADII: [f64; 2] = [3.0, 25.0];

/// For each preset, the cost of a map at this `spacing` in geology 2, over that in geology 1.
pub fn cost_of_geology_2(spacing: f64, pool: &ThreadPool) -> Result<Map<String, Value>> {
    let mut costs = Map::new();
    for (preset, baseline) in PAIRS {
        let second = Moon::new(world(preset, 2)?)?;
        let first = Moon::new(world(baseline, 1)?)?;
        let ratio = median_of_rounds(|round| {
            let time = |moon| scattered_map_seconds(moon, spacing, pool, round);
            time(&second) / time(&first)
        });
        costs.insert(preset.into(), json!(ratio));
    }
    Ok(costs)
}

/// The cost of making a Moon and its default map with a thousand placed craters, over that with none.
pub fn cost_of_placed_craters(geology: u32, pool: &ThreadPool) -> Result<f64> {
    let bare = world("moon", geology)?;
    let mut cratered = bare.clone();
    let mut random = Random::new(0, "benchmark");
    for _ in 0..PLACED_CRATERS {
        let [east, north] = [(); 2].map(|()| random.range(-PLACED_WITHIN, PLACED_WITHIN));
        let site = Site::beneath(Site::default().direction(east, north));
        let radius = random.range(PLACED_RADII[0], PLACED_RADII[1]);
        cratered.crater.push(PlacedCrater::new(site, radius));
    }
    cratered.validate()?;
    let time = |world: &World| {
        let map = || Export::default().values(&Moon::new(world.clone())?);
        seconds(|| drop(pool.install(|| black_box(map()))))
    };
    Ok(median_of_rounds(|_| time(&cratered) / time(&bare)))
}

fn world(preset: &str, geology: u32) -> Result<World> {
    let mut world = World::preset(preset)?;
    world.geology = geology;
    Ok(world)
}
