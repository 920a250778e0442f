//! The Moon behind the menu, seen from a camera that sways slowly to and fro.

use crate::game::camera::FreeCamera;
use crate::game::clock::Clock;
use crate::game::launch::Launch;
use crate::main_camera::OfMainCamera;
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun, Viewpoint};

/// The direction of the sun.
pub const MENU_SUN: DVec3 = DVec3::new(0.36, 0.8, 0.48);

/// Metres from the Moon's centre.
const DISTANCE: f64 = 4.5e6;
/// The camera's direction at longitude zero, a little north of the equator.
const OVER_MERIDIAN: DVec3 = DVec3::new(1.0, 0.0, 0.12);
/// Radians.
const MIDDLE_LONGITUDE: f64 = 0.12;
const SWAY: f64 = 0.2;
const SWAY_RADIANS_PER_SECOND: f64 = 0.02;
/// Radians by which the camera looks aside, so that the Moon sits to the right of the menu.
const LOOK_ASIDE: f64 = 0.2;

pub fn dress_stage(
    mut ground: ResMut<Ground>,
    mut sun: ResMut<Sun>,
    mut clock: ResMut<Clock>,
    launch: Res<Launch>,
) {
    ground.set_moon(&launch.moon);
    sun.0 = MENU_SUN;
    *clock = Clock::stopped_at(launch.date);
}

pub fn orbit(
    mut viewpoint: OfMainCamera<&mut Viewpoint>,
    mut free: ResMut<FreeCamera>,
    time: Res<Time<Real>>,
) {
    let phase = SWAY_RADIANS_PER_SECOND * time.elapsed_secs_f64();
    let longitude = MIDDLE_LONGITUDE + SWAY * phase.sin();
    let outward = DQuat::from_rotation_z(longitude) * OVER_MERIDIAN.normalize();
    viewpoint.field_of_view = Viewpoint::NORMAL_LENS;
    viewpoint.look(outward * DISTANCE, -outward, DVec3::Z);
    // The explorer starts from here, with the Moon in the middle.
    *free = FreeCamera::from_viewpoint(&viewpoint);
    viewpoint.rotation *= DQuat::from_rotation_y(LOOK_ASIDE);
}
