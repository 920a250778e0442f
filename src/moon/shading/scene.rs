//! The lighting of one frame, as `Scene` in shaders/light.wgsl wants it.
//!
//! Positions are measured from the moving origin, so that they fit in f32.

use super::exposure::{Metering, earth_from, earthshine};
use super::look::Look;
use super::materials::SharedData;
use super::vehicle_light::{MAX_SCOURS, VehicleLight};
use crate::moon::stage::{Origin, Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy::render::render_resource::{ShaderSize, ShaderType};
use bevy::render::storage::ShaderBuffer;
use lowgate_terrain::math::smoothstep;

pub const BYTES: usize = SceneData::SHADER_SIZE.get() as usize;

/// Seconds that the eye takes to adapt.
const ADAPTATION: f64 = 0.5;
/// The landing light's power after exposure, so that it looks as bright by day as by night.
const EXPOSED_LAMP_POWER: f64 = 4500.0;
/// The camera is in full sunlight once the sun is this far above its skyline, in about radians.
const SUNRISE_WIDTH: f64 = 0.05;

/// The camera's height is about this many contour intervals.
const CONTOURS_PER_HEIGHT: f64 = 150.0;
/// The limits of the contour interval, in metres.
const FINEST_CONTOURS: f64 = 0.05;
const COARSEST_CONTOURS: f64 = 500.0;
/// Keeps rounding from ruling out an interval that fits exactly.
const CONTOUR_TOLERANCE: f64 = 1.001;

/// shaders/light.wgsl has the same fields in the same order.
#[derive(ShaderType)]
struct SceneData {
    sun: Vec3,
    exposure: f32,
    moon_centre: Vec3,
    time: f32,
    earth: Vec3,
    earthshine: f32,
    lamp: Vec3,
    lamp_power: f32,
    lamp_axis: Vec3,
    vehicle_horizon: f32,
    mode: u32,
    linear: u32,
    scour_count: u32,
    stars: f32,
    contour_interval: f32,
    camera_sunlight: f32,
    regolith: f32,
    scours: [Vec4; MAX_SCOURS],
}

pub fn write(
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    shared: Res<SharedData>,
    mut stage: ResMut<Stage>,
    mut look: ResMut<Look>,
    viewpoint: Res<Viewpoint>,
    origin: Res<Origin>,
    vehicle: Res<VehicleLight>,
    time: Res<Time<Real>>,
    mut adapted: Local<Option<f64>>,
) {
    let eye = viewpoint.position;
    let metering = Metering::new(&mut stage, &viewpoint);
    let exposure = adapt(*adapted, metering.exposure, &look, &time);
    *adapted = Some(exposure);
    look.contour_interval = contour_interval(stage.ground.clearance(eye));

    let (lamp, lamp_axis) = vehicle.lamp.unwrap_or_default();
    let lamp_power = match vehicle.lamp {
        Some(_) => EXPOSED_LAMP_POWER / exposure,
        None => 0.0,
    };
    let data = SceneData {
        sun: stage.sun.as_vec3(),
        exposure: look.fixed_exposure.unwrap_or(exposure) as f32,
        moon_centre: from_origin(DVec3::ZERO, &origin),
        time: look.stopped_at.unwrap_or(time.elapsed_secs()),
        earth: earth_from(eye).as_vec3(),
        earthshine: earthshine(stage.sun) as f32,
        lamp: from_origin(lamp, &origin),
        lamp_power: lamp_power as f32,
        lamp_axis: lamp_axis.as_vec3(),
        vehicle_horizon: vehicle.horizon as f32,
        mode: look.view as u32,
        linear: look.fixed_exposure.is_some().into(),
        scour_count: vehicle.scours.len() as u32,
        stars: metering.stars as f32,
        contour_interval: look.contour_interval as f32,
        camera_sunlight: sunlight_at(eye, &mut stage) as f32,
        regolith: stage.moon().world().has_regolith().into(),
        scours: pack_scours(&vehicle, &origin),
    };
    if let Some(mut buffer) = buffers.get_mut(&shared.scene) {
        buffer.set_data(data);
    }
}

/// Eases the last frame's exposure towards the metered one. It moves by ratios, as the eye does.
fn adapt(last: Option<f64>, metered: f64, look: &Look, time: &Time<Real>) -> f64 {
    let Some(last) = last else {
        return metered;
    };
    let share_of_the_way = if look.stopped_at.is_some() {
        1.0
    } else {
        1.0 - (-time.delta_secs_f64() / ADAPTATION).exp()
    };
    last * (metered / last).powf(share_of_the_way)
}

/// The metres between contours that suit a camera's height: 1, 2 or 5 times a power of ten.
fn contour_interval(height: f64) -> f64 {
    let ideal = (height / CONTOURS_PER_HEIGHT).clamp(FINEST_CONTOURS, COARSEST_CONTOURS);
    let decade = 10_f64.powf(ideal.log10().floor());
    [5.0, 2.0, 1.0]
        .into_iter()
        .map(|step| step * decade)
        .find(|&interval| interval <= CONTOUR_TOLERANCE * ideal)
        .unwrap_or(decade)
}

/// From 0 in the shadow of the ground to 1 in full sun.
fn sunlight_at(position: DVec3, stage: &mut Stage) -> f64 {
    let sun_height = stage.sun.dot(position.normalize());
    smoothstep(0.0, SUNRISE_WIDTH, sun_height - stage.skyline(position))
}

fn pack_scours(vehicle: &VehicleLight, origin: &Origin) -> [Vec4; MAX_SCOURS] {
    let mut packed = [Vec4::ZERO; MAX_SCOURS];
    for (slot, scour) in packed.iter_mut().zip(&vehicle.scours) {
        *slot = from_origin(scour.middle, origin).extend(scour.depth as f32);
    }
    packed
}

fn from_origin(position: DVec3, origin: &Origin) -> Vec3 {
    (position - origin.0).as_vec3()
}
