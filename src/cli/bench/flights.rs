//! The streaming suite: how soon the ground arrives, and how well it keeps up with three flights.

use super::rig::{Rig, Waypoint, west_of};
use anyhow::{Result, bail};
use lowgate::moon::{Quality, Streaming};
use lowgate_sim::{Autopilot, Controller, Scenario, Setup, Simulation, Vehicle};
use lowgate_terrain::{Moon, Site};
use serde_json::{Value, json};
use std::sync::Arc;

// Heights and distances are in metres.
const COLD_START_HEIGHT: f64 = 150.0;
const JUMP_DISTANCE: f64 = 900e3;
const JUMP_HEIGHT: f64 = 1.7;
const DESCENT_SECONDS: f64 = 40.0;
const DESCENT_TOP: f64 = 15_000.0;
const DESCENT_BOTTOM: f64 = 2.0;
/// Metres flown for each metre of height lost.
const GLIDE_RATIO: f64 = 2.0;
const PASS_SECONDS: f64 = 15.0;
/// In metres per second.
const PASS_SPEED: f64 = 100.0;
const PASS_HEIGHT: f64 = 50.0;
/// High enough to take in the lidar scan.
const LANDING_HEIGHT: f64 = 80.0;
const LANDING_SEED: u64 = 1;

pub fn run(moon: Arc<Moon>, site: &Site, quality: Quality, workers: usize) -> Result<Value> {
    let mut rig = Rig::new(moon.clone(), site, quality, Streaming::default().workers);
    let cold_start = rig.arrive(&Waypoint::new(*site, COLD_START_HEIGHT))?;
    let jump = rig.arrive(&Waypoint::new(west_of(site, JUMP_DISTANCE), JUMP_HEIGHT))?;

    rig = Rig::new(moon.clone(), site, quality, workers);
    let descent = rig.fly(|time| Ok(descent(site, time)))?;
    let low_pass = rig.fly(|time| Ok(low_pass(site, time)))?;
    let setup = low_gate(moon, site)?;
    let landing = rig.fly(landing(&setup, Autopilot::new(&setup)))?;
    Ok(json!({
        "quality": quality,
        "workers": workers,
        "cold_start": cold_start,
        "jump": jump,
        "descent": descent,
        "low_pass": low_pass,
        "landing": landing,
    }))
}

/// The height falls exponentially, so that each level of detail gets the same time.
fn descent(site: &Site, time: f64) -> Option<Waypoint> {
    let height = DESCENT_TOP * (DESCENT_BOTTOM / DESCENT_TOP).powf(time / DESCENT_SECONDS);
    let beneath = west_of(site, -GLIDE_RATIO * height);
    (time < DESCENT_SECONDS).then(|| Waypoint::new(beneath, height))
}

fn low_pass(site: &Site, time: f64) -> Option<Waypoint> {
    let beneath = west_of(site, PASS_SPEED * time);
    (time < PASS_SECONDS).then(|| Waypoint::new(beneath, PASS_HEIGHT))
}

fn low_gate(moon: Arc<Moon>, site: &Site) -> Result<Setup> {
    let mut scenario = Scenario::load("low-gate")?;
    scenario.site = Some(*site);
    let vehicle = Vehicle::load(&scenario.vehicle)?;
    Ok(Setup::on(moon, scenario, vehicle)?)
}

/// The end of a landing, with the physics, the sensors and the pilot stepped as the game steps them.
fn landing<P: Controller>(
    setup: &Setup,
    mut pilot: P,
) -> impl FnMut(f64) -> Result<Option<Waypoint>> + use<P> {
    let mut simulation = Simulation::new(setup, LANDING_SEED);
    let mut begun_at = None;
    move |time: f64| {
        while simulation.result().is_none() {
            let state = *simulation.state();
            if begun_at.is_none() && state.altitude < LANDING_HEIGHT {
                begun_at = Some(state.time());
            }
            if begun_at.is_some_and(|begun_at| state.time() >= begun_at + time) {
                let beneath = Site::beneath(simulation.frame().to_moon(state.position));
                let height = state.altitude + simulation.setup().vehicle().standing_height(&state);
                return Ok(Some(Waypoint::new(beneath, height)));
            }
            let command = pilot.command(simulation.observation(), &state)?;
            simulation.step(&command)?;
        }
        if begun_at.is_none() {
            bail!(
                "the landing ended before it came down to {LANDING_HEIGHT} m, so there is nothing to time; try another --site"
            );
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::utils::default;
    use lowgate_sim::{Command, Observation, State};

    struct Broken;

    impl Controller for Broken {
        fn command(&mut self, _: &Observation, _: &State) -> lowgate_sim::Result<Command> {
            Ok(Command::fly(f64::NAN, default()))
        }
    }

    #[test]
    fn a_landing_that_fails_is_an_error_and_not_a_short_flight() {
        let moon = Arc::new(Moon::new(default()).unwrap());
        let setup = low_gate(moon, &Site::default()).unwrap();
        let mut path = landing(&setup, Broken);
        let error = path(0.0).unwrap_err();
        assert!(error.to_string().contains("NaN"));
    }
}
