//! Which missions there are, and the ways to ask for one.

use crate::game::flight::Mission;
use bevy::prelude::*;
use lowgate_sim::{Result, Scenario, Setup};
use lowgate_terrain::Site;
use lowgate_terrain::random::Random;

/// The menu's missions, easiest first. Each is a built-in scenario.
pub const MISSIONS: [&str; 10] = [
    "tutorial",
    "low-gate",
    "crater-rim",
    "boulder-field",
    "low-fuel",
    "engine-fault",
    "polar",
    "high-gate",
    "powered-descent",
    "rover-traverse",
];
pub const ENDLESS: &str = "endless";

#[derive(Message, Clone)]
pub enum Start {
    Prepared(Mission, Setup),
    Named(&'static str),
    /// A round of the endless series, with the points so far.
    Endless(u32, u32),
    /// On the Moon that is on stage, under its sun.
    LandAt(Site),
    /// At a site, facing a heading.
    DriveAt(Site, f64),
    /// From where the lander stands.
    Hop,
    RollOut,
}

/// Round `round` of the series that `seed` picks: further, faster, rockier and with less fuel.
pub fn endless(seed: u64, round: u32) -> Result<Scenario> {
    let (mut random, hardness) = (
        Random::new(seed, ENDLESS).fork(round.into()),
        1.0 - 0.88_f64.powi(round as i32 - 1),
    );
    let mut scenario = Scenario::load("low-gate")?;
    let site = Site::beneath(random.direction());
    let range = random.range(200.0, 400.0 + 400.0 * hardness);
    (scenario.title, scenario.site) = (format!("Endless, round {round}"), Some(site));
    (
        scenario.target.scatter,
        scenario.target.survey,
        scenario.target.radius,
    ) = (0.0, 150.0, Some((120.0 - 90.0 * hardness).round()));
    let start = &mut scenario.start;
    (start.range, start.height, start.speed, start.sink) = (
        range,
        70.0 + 0.16 * range,
        0.68 * range.sqrt(),
        0.16 * range.sqrt(),
    );
    (start.heading, start.propellant) = (random.range(0.0, 360.0), Some(1100.0 - 380.0 * hardness));
    scenario.sun.azimuth = (start.heading + random.range(90.0, 270.0)) % 360.0;
    scenario.sun.elevation = random.range(14.0, 30.0) - 7.0 * hardness;
    Ok(scenario)
}
