//! Tells the shaders where the vehicle is, how high its skyline stands, and where its lamp shines.

use super::pose::{Pose, Shown};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun, VehicleLight};

const LANDER_MOUNT: Mount = Mount {
    place: DVec3::new(0.62, 0.0, -0.3),
    axis: DVec3::new(0.6, 0.0, -0.8),
};
const ROVER_MOUNT: Mount = Mount {
    place: DVec3::new(2.1, 0.0, 1.2),
    axis: DVec3::new(0.96, 0.0, -0.28),
};

/// Whether the landing light is on.
#[derive(Resource, Default)]
pub struct Lamp(pub bool);

/// Where a lamp is fixed, in the body frame.
struct Mount {
    /// In standing heights, so that it suits a vehicle of any size.
    place: DVec3,
    axis: DVec3,
}

pub fn update(
    mut light: ResMut<VehicleLight>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    shown: Res<Shown>,
    lamp: Res<Lamp>,
) {
    let Some(pose) = &shown.0 else {
        *light = default();
        return;
    };
    let centre = pose.position();
    let shines = lamp.0 && pose.wrecked.is_none();
    light.position = Some(centre);
    light.horizon = ground.skyline(centre, sun.0);
    light.lamp = shines.then(|| beam(pose));
}

/// The lamp's position and direction, in Moon-fixed axes.
fn beam(pose: &Pose) -> (DVec3, DVec3) {
    let vehicle = pose.setup.vehicle();
    let mount = if vehicle.lander().is_some() {
        LANDER_MOUNT
    } else {
        ROVER_MOUNT
    };
    let offset = pose.rotation() * mount.place * vehicle.standing_height();
    (pose.position() + offset, pose.rotation() * mount.axis)
}
