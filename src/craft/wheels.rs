//! The wheels of any vehicle: their shape, and where their springs and steering put them.

use super::builder::{ALUMINIUM, Builder, DARK_METAL};
use super::part::Part;
use bevy::prelude::*;
use lowgate_sim::State;
use lowgate_sim::parts::{Design, Wheel};
use std::f32::consts::TAU;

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

pub fn parts(design: &Design) -> impl Iterator<Item = (Part, Mesh)> {
    let part = |(number, wheel)| {
        (
            Part::Wheel(number),
            Builder::mesh(|model| build(model, wheel)),
        )
    };
    design.wheels.iter().enumerate().map(part)
}

/// Where the wheel with this `number` is, once it has `rolled` through some radians.
pub fn place(design: &Design, state: &State, number: usize, rolled: f64) -> Transform {
    let wheel = &design.wheels[number];
    let now = state.parts.wheels[number];
    let steer = Quat::from_rotation_z(now.angle as f32);
    let roll = Quat::from_rotation_y(rolled as f32);
    let hub = wheel.hub(now.compression, design.sag(wheel));
    Transform::from_translation(hub.as_vec3()).with_rotation(steer * roll)
}

/// Where a wheel's centre is while the vehicle stands still.
pub fn resting_hub(design: &Design, wheel: &Wheel) -> Vec3 {
    let sag = design.sag(wheel);
    wheel.hub(sag, sag).as_vec3()
}

/// About the origin, with its axle along y.
fn build(model: &mut Builder, wheel: &Wheel) {
    let radius = wheel.radius as f32;
    let width = wheel.width as f32;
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
