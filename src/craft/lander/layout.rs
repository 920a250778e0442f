//! The points and outlines that the lander's pieces share, in metres in the body frame.

use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use std::f32::consts::FRAC_PI_2;

pub const LEGS: usize = 4;
pub const LADDER_LEG: usize = 0;
/// The footpad radius and standing height that the model is drawn for.
pub const MODEL_SIZE: Vec3 = Vec3::new(4.256, 4.256, 3.62);
/// The mouth of the descent engine.
pub const NOZZLE: Vec3 = Vec3::new(0.0, 0.0, -2.85);
/// The top of the front leg's upper strut.
pub const SHOULDER: Vec3 = Vec3::new(2.95, 0.0, -0.72);
/// The bottom of the front leg's upper strut.
pub const KNEE: Vec3 = Vec3::new(3.72, 0.0, -2.28);
/// Where the front leg meets its pad.
pub const ANKLE: Vec3 = Vec3::new(4.256, 0.0, -3.42);

/// Turns the front leg into this one.
pub fn leg_turn(leg: usize) -> Quat {
    Quat::from_rotation_z(FRAC_PI_2 * leg as f32)
}

/// The clusters stand on the diagonals, between the legs.
pub fn thruster_cluster(index: usize) -> Vec3 {
    leg_turn(index) * Vec3::new(1.62, 1.62, 1.05)
}

/// How the lander's model is stretched to fit this one's legs.
pub fn stretch(vehicle: &Vehicle) -> Vec3 {
    let Some(spec) = vehicle.lander() else {
        return Vec3::ONE;
    };
    let size = DVec3::new(spec.gear.radius, spec.gear.radius, spec.gear.height);
    size.as_vec3() / MODEL_SIZE
}

/// Eight corners, anticlockwise: a rectangle of half-sizes `x` and `y` with its corners cut back.
pub fn octagon(x: f32, y: f32, cut: f32, place: impl Fn(f32, f32) -> Vec3) -> Vec<Vec3> {
    let corners = [
        (x, cut - y),
        (x, y - cut),
        (x - cut, y),
        (cut - x, y),
        (-x, y - cut),
        (-x, cut - y),
        (cut - x, -y),
        (x - cut, -y),
    ];
    corners.map(|(x, y)| place(x, y)).to_vec()
}
