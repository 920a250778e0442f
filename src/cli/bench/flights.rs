//! Scripted flights through the real streaming systems, with drawing off.

use super::timing::{percentile, seconds};
use crate::moon::quality::Quality;
use crate::moon::stage::{Stage, Step, Viewpoint};
use crate::moon::streaming::{Drawn, Streaming, rock_load};
use crate::offscreen::Offscreen;
use anyhow::{Result, bail};
use bevy::math::DQuat;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use lowgate_sim::{Autopilot, Controller, Scenario, Setup, Simulation};
use lowgate_terrain::{Moon, RADIUS, Site};
use serde_json::{Value, json};
use std::sync::Arc;
use std::time::{Duration, Instant};

const FRAME: f64 = 1.0 / 60.0;
const DESCENT_SECONDS: f64 = 40.0;
const PASS_SECONDS: f64 = 15.0;
/// High enough to take in the lidar scan.
const LANDING_HEIGHT: f64 = 80.0;

/// A place and a height above the ground there, or `None` once a flight is over.
type Waypoint = Option<(Site, f64)>;

/// How long Lowgate's own systems took in the last frame.
#[derive(Resource)]
struct Stopwatch(Instant, f64);

struct Rig {
    studio: Offscreen,
}

impl Rig {
    fn new(moon: Arc<Moon>, site: &Site, quality: Quality, workers: usize) -> Self {
        let mut studio = Offscreen::new(
            Stage::new(moon, site.toward(140.0, 12.0)),
            quality,
            Streaming {
                workers,
                ..default()
            },
            None,
        );
        let start = |mut watch: ResMut<Stopwatch>| watch.0 = Instant::now();
        let stop = |mut watch: ResMut<Stopwatch>| watch.1 = watch.0.elapsed().as_secs_f64();
        studio
            .app
            .insert_resource(Stopwatch(Instant::now(), 0.0))
            .add_systems(Update, (start.before(Step::Input), stop.after(Step::Place)));
        Self { studio }
    }

    /// One frame at `height` over the ground at `site`, heading west, paced to 60 Hz.
    fn frame(&mut self, site: &Site, height: f64) -> Result<()> {
        let spent = seconds(|| {
            let ground = self
                .studio
                .get::<Stage>()
                .ground
                .height(site.up(), 0.3 * height);
            self.studio.get::<Viewpoint>().aim(
                site.up() * (RADIUS + ground + height),
                site,
                270.0,
                -20.0,
            );
            self.studio.frame();
        });
        std::thread::sleep(Duration::from_secs_f64((FRAME - spent).max(0.0)));
        self.studio.check_background_work()
    }

    /// Seconds until there is any ground, and until there is all of it.
    fn arrive(&mut self, site: &Site, height: f64) -> Result<Value> {
        let (begun, mut first) = (Instant::now(), None);
        loop {
            self.frame(site, height)?;
            let viewpoint = *self.studio.get::<Viewpoint>();
            first = first.or(
                (self.studio.get::<Drawn>().counters(&viewpoint).in_view > 0)
                    .then(|| begun.elapsed().as_secs_f64()),
            );
            if self.studio.get::<Drawn>().is_settled() {
                return Ok(
                    json!({"coarse_seconds": first, "full_detail_seconds": begun.elapsed().as_secs_f64()}),
                );
            }
        }
    }

    /// `path` gives the place and height at each time, until the flight is over, and its own work is
    /// counted. It follows the clock, so a slow frame does not slow the flight.
    fn fly(&mut self, mut path: impl FnMut(f64) -> Result<Waypoint>) -> Result<Value> {
        if let Some((site, height)) = path(0.0)? {
            self.arrive(&site, height)?;
        }
        let (begun, mut work, mut sharp, mut most) = (Instant::now(), Vec::new(), 0, [0; 2]);
        loop {
            let now = begun.elapsed();
            let Some((site, height)) = path(now.as_secs_f64())? else {
                break;
            };
            let steering = (begun.elapsed() - now).as_secs_f64();
            self.frame(&site, height)?;
            let viewpoint = *self.studio.get::<Viewpoint>();
            let (counters, drawn) = (
                self.studio.get::<Drawn>().counters(&viewpoint),
                rock_load(self.studio.app.world_mut()),
            );
            work.push(1000.0 * (steering + self.studio.get::<Stopwatch>().1));
            sharp += u32::from(counters.lag <= 1);
            most = [
                most[0].max(counters.triangles + drawn.0),
                most[1].max(counters.in_view + drawn.1),
            ];
        }
        Ok(json!({
            "frames": work.len(),
            "main_thread_ms_median": percentile(&work, 0.5),
            "main_thread_ms_p99": percentile(&work, 0.99),
            "main_thread_ms_worst": percentile(&work, 1.0),
            "p99_share_of_60hz_frame": percentile(&work, 0.99) / (1000.0 * FRAME),
            "share_within_one_level": f64::from(sharp) / work.len() as f64,
            "most_triangles": most[0],
            "most_draws": most[1],
        }))
    }
}

/// `metres` along the great circle that leaves `site` westwards.
fn west_of(site: &Site, metres: f64) -> Site {
    Site::beneath(DQuat::from_axis_angle(site.north(), -metres / RADIUS) * site.up())
}

pub fn streaming(moon: Arc<Moon>, site: &Site, quality: Quality, workers: usize) -> Result<Value> {
    let mut rig = Rig::new(moon.clone(), site, quality, Streaming::default().workers);
    let cold_start = rig.arrive(site, 150.0)?;
    let jump = rig.arrive(&west_of(site, 900e3), 1.7)?;
    rig = Rig::new(moon.clone(), site, quality, workers);
    let descent = rig.fly(|time| {
        let height = 15_000.0 * (2.0_f64 / 15_000.0).powf(time / DESCENT_SECONDS);
        Ok((time < DESCENT_SECONDS).then(|| (west_of(site, -2.0 * height), height)))
    })?;
    let low_pass =
        rig.fly(|time| Ok((time < PASS_SECONDS).then(|| (west_of(site, 100.0 * time), 50.0))))?;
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
) -> impl FnMut(f64) -> Result<Waypoint> + use<P> {
    let standing_height = setup.vehicle().standing_height();
    let mut simulation = Simulation::new(setup, 1);
    let mut begun = None;
    move |time: f64| {
        while simulation.result().is_none() {
            let state = *simulation.state();
            begun = begun.or((state.altitude < LANDING_HEIGHT).then(|| state.time()));
            if begun.is_some_and(|begun| state.time() >= begun + time) {
                let beneath = Site::beneath(simulation.frame().to_moon(state.position));
                return Ok(Some((beneath, state.altitude + standing_height)));
            }
            let command = pilot.command(simulation.observation(), &state)?;
            simulation.step(&command)?;
        }
        if begun.is_none() {
            bail!(
                "the landing ended before it came down to {LANDING_HEIGHT} m, so there is nothing to time; try another --site"
            );
        }
        Ok(None)
    }
}

/// Flies round at 15 km, stopping for full detail at heights down to 2 m.
pub fn circuit(moon: Arc<Moon>, site: &Site, quality: Quality) -> Result<Value> {
    const STOPS: usize = 120;
    const FRAMES_BETWEEN: usize = 20;
    let mut rig = Rig::new(moon, site, quality, Streaming::default().workers);
    let at = |stop: f64| west_of(site, std::f64::consts::TAU * RADIUS * stop / STOPS as f64);
    let mut sizes = Vec::new();
    for stop in 0..STOPS {
        rig.arrive(&at(stop as f64), [15_000.0, 2000.0, 100.0, 2.0][stop % 4])?;
        let on_arrival = resident_mb();
        for frame in 0..FRAMES_BETWEEN {
            rig.frame(
                &at(stop as f64 + frame as f64 / FRAMES_BETWEEN as f64),
                15e3,
            )?;
        }
        sizes.push(
            on_arrival
                .zip(resident_mb())
                .map(|(arriving, leaving)| arriving.max(leaving).round()),
        );
    }
    let peaks = |parts: usize| -> Vec<_> {
        sizes
            .chunks(STOPS / parts)
            .map(|part| part.iter().flatten().copied().reduce(f64::max))
            .collect()
    };
    Ok(json!({
        "quality": quality,
        "stops": STOPS,
        "first_half_peak_mb": peaks(2)[0],
        "second_half_peak_mb": peaks(2)[1],
        "peak_mb_in_each_tenth": peaks(10),
    }))
}

/// Only where the system has Linux's `/proc`.
fn resident_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))?
            .trim_end_matches("kB")
            .trim()
            .parse::<f64>()
            .ok()?
            / 1024.0,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::{Command, Observation, State};

    struct Broken;

    impl Controller for Broken {
        fn command(&mut self, _: &Observation, _: &State) -> lowgate_sim::Result<Command> {
            Ok(Command::fly(f64::NAN, default()))
        }
    }

    #[test]
    fn a_landing_that_fails_is_an_error_and_not_a_short_flight() {
        let setup = low_gate(Arc::new(Moon::new(default()).unwrap()), &Site::default()).unwrap();
        assert!(
            landing(&setup, Broken)(0.0)
                .unwrap_err()
                .to_string()
                .contains("NaN")
        );
    }
}
