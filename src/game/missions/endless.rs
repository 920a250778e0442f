//! The rounds of the endless series: further, faster, tighter and with less fuel as they go on.
//!
//! Each is the low gate scenario at a random site. A hardness that rises from 0 towards 1 sets how
//! far each setting has moved from that of the first round.

use super::catalogue::ENDLESS;
use lowgate_sim::{Result, Scenario};
use lowgate_terrain::Site;
use lowgate_terrain::random::Random;

/// The share of the remaining ease that each round keeps.
const EASE_KEPT: f64 = 0.88;

/// The start's distance from the target is drawn between these, in metres.
const LEAST_RANGE: f64 = 200.0;
const MOST_RANGE: Ramp = Ramp {
    first: 400.0,
    change: 400.0,
};
/// In metres.
const TARGET_RADIUS: Ramp = Ramp {
    first: 120.0,
    change: -90.0,
};
/// In kilograms.
const PROPELLANT: Ramp = Ramp {
    first: 1100.0,
    change: -380.0,
};
/// The target moves to the safest spot within this many metres.
const SURVEY: f64 = 150.0;

/// The start's height in metres: a fixed part, and more for each metre of range.
const BASE_HEIGHT: f64 = 70.0;
const HEIGHT_PER_RANGE: f64 = 0.16;
/// The start's speeds in m/s. They go by the root of the range, so that any range takes the same braking.
const SPEED_PER_ROOT_RANGE: f64 = 0.68;
const SINK_PER_ROOT_RANGE: f64 = 0.16;

/// The sun is at least this many degrees from straight ahead, so that it does not dazzle.
const SUN_FROM_AHEAD: f64 = 90.0;
/// The sun's elevation is drawn between these, in degrees, and then lowered with the hardness.
const LOWEST_SUN: f64 = 14.0;
const HIGHEST_SUN: f64 = 30.0;
const MOST_SUN_LOWERING: f64 = 7.0;

/// A setting in the first round, and how much it has changed by at full hardness.
struct Ramp {
    first: f64,
    change: f64,
}

impl Ramp {
    fn at(&self, hardness: f64) -> f64 {
        self.first + self.change * hardness
    }
}

/// Round `round`, counted from 1, of the series that `seed` picks.
pub fn scenario(seed: u64, round: u32) -> Result<Scenario> {
    let hardness = 1.0 - EASE_KEPT.powi(round as i32 - 1);

    // The order of these draws decides which series a seed gives.
    let mut random = Random::new(seed, ENDLESS).fork(round.into());
    let site = Site::beneath(random.direction());
    let range = random.range(LEAST_RANGE, MOST_RANGE.at(hardness));
    let heading = random.range(0.0, 360.0);
    let sun_from_heading = random.range(SUN_FROM_AHEAD, 360.0 - SUN_FROM_AHEAD);
    let sun_elevation = random.range(LOWEST_SUN, HIGHEST_SUN);

    let mut scenario = Scenario::load("low-gate")?;
    scenario.title = format!("Endless, round {round}");
    scenario.site = Some(site);

    scenario.target.scatter = 0.0;
    scenario.target.survey = SURVEY;
    scenario.target.radius = Some(TARGET_RADIUS.at(hardness).round());

    scenario.start.range = range;
    scenario.start.height = BASE_HEIGHT + HEIGHT_PER_RANGE * range;
    scenario.start.speed = SPEED_PER_ROOT_RANGE * range.sqrt();
    scenario.start.sink = SINK_PER_ROOT_RANGE * range.sqrt();
    scenario.start.heading = heading;
    scenario.start.propellant = Some(PROPELLANT.at(hardness));

    scenario.sun.azimuth = (heading + sun_from_heading) % 360.0;
    scenario.sun.elevation = sun_elevation - MOST_SUN_LOWERING * hardness;
    Ok(scenario)
}
