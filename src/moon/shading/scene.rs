//! The lighting of one frame, as `Scene` in shaders/light.wgsl wants it.

use super::exposure::{Metering, earth_from, earthshine};
use super::materials::SharedData;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy::render::render_resource::{ShaderSize, ShaderType};
use bevy::render::storage::ShaderBuffer;
use lowgate_terrain::math::smoothstep;

pub const MAX_SCOURS: usize = 8;
pub const BYTES: usize = SceneData::SHADER_SIZE.get() as usize;
/// Seconds that the eye takes to adapt.
const ADAPTATION: f64 = 0.5;

/// In the order of the shader's `VIEW_` constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum View {
    #[default]
    Shaded,
    Normals,
    Wireframe,
    Lod,
    Slope,
    Contours,
    Hazard,
}

#[derive(Resource, Default)]
pub struct Look {
    pub view: View,
    /// With this, a pixel is that many times I/F, with no tone curve.
    pub fixed_exposure: Option<f64>,
    /// Stops the shaders' clock, so that a picture is the same each time.
    pub stopped_at: Option<f32>,
    pub colliders: bool,
    /// Metres between contours; it follows the camera's height.
    pub contour_interval: f64,
}

/// How the vehicle lights and marks the scene.
#[derive(Resource, Default)]
pub struct VehicleLight {
    pub position: Option<DVec3>,
    /// Tangent of the skyline towards the sun.
    pub horizon: f64,
    /// The landing light's position and axis, when it is on.
    pub lamp: Option<(DVec3, DVec3)>,
    /// Where the engine has swept the ground, and how much.
    pub scours: Vec<(DVec3, f64)>,
}

impl VehicleLight {
    pub fn scour(&mut self, place: DVec3, amount: f64) {
        match self
            .scours
            .iter_mut()
            .rfind(|scour| scour.0.distance(place) < 9.0)
        {
            Some((middle, depth)) => {
                (*middle, *depth) = (
                    middle.lerp(place, (2.0 * amount).min(1.0)),
                    (*depth + amount).min(1.0),
                )
            }
            None => self.scours.push((place, amount)),
        }
        if self.scours.len() > MAX_SCOURS {
            let faintest =
                (0..MAX_SCOURS).min_by(|&a, &b| self.scours[a].1.total_cmp(&self.scours[b].1));
            self.scours.remove(faintest.unwrap_or(0));
        }
    }
}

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
    let metering = Metering::new(&mut stage, &viewpoint);
    let pace = if look.stopped_at.is_some() {
        1.0
    } else {
        1.0 - (-time.delta_secs_f64() / ADAPTATION).exp()
    };
    let exposure = adapted.map_or(metering.exposure, |old| {
        old * (metering.exposure / old).powf(pace)
    });
    *adapted = Some(exposure);
    let scale = (stage.ground.clearance(viewpoint.position) / 150.0).clamp(0.05, 500.0);
    let decade = 10_f64.powf(scale.log10().floor());
    look.contour_interval = [5.0, 2.0, 1.0]
        .into_iter()
        .map(|step| step * decade)
        .find(|&step| step <= 1.001 * scale)
        .unwrap_or(decade);

    let (near, (lamp, lamp_axis)) = (
        |position: DVec3| (position - origin.0).as_vec3(),
        vehicle.lamp.unwrap_or_default(),
    );
    let data = SceneData {
        sun: stage.sun.as_vec3(),
        exposure: look.fixed_exposure.unwrap_or(exposure) as f32,
        moon_centre: near(DVec3::ZERO),
        time: look.stopped_at.unwrap_or(time.elapsed_secs()),
        earth: earth_from(viewpoint.position).as_vec3(),
        earthshine: earthshine(stage.sun) as f32,
        lamp: near(lamp),
        lamp_power: if vehicle.lamp.is_some() {
            (4500.0 / exposure) as f32
        } else {
            0.0
        },
        lamp_axis: lamp_axis.as_vec3(),
        vehicle_horizon: vehicle.horizon as f32,
        mode: look.view as u32,
        linear: look.fixed_exposure.is_some().into(),
        scour_count: vehicle.scours.len() as u32,
        stars: metering.stars as f32,
        contour_interval: look.contour_interval as f32,
        camera_sunlight: smoothstep(
            0.0,
            0.05,
            stage.sun.dot(viewpoint.position.normalize()) - stage.skyline(viewpoint.position),
        ) as f32,
        regolith: stage.moon().world().has_regolith().into(),
        scours: std::array::from_fn(|i| {
            vehicle.scours.get(i).map_or(Vec4::ZERO, |&(place, depth)| {
                near(place).extend(depth as f32)
            })
        }),
    };
    if let Some(mut buffer) = buffers.get_mut(&shared.scene) {
        buffer.set_data(data);
    }
}
