//! The wheels that every rover has, and the arms that hold them.

use crate::craft::builder::{ALUMINIUM, Builder, DARK_METAL};
use bevy::prelude::*;
use lowgate_sim::internal::RoverSpec;
use std::f32::consts::TAU;

pub const WHEELS: usize = 4;
const CLEATS: usize = 22;
/// Wheel widths along the axle, and wheel radii out from it.
const TYRE_PROFILE: [(f32, f32); 8] = [
    (-0.25, 0.62),
    (-0.5, 0.8),
    (-0.42, 0.95),
    (-0.2, 1.0),
    (0.2, 1.0),
    (0.42, 0.95),
    (0.5, 0.8),
    (0.25, 0.62),
];
/// In the same units as the tyre.
const HUB_PROFILE: [(f32, f32); 8] = [
    (-0.4, 0.0),
    (-0.38, 0.2),
    (-0.12, 0.3),
    (-0.25, 0.62),
    (0.25, 0.62),
    (0.12, 0.3),
    (0.38, 0.2),
    (0.4, 0.0),
];

/// Where the wheels' centres are while the rover stands still.
pub fn resting_hubs(spec: &RoverSpec) -> [Vec3; WHEELS] {
    std::array::from_fn(|wheel| spec.hub(wheel, spec.sag()).as_vec3())
}

pub fn build_suspension(model: &mut Builder, spec: &RoverSpec) {
    for hub in resting_hubs(spec) {
        for shift in [-0.18, 0.18] {
            let root = Vec3::new(hub.x + shift, 0.4 * hub.y, hub.z + 0.12);
            model.tube(root, hub, 0.022, ALUMINIUM);
        }
    }
}

/// About the origin, with its axle along y.
pub fn build_wheel(model: &mut Builder, spec: &RoverSpec) {
    let radius = spec.wheel_radius as f32;
    let width = spec.wheel_width as f32;
    let to_metres = |(along, out): (f32, f32)| (along * width, out * radius);
    model.lathe(
        Vec3::ZERO,
        Vec3::Y,
        &TYRE_PROFILE.map(to_metres),
        DARK_METAL,
    );
    model.lathe(Vec3::ZERO, Vec3::Y, &HUB_PROFILE.map(to_metres), ALUMINIUM);
    chevron_cleats(model, radius, width);
}

fn chevron_cleats(model: &mut Builder, radius: f32, width: f32) {
    for cleat in 0..CLEATS {
        let on_tread = |ahead: f32, across: f32| {
            let angle = TAU * (cleat as f32 + ahead) / CLEATS as f32;
            Quat::from_rotation_y(angle) * Vec3::new(0.99 * radius, across * width, 0.0)
        };
        let tip = on_tread(0.7, 0.0);
        for side in [-0.34, 0.34] {
            model.tube(on_tread(0.0, side), tip, 0.012, ALUMINIUM);
        }
    }
}
