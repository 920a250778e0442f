//! Reads the ground under the cursor, and acts on a click with the chosen tool.
//!
//! A reading casts a ray at the Moon itself, not at its mesh, so it runs as a background job.

use super::lab::Lab;
use super::travel::go_to;
use crate::game::camera::FreeCamera;
use crate::game::clock::Clock;
use crate::game::input::Intent;
use crate::game::notices::Notices;
use crate::job::Job;
use crate::main_camera::OfMainCamera;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun, Viewpoint};
use lowgate_terrain::{Crater, Moon, RADIUS, Site};
use std::sync::{Arc, Weak};

const PROFILE_STEPS: u32 = 200;

/// Metres.
const RAY_RANGE: f64 = 1e7;
const RAY_SPACING: f64 = 0.02;
/// The slope is read from samples this many times closer together than the ground is far away.
const RANGE_PER_SPACING: f64 = 500.0;
/// Metres.
const FINEST_SPACING: f64 = 0.25;
/// A crater fewer samples wide than this is too small to point at.
const LEAST_CRATER_SAMPLES: f64 = 8.0;

/// A new crater's radius as a share of its distance, so that each looks the same size.
const DIG_RADIUS_PER_RANGE: f64 = 0.07;
/// Metres.
const LEAST_DIG_RADIUS: f64 = 0.2;
const MOST_DIG_RADIUS: f64 = 200e3;

/// What a click on the ground does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    FlyDown,
    Profile,
    Crater,
}

pub struct Reading {
    pub site: Site,
    /// Metres above the sphere.
    pub height: f64,
    /// Degrees.
    pub slope: f64,
    /// The metres over which the slope is measured.
    pub baseline: f64,
    pub crater: Option<Crater>,
}

#[derive(Resource, Default)]
pub struct Explorer {
    pub tool: Tool,
    pub reading: Option<Reading>,
    /// The ends of the profile, as they are clicked.
    pub ends: Vec<DVec3>,
    /// Points of the ground, evenly spaced between the ends.
    pub profile: Vec<DVec3>,
    reading_job: Job<Option<Reading>>,
    profile_job: Job<Vec<DVec3>>,
    /// The cursor and the view of the latest reading.
    probed: Option<(Vec2, Viewpoint)>,
    /// The ground of the latest reading, which the lab may have replaced since.
    probed_moon: Weak<Moon>,
}

impl Explorer {
    fn collect_jobs(&mut self) -> anyhow::Result<()> {
        if let Some(reading) = self.reading_job.finished() {
            self.reading = reading?;
        }
        if let Some(profile) = self.profile_job.finished() {
            self.profile = profile?;
        }
        Ok(())
    }

    /// Starts a reading, unless one is under way or nothing has changed since the last.
    fn probe(&mut self, moon: &Arc<Moon>, viewpoint: Viewpoint, cursor: Vec2) {
        let wanted = Some((cursor, viewpoint));
        let wanted_moon = Arc::downgrade(moon);
        let is_current = self.probed == wanted && self.probed_moon.ptr_eq(&wanted_moon);
        if self.reading_job.is_running() || is_current {
            return;
        }
        self.probed = wanted;
        self.probed_moon = wanted_moon;
        let moon = moon.clone();
        self.reading_job.start("reading the ground", move || {
            Ok(read(&moon, viewpoint.position, viewpoint.ray(cursor)))
        });
    }

    /// One click begins a profile, and the next ends it.
    fn mark_profile_end(&mut self, moon: &Arc<Moon>, point: DVec3) {
        if let [from] = self.ends[..] {
            self.ends.push(point);
            let moon = moon.clone();
            let draw = move || Ok(profile(&moon, from, point));
            self.profile_job.start("drawing a profile", draw);
        } else {
            self.ends = vec![point];
            self.profile.clear();
            // The last profile may still be on its way.
            self.profile_job = Job::default();
        }
    }
}

pub fn update(
    mut explorer: ResMut<Explorer>,
    ground: Res<Ground>,
    mut camera: ResMut<FreeCamera>,
    mut lab: ResMut<Lab>,
    viewpoint: OfMainCamera<&Viewpoint>,
    intent: Res<Intent>,
    mut sun: ResMut<Sun>,
    clock: Res<Clock>,
    mut notices: ResMut<Notices>,
) {
    if let Err(error) = explorer.collect_jobs() {
        notices.problem(format!("{error:#}"));
    }
    let Some(cursor) = intent.cursor else { return };
    explorer.probe(ground.moon(), **viewpoint, cursor);
    if !intent.clicked {
        return;
    }
    let Some(point) = ground.pick(&viewpoint, cursor) else {
        return;
    };
    let site = Site::beneath(point);
    match explorer.tool {
        Tool::FlyDown => go_to(&site, &mut camera, &ground, &mut sun, &clock),
        Tool::Crater => lab.dig(site, dig_radius(point.distance(viewpoint.position))),
        Tool::Profile => explorer.mark_profile_end(ground.moon(), point),
    }
}

fn dig_radius(range: f64) -> f64 {
    (DIG_RADIUS_PER_RANGE * range).clamp(LEAST_DIG_RADIUS, MOST_DIG_RADIUS)
}

fn profile(moon: &Moon, from: DVec3, to: DVec3) -> Vec<DVec3> {
    let steps = f64::from(PROFILE_STEPS);
    let spacing = from.distance(to) / steps;
    (0..=PROFILE_STEPS)
        .map(|step| from.slerp(to, f64::from(step) / steps))
        .map(|point| moon.surface(point, spacing))
        .collect()
}

fn read(moon: &Moon, eye: DVec3, ray: DVec3) -> Option<Reading> {
    let range = moon.cast_ray(eye, ray, RAY_RANGE, RAY_SPACING)?;
    let point = eye + ray * range;
    let spacing = (range / RANGE_PER_SPACING).max(FINEST_SPACING);
    let normal = moon.normal(point, spacing);
    Some(Reading {
        site: Site::beneath(point),
        height: point.length() - RADIUS,
        slope: normal.angle_between(point).to_degrees(),
        baseline: 2.0 * spacing,
        crater: moon.crater_at(point, LEAST_CRATER_SAMPLES * spacing),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_terrain::World;

    #[test]
    fn new_ground_is_read_again_under_a_still_cursor() {
        let above = Viewpoint::aimed(Site::default().up() * (RADIUS + 20e3), 0.0, -90.0);
        let mut explorer = Explorer::default();
        let heights = ["mare", "highland"].map(|preset| {
            let moon = Arc::new(Moon::new(World::preset(preset).unwrap()).unwrap());
            explorer.probe(&moon, above, Vec2::ZERO);
            while explorer.reading_job.is_running() {
                explorer.collect_jobs().unwrap();
            }
            explorer.reading.as_ref().unwrap().height
        });
        assert_ne!(heights[0], heights[1]);
    }
}
