//! Wandering with the free camera, and reading the ground under the cursor.

mod lab;

pub use lab::{LAYERS, Lab};

use crate::app::{Launch, Screen};
use crate::camera::{FreeCamera, STANDING_HEIGHT, pick};
use crate::input::Intent;
use crate::jobs::{Failures, Job};
use crate::shading::{Look, View};
use crate::stage::{Stage, Step, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::{Crater, Moon, RADIUS, Site};

const PROFILE_SAMPLES: u32 = 200;

pub fn plugin(app: &mut App) {
    app.init_resource::<Explorer>()
        .init_resource::<Lab>()
        .add_systems(OnEnter(Screen::Explore), lab::open)
        .add_systems(PreUpdate, lab::accept_drops)
        .add_systems(
            Update,
            (wander, probe, lab::update)
                .chain()
                .in_set(Step::Look)
                .after(crate::camera::fit_window)
                .run_if(in_state(Screen::Explore)),
        );
}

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

/// Flies to standing height, bringing the morning along if it is night there.
pub fn go_to(site: &Site, camera: &mut FreeCamera, stage: &mut Stage) {
    if site.bearing(stage.sun).1 < 4.0 {
        stage.sun = site.toward(site.bearing(stage.sun).0, 12.0);
    }
    camera.travel(stage, site, STANDING_HEIGHT);
}

/// The ground in the middle of the picture, or else beneath the camera.
pub fn focus(stage: &mut Stage, viewpoint: &Viewpoint) -> DVec3 {
    let height = stage.ground.clearance(viewpoint.position);
    pick(stage, viewpoint, Vec2::ZERO)
        .filter(|point| point.distance(viewpoint.position) < 8.0 * height + 30.0)
        .unwrap_or_else(|| stage.beneath(viewpoint.position))
}

fn wander(
    mut camera: ResMut<FreeCamera>,
    mut stage: ResMut<Stage>,
    mut viewpoint: ResMut<Viewpoint>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
    mut screen: ResMut<NextState<Screen>>,
) {
    camera.fly(&intent, &mut stage, &mut viewpoint, time.delta_secs_f64());
    if intent.escape {
        screen.set(Screen::Menu);
    }
}

fn probe(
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

/// The `lowgate shot` command for this view. A world that has been edited is saved first, in the
/// data folder.
pub fn command_line(
    launch: &Launch,
    stage: &mut Stage,
    viewpoint: &Viewpoint,
    look: &Look,
) -> anyhow::Result<String> {
    let mut words = vec![
        "lowgate".to_string(),
        "shot".into(),
        "-o".into(),
        "view.png".into(),
    ];
    if stage.moon().world() == launch.moon.world() {
        words.extend(launch.flags.clone());
    } else {
        let path = crate::store::fresh_path(crate::store::Folder::Data, "world", "toml")?;
        stage.moon().world().save(&path)?;
        words.extend(["--world".into(), path.display().to_string()]);
    }
    let (site, (heading, pitch)) = (
        Site::beneath(viewpoint.position),
        FreeCamera::from_viewpoint(viewpoint).bearing(),
    );
    let ((azimuth, elevation), altitude) = (
        site.bearing(stage.sun),
        stage.ground.gap(viewpoint.position, 0.0),
    );
    let flags = format!(
        "--site {:.8},{:.8} --altitude {altitude:.2} --heading {heading:.2} --pitch {pitch:.2} --sun-azimuth {azimuth:.2} --sun-elevation {elevation:.2}",
        site.latitude(),
        site.longitude()
    );
    let view = if look.view == View::Shaded {
        String::new()
    } else {
        format!(" --view {:?}", look.view).to_lowercase()
    };
    Ok(format!(
        "{} {flags}{view}",
        shlex::try_join(words.iter().map(String::as_str))?
    ))
}
