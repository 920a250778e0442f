//! The lighting of one frame for each camera, as shaders/light.wgsl wants it.
//!
//! One buffer holds an entry for each camera's slot, so that an object with one material looks right
//! to all of them. Positions are measured from that camera's origin, so that they fit in f32.

use super::exposure::{ExposureBias, FixedExposure, Meter};
use super::materials::MoonMaterials;
use super::overlay::Overlay;
use super::vehicle_light::{Dust, MAX_LAMPS, MAX_OBSTACLES, MAX_SCOURS, VehicleLight};
use crate::moon::cameras::{Origin, SLOTS, Slot, Viewpoint};
use crate::moon::earth::Earth;
use crate::moon::firmament::Firmament;
use crate::moon::ground::Ground;
use crate::moon::reach::Reach;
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
/// The dust's clock starts again after this many seconds, so that f32 can hold it.
const DUST_CLOCK_PERIOD: f64 = 256.0;
/// The lamps' power together, after exposure, so that they look as bright by day as by night.
const EXPOSED_LAMP_POWER: f64 = 4500.0;
/// The camera is in full sunlight once the sun is this far above its skyline, in about radians.
const SUNRISE_WIDTH: f64 = 0.05;

/// shaders/light.wgsl has the same fields in the same order, here and in the structs below.
#[derive(ShaderType, Clone, Default)]
struct Entry {
    scene: Scene,
    scours: [Vec4; MAX_SCOURS],
    lamps: [Lamp; MAX_LAMPS],
    dust: Sheet,
    /// For each wake in the dust, the direction to its rock and that rock's half-angle...
    wakes: [Vec4; MAX_OBSTACLES],
    /// ...and the metres to the rock, in x.
    wake_starts: [Vec4; MAX_OBSTACLES],
    from_stars: Mat3,
    to_earth: Mat3,
}

#[derive(ShaderType, Clone, Default)]
struct Sheet {
    centre: Vec3,
    strength: f32,
    time: f32,
    wake_count: u32,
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
    mare: f32,
    contour_interval: f32,
    camera_sunlight: f32,
    regolith: f32,
    reach: f32,
    metered: f32,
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
        &Reach,
        &mut Meter,
        Option<&FixedExposure>,
        Option<&ExposureBias>,
    )>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    materials: Res<MoonMaterials>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    earth: Res<Earth>,
    firmament: Res<Firmament>,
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
    for (slot, viewpoint, origin, overlay, reach, mut meter, fixed, bias) in &mut cameras {
        let eye = viewpoint.position;
        let metering = meter.read(&ground, sun.0, earthshine, viewpoint, seconds_to_adapt);
        let lamp_power = EXPOSED_LAMP_POWER / metering.exposure / lamp_count.max(1) as f64;
        let exposure = fixed.map_or(metering.exposure, |fixed| fixed.0);
        let stops = bias.map_or(0.0, |bias| bias.0);
        let scene = Scene {
            sun: sun.0.as_vec3(),
            exposure: (exposure * stops.exp2()) as f32,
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
            mare: metering.mare as f32,
            contour_interval: overlay.contour_interval as f32,
            camera_sunlight: sunlight_at(eye, &ground, sun.0) as f32,
            regolith: ground.moon().world().has_regolith().into(),
            reach: reach.0 as f32,
            metered: metering.exposure as f32,
        };
        let entry = &mut entries[slot.index()];
        *entry = Entry {
            scene,
            scours: pack_scours(&vehicle, origin),
            lamps: pack_lamps(&vehicle, origin),
            from_stars: Mat3::from_quat(firmament.stars.as_quat()),
            to_earth: Mat3::from_quat(firmament.earth.inverse().as_quat()),
            ..default()
        };
        if let Some(dust) = &vehicle.dust {
            entry.add_dust(dust, origin);
        }
    }

    if let Some(mut buffer) = buffers.get_mut(&materials.scene) {
        buffer.set_data(entries);
        buffer.data.get_or_insert_default().resize(BYTES, 0);
    }
}

impl Entry {
    fn add_dust(&mut self, dust: &Dust, origin: &Origin) {
        self.dust = Sheet {
            centre: origin.to_world(dust.centre),
            strength: dust.strength as f32,
            time: (dust.time % DUST_CLOCK_PERIOD) as f32,
            wake_count: dust.obstacles.len().min(MAX_OBSTACLES) as u32,
        };
        let obstacles = dust.obstacles.iter().take(MAX_OBSTACLES);
        for (index, &(place, diameter)) in obstacles.enumerate() {
            let level = (place - dust.centre).reject_from(dust.centre);
            let (direction, distance) = level.normalize_and_length();
            let half_angle = 0.5 * diameter / distance.max(diameter);
            self.wakes[index] = direction.extend(half_angle).as_vec4();
            self.wake_starts[index].x = distance as f32;
        }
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
