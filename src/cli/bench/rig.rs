//! Flies a camera through the real streaming systems and times them. Drawing is off, and frames are
//! paced to 60 Hz, so that the tile workers get the time that they would in the game.

use super::timing::{median, percentile, seconds};
use crate::offscreen::Offscreen;
use crate::step::Step;
use anyhow::Result;
use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::math::DQuat;
use bevy::prelude::*;
use lowgate::moon::{Detail, Ground, MoonUpdate, Quality, Streaming, Sun, Viewpoint};
use lowgate_terrain::{Moon, RADIUS, Site};
use serde_json::{Value, json};
use std::sync::Arc;
use std::time::{Duration, Instant};

const FRAME_SECONDS: f64 = 1.0 / 60.0;
const SUN_AZIMUTH_DEGREES: f64 = 140.0;
const SUN_ELEVATION_DEGREES: f64 = 12.0;
/// West, the way that the flights go.
const HEADING_DEGREES: f64 = 270.0;
const PITCH_DEGREES: f64 = -20.0;
/// The ground under the camera is sampled this share of the camera's height apart.
const SPACING_PER_HEIGHT: f64 = 0.3;

#[derive(Debug)]
pub struct Waypoint {
    site: Site,
    /// Metres above the ground.
    height: f64,
}

impl Waypoint {
    pub fn new(site: Site, height: f64) -> Self {
        Self { site, height }
    }
}

/// `metres` along the great circle that leaves `site` westwards.
pub fn west_of(site: &Site, metres: f64) -> Site {
    let turn = DQuat::from_axis_angle(site.north(), -metres / RADIUS);
    Site::beneath(turn * site.up())
}

/// How long Lowgate's own systems took in the last frame.
#[derive(Resource)]
struct Stopwatch {
    started: Instant,
    seconds: f64,
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct AfterMoon;

fn start_stopwatch(mut watch: ResMut<Stopwatch>) {
    watch.started = Instant::now();
}

fn stop_stopwatch(mut watch: ResMut<Stopwatch>) {
    watch.seconds = watch.started.elapsed().as_secs_f64();
}

pub struct Rig {
    studio: Offscreen,
}

impl Rig {
    pub fn new(moon: Arc<Moon>, site: &Site, quality: Quality, workers: usize) -> Self {
        let sun = site.toward(SUN_AZIMUTH_DEGREES, SUN_ELEVATION_DEGREES);
        let streaming = Streaming::with_workers(workers);
        let mut studio = Offscreen::new(Ground::new(moon), Sun(sun), quality, streaming, None);
        let stopwatch = Stopwatch {
            started: Instant::now(),
            seconds: 0.0,
        };
        studio
            .get::<MainScheduleOrder>()
            .insert_after(MoonUpdate, AfterMoon);
        studio
            .app
            .insert_resource(stopwatch)
            .add_systems(Update, start_stopwatch.before(Step::Input))
            .add_systems(AfterMoon, stop_stopwatch)
            .edit_schedule(AfterMoon, |schedule| {
                schedule.set_executor(SingleThreadedExecutor::new());
            });
        Self { studio }
    }

    /// One frame at the waypoint, paced to 60 Hz.
    pub fn frame(&mut self, waypoint: &Waypoint) -> Result<()> {
        let spent = seconds(|| {
            self.place_camera(waypoint);
            self.studio.frame();
        });
        let spare = (FRAME_SECONDS - spent).max(0.0);
        std::thread::sleep(Duration::from_secs_f64(spare));
        self.studio.check_background_work()
    }

    fn place_camera(&mut self, waypoint: &Waypoint) {
        let Waypoint { site, height } = waypoint;
        let spacing = SPACING_PER_HEIGHT * height;
        let ground = self.studio.get::<Ground>().height(site.up(), spacing);
        let position = site.up() * (RADIUS + ground + height);
        let viewpoint = Viewpoint::aimed(position, HEADING_DEGREES, PITCH_DEGREES);
        self.studio.camera().insert(viewpoint);
    }

    /// Seconds until there is any ground, and until there is all of it.
    pub fn arrive(&mut self, waypoint: &Waypoint) -> Result<Value> {
        let begun = Instant::now();
        let mut coarse_seconds = None;
        loop {
            self.frame(waypoint)?;
            let detail = self.studio.of_camera::<Detail>();
            let has_ground = detail.counters().in_view > 0;
            if has_ground && coarse_seconds.is_none() {
                coarse_seconds = Some(begun.elapsed().as_secs_f64());
            }
            if detail.is_settled() {
                return Ok(json!({
                    "coarse_seconds": coarse_seconds,
                    "full_detail_seconds": begun.elapsed().as_secs_f64(),
                }));
            }
        }
    }

    /// `path` gives the waypoint at each time, or `None` once the flight is over, and its own work
    /// is counted. It follows the clock, so a slow frame does not slow the flight.
    pub fn fly(&mut self, mut path: impl FnMut(f64) -> Result<Option<Waypoint>>) -> Result<Value> {
        if let Some(start) = path(0.0)? {
            self.arrive(&start)?;
        }
        let begun = Instant::now();
        let mut tally = Tally::default();
        loop {
            let now = begun.elapsed();
            let Some(waypoint) = path(now.as_secs_f64())? else {
                return Ok(tally.figures());
            };
            let path_seconds = (begun.elapsed() - now).as_secs_f64();
            self.frame(&waypoint)?;
            tally.add_frame(&mut self.studio, path_seconds);
        }
    }
}

/// What a flight has cost so far.
#[derive(Default)]
struct Tally {
    /// The main thread's work in each frame.
    milliseconds: Vec<f64>,
    /// Frames whose ground was within one level of the detail wanted.
    sharp_frames: u32,
    most_triangles: usize,
    most_draws: usize,
}

impl Tally {
    fn add_frame(&mut self, studio: &mut Offscreen, path_seconds: f64) {
        let drawn = studio.of_camera::<Detail>().counters();
        let work_seconds = path_seconds + studio.get::<Stopwatch>().seconds;
        self.milliseconds.push(1000.0 * work_seconds);
        self.sharp_frames += u32::from(drawn.lag <= 1);
        self.most_triangles = self
            .most_triangles
            .max(drawn.triangles + drawn.rock_triangles);
        self.most_draws = self.most_draws.max(drawn.in_view + drawn.rock_draws);
    }

    fn figures(&self) -> Value {
        let frames = self.milliseconds.len();
        let p99 = percentile(&self.milliseconds, 0.99);
        json!({
            "frames": frames,
            "main_thread_ms_median": median(&self.milliseconds),
            "main_thread_ms_p99": p99,
            "main_thread_ms_worst": percentile(&self.milliseconds, 1.0),
            "p99_share_of_60hz_frame": p99 / (1000.0 * FRAME_SECONDS),
            "share_within_one_level": f64::from(self.sharp_frames) / frames as f64,
            "most_triangles": self.most_triangles,
            "most_draws": self.most_draws,
        })
    }
}
