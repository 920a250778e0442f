//! The lighting of one frame for each camera, as shaders/light.wgsl wants it.
//!
//! One buffer holds an entry for each camera's slot, so that an object with one material looks right
//! to all of them. Positions are measured from that camera's origin, so that they fit in f32.

use super::exposure::{FixedExposure, Meter};
use super::materials::MoonMaterials;
use super::overlay::Overlay;
use super::vehicle_light::{MAX_LAMPS, MAX_SCOURS, VehicleLight};
use crate::moon::cameras::{Origin, SLOTS, Slot, Viewpoint};
use crate::moon::earth::Earth;
use crate::moon::ground::Ground;
use crate::moon::settings::Streaming;
use crate::moon::sun::Sun;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy::render::camera::MipBias;
use bevy::render::render_resource::{ShaderSize, ShaderType};
use bevy::render::storage::ShaderBuffer;
use lowgate_terrain::math::smoothstep;

/// Materials are bound to the buffer for good, so it has room for every slot from the start.
pub const BYTES: usize = SLOTS * Entry::SHADER_SIZE.get() as usize;

/// As in shaders/light.wgsl.
const SLOTS_PER_MIP_LEVEL: f32 = 1_048_576.0;
/// For still pictures, the shaders' clock stands at this many seconds.
const STOPPED_CLOCK: f32 = 100.0;
/// The lamps' power together, after exposure, so that they look as bright by day as by night.
const EXPOSED_LAMP_POWER: f64 = 4500.0;
/// The camera is in full sunlight once the sun is this far above its skyline, in about radians.
const SUNRISE_WIDTH: f64 = 0.05;

/// shaders/light.wgsl has the same fields in the same order, here and in the two structs below.
#[derive(ShaderType, Clone, Default)]
struct Entry {
    scene: Scene,
    scours: [Vec4; MAX_SCOURS],
    lamps: [Lamp; MAX_LAMPS],
}

#[derive(ShaderType, Clone, Default)]
struct Lamp {
    position: Vec3,
    axis: Vec3,
}

#[derive(ShaderType, Clone, Default)]
struct Scene {
    sun: Vec3,
    exposure: f32,
    moon_centre: Vec3,
    time: f32,
    earth: Vec3,
    earthshine: f32,
    lamp_count: u32,
    lamp_power: f32,
    vehicle_horizon: f32,
    mode: u32,
    linear: u32,
    scour_count: u32,
    stars: f32,
    contour_interval: f32,
    camera_sunlight: f32,
    regolith: f32,
}

/// Tells the shaders which camera they are drawing for. Bevy's view uniform has no spare field, so
/// the slot travels as a mip bias that is far too small to show.
pub fn name_tag(slot: Slot) -> MipBias {
    MipBias(slot.index() as f32 / SLOTS_PER_MIP_LEVEL)
}

pub fn write(
    mut cameras: Query<(
        &Slot,
        &Viewpoint,
        &Origin,
        &Overlay,
        &mut Meter,
        Option<&FixedExposure>,
    )>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    materials: Res<MoonMaterials>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    earth: Res<Earth>,
    vehicle: Res<VehicleLight>,
    streaming: Res<Streaming>,
    time: Res<Time<Real>>,
) {
    let Some(last_slot) = cameras.iter().map(|(slot, ..)| slot.index()).max() else {
        return;
    };
    let (clock, seconds_to_adapt) = if streaming.still {
        (STOPPED_CLOCK, f64::INFINITY)
    } else {
        (time.elapsed_secs(), time.delta_secs_f64())
    };
    let lamp_count = vehicle.lamps.len().min(MAX_LAMPS);
    let earthshine = earth.shine(sun.0);

    let mut entries = vec![Entry::default(); last_slot + 1];
    for (slot, viewpoint, origin, overlay, mut meter, fixed) in &mut cameras {
        let eye = viewpoint.position;
        let metering = meter.read(&ground, sun.0, earthshine, viewpoint, seconds_to_adapt);
        let lamp_power = EXPOSED_LAMP_POWER / metering.exposure / lamp_count.max(1) as f64;
        let scene = Scene {
            sun: sun.0.as_vec3(),
            exposure: fixed.map_or(metering.exposure, |fixed| fixed.0) as f32,
            moon_centre: origin.to_world(DVec3::ZERO),
            time: clock,
            earth: earth.direction_from(eye).as_vec3(),
            earthshine: earthshine as f32,
            lamp_count: lamp_count as u32,
            lamp_power: lamp_power as f32,
            vehicle_horizon: vehicle.horizon as f32,
            mode: overlay.mode,
            linear: fixed.is_some().into(),
            scour_count: vehicle.scours.len() as u32,
            stars: metering.stars as f32,
            contour_interval: overlay.contour_interval as f32,
            camera_sunlight: sunlight_at(eye, &ground, sun.0) as f32,
            regolith: ground.moon().world().has_regolith().into(),
        };
        let scours = pack_scours(&vehicle, origin);
        let lamps = pack_lamps(&vehicle, origin);
        entries[slot.index()] = Entry {
            scene,
            scours,
            lamps,
        };
    }

    if let Some(mut buffer) = buffers.get_mut(&materials.scene) {
        buffer.set_data(entries);
        buffer.data.get_or_insert_default().resize(BYTES, 0);
    }
}

/// From 0 in the shadow of the ground to 1 in full sun.
fn sunlight_at(position: DVec3, ground: &Ground, sun: DVec3) -> f64 {
    let sun_height = sun.dot(position.normalize());
    let skyline = ground.skyline(position, sun);
    smoothstep(0.0, SUNRISE_WIDTH, sun_height - skyline)
}

fn pack_scours(vehicle: &VehicleLight, origin: &Origin) -> [Vec4; MAX_SCOURS] {
    let mut packed = [Vec4::ZERO; MAX_SCOURS];
    for (slot, scour) in packed.iter_mut().zip(&vehicle.scours) {
        *slot = origin.to_world(scour.middle).extend(scour.depth as f32);
    }
    packed
}

fn pack_lamps(vehicle: &VehicleLight, origin: &Origin) -> [Lamp; MAX_LAMPS] {
    let mut packed: [Lamp; MAX_LAMPS] = default();
    for (slot, &(position, axis)) in packed.iter_mut().zip(&vehicle.lamps) {
        slot.position = origin.to_world(position);
        slot.axis = axis.as_vec3();
    }
    packed
}
