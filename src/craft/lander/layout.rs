//! The points of the lander's description that its moving parts and its flames need, in metres in the body frame.

use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::Vehicle;
use std::f32::consts::FRAC_PI_2;

pub const LEGS: usize = 4;
pub const LADDER_LEG: usize = 0;
/// The footpad radius and standing height that the model is drawn for.
pub const MODEL_SIZE: Vec3 = Vec3::new(4.256, 4.256, 3.62);
/// The top of the front leg's upper strut.
pub const SHOULDER: Vec3 = Vec3::new(2.95, 0.0, -0.72);
/// The bottom of the front leg's upper strut.
pub const KNEE: Vec3 = Vec3::new(3.72, 0.0, -2.28);
/// Where the front leg meets its pad.
pub const ANKLE: Vec3 = Vec3::new(4.256, 0.0, -3.42);
/// Ideal thrusters are drawn in clusters on the four diagonals.
pub const DIAGONALS: [Vec2; 4] = [
    Vec2::new(1.0, 1.0),
    Vec2::new(-1.0, 1.0),
    Vec2::new(-1.0, -1.0),
    Vec2::new(1.0, -1.0),
];

/// Turns the front leg into this one.
pub fn leg_turn(leg: usize) -> Quat {
    Quat::from_rotation_z(FRAC_PI_2 * leg as f32)
}

/// The clusters stand on the diagonals, between the legs.
pub fn thruster_cluster(diagonal: Vec2) -> Vec3 {
    (1.62 * diagonal).extend(1.05)
}

/// How the model is stretched to fit this vehicle's legs, if it is the one that is drawn for it.
pub fn stretch(vehicle: &Vehicle) -> Option<Vec3> {
    let flight = vehicle.flight().filter(|_| vehicle.version() == 1)?;
    let size = DVec3::new(flight.radius, flight.radius, flight.height);
    Some(size.as_vec3() / MODEL_SIZE)
}
