//! Reads the ground under the cursor, and acts on a click with the chosen tool.

use super::lab::Lab;
use super::travel::go_to;
use crate::game::camera::FreeCamera;
use crate::game::input::Intent;
use crate::moon::jobs::{Failures, Job};
use crate::moon::picking::pick;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::{Crater, Moon, RADIUS, Site};

const PROFILE_SAMPLES: u32 = 200;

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
    pub height: f64,
    pub slope: f64,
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
    probed: Option<(Vec2, Viewpoint)>,
}

pub fn update(
    mut explorer: ResMut<Explorer>,
    mut stage: ResMut<Stage>,
    mut camera: ResMut<FreeCamera>,
    mut lab: ResMut<Lab>,
    viewpoint: Res<Viewpoint>,
    intent: Res<Intent>,
    mut failures: ResMut<Failures>,
) {
    if let Some(reading) = explorer.reading_job.succeeded(&mut failures) {
        explorer.reading = reading;
    }
    if let Some(profile) = explorer.profile_job.succeeded(&mut failures) {
        explorer.profile = profile;
    }
    let Some(cursor) = intent.cursor else { return };
    if !explorer.reading_job.is_running()
        && explorer.probed.replace((cursor, *viewpoint)) != explorer.probed
    {
        let (moon, viewpoint) = (stage.moon().clone(), *viewpoint);
        explorer.reading_job.start("reading the ground", move || {
            Ok(read(&moon, viewpoint.position, viewpoint.ray(cursor)))
        });
    }
    let Some(point) = intent
        .clicked
        .then(|| pick(&mut stage, &viewpoint, cursor))
        .flatten()
    else {
        return;
    };
    match explorer.tool {
        Tool::FlyDown => go_to(&Site::beneath(point), &mut camera, &mut stage),
        Tool::Crater => lab.dig(
            Site::beneath(point),
            (0.07 * point.distance(viewpoint.position)).clamp(0.2, 200e3),
        ),
        Tool::Profile if explorer.ends.len() == 1 => {
            let (moon, from) = (stage.moon().clone(), explorer.ends[0]);
            explorer.ends.push(point);
            explorer
                .profile_job
                .start("drawing a profile", move || Ok(profile(&moon, from, point)));
        }
        Tool::Profile => (explorer.ends, explorer.profile) = (vec![point], Vec::new()),
    }
}

fn profile(moon: &Moon, from: DVec3, to: DVec3) -> Vec<DVec3> {
    let spacing = from.distance(to) / f64::from(PROFILE_SAMPLES);
    let shares = (0..=PROFILE_SAMPLES).map(|index| f64::from(index) / f64::from(PROFILE_SAMPLES));
    shares
        .map(|share| moon.surface(from.slerp(to, share), spacing))
        .collect()
}

fn read(moon: &Moon, eye: DVec3, ray: DVec3) -> Option<Reading> {
    let range = moon.cast_ray(eye, ray, 1e7, 0.02)?;
    let (point, spacing) = (eye + ray * range, (range / 500.0).max(0.25));
    let slope = moon
        .normal(point, spacing)
        .angle_between(point)
        .to_degrees();
    Some(Reading {
        site: Site::beneath(point),
        height: point.length() - RADIUS,
        slope,
        baseline: 2.0 * spacing,
        crater: moon.crater_at(point, 8.0 * spacing),
    })
}
