//! Tells the shaders where the vehicle is, how high its skyline stands, and where its lamps shine.

use super::pose::{Pose, Shown};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun, VehicleLight};
use lowgate_sim::parts;

/// Whether the vehicle's lamps are on.
#[derive(Resource, Default)]
pub struct Lamp(pub bool);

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
    let lamps = pose.setup.vehicle().design().lamps.iter();
    light.lamps = lamps
        .filter(|_| shines)
        .map(|lamp| beam(pose, lamp))
        .collect();
}

/// A lamp's position and direction, in Moon-fixed axes.
fn beam(pose: &Pose, lamp: &parts::Lamp) -> (DVec3, DVec3) {
    let axis = pose.rotation() * lamp.direction.normalize();
    (pose.point(lamp.place), axis)
}
