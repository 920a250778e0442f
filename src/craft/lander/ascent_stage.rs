//! The lander's upper half: the cabin, with its tanks, antennas and thrusters.
//!
//! A `side` is 1 for the left and -1 for the right.

use super::layout::{DIAGONALS, octagon, thruster_cluster};
use crate::craft::builder::*;
use bevy::prelude::*;

pub fn build(model: &mut Builder) {
    midsection(model);
    cockpit(model);
    spine_and_hatch(model);
    for side in [-1.0, 1.0] {
        window(model, side);
        propellant_tank(model, side);
        whip_antenna(model, side);
    }
    equipment_bay(model);
    docking_tunnel(model);
    rendezvous_radar(model);
    steerable_antenna(model);
    for diagonal in DIAGONALS {
        thrusters(model, thruster_cluster(diagonal));
    }
}

fn midsection(model: &mut Builder) {
    let floor = |half_length: f32, half_width: f32, cut: f32, z: f32| {
        octagon(half_length, half_width, cut, |x, y| {
            Vec3::new(x - 0.25, y, z)
        })
    };
    let floors = [
        floor(0.8, 0.9, 0.3, -0.33),
        floor(1.0, 1.3, 0.4, 0.3),
        floor(1.0, 1.3, 0.4, 1.75),
        floor(0.75, 0.8, 0.3, 2.35),
    ];
    let finishes = [PANEL, ALUMINIUM, PANEL, PANEL, BLACK, ALUMINIUM, PANEL];
    model.loft(&floors, &finishes);
}

fn cockpit(model: &mut Builder) {
    let bulkhead = |x: f32, half: f32, z: f32| {
        octagon(half, 1.05 * half, 0.55 * half, |y, up| {
            Vec3::new(x, y, z + up)
        })
    };
    let bulkheads = [
        bulkhead(0.6, 1.15, 1.05),
        bulkhead(1.4, 1.15, 1.05),
        bulkhead(1.62, 0.95, 1.0),
    ];
    model.loft(&bulkheads, &[BLACK, ALUMINIUM, PANEL, BLACK, PANEL]);
}

/// The spine stands between the windows, with the hatch at its foot.
fn spine_and_hatch(model: &mut Builder) {
    let section = |x: f32, z: f32, half: f32| {
        vec![
            Vec3::new(x, -half, z),
            Vec3::new(x, half, z),
            Vec3::new(1.5, half, z),
            Vec3::new(1.5, -half, z),
        ]
    };
    let spine = [
        section(1.78, -0.05, 0.46),
        section(1.82, 0.92, 0.46),
        section(1.95, 1.75, 0.17),
        section(1.7, 2.25, 0.15),
    ];
    model.loft(&spine, &[ALUMINIUM, PANEL]);
    let hatch = Vec3::new(1.8, 0.0, 0.42);
    model.block(hatch, Vec3::new(0.07, 0.72, 0.74), DARK_METAL);
}

fn window(model: &mut Builder, side: f32) {
    let triangle = |x: f32, border: f32| {
        let outline = [
            (0.27 - border, 1.72 + border),
            (0.45 - border, 1.08 - border),
            (0.9 + border, 1.68 + border),
        ];
        let mut corners = outline.map(|(y, z)| Vec3::new(x, side * y, z));
        // Mirroring turns a face inside out.
        if side < 0.0 {
            corners.swap(0, 1);
        }
        corners
    };
    model.face(&triangle(1.63, 0.06), ALUMINIUM);
    model.face(&triangle(1.64, 0.0), GLASS);
}

fn propellant_tank(model: &mut Builder, side: f32) {
    // The tanks hang at different distances, as their loads differ.
    let reach = if side > 0.0 { 2.15 } else { 1.85 };
    let section = |out: f32, half: f32| {
        octagon(half, half, 0.55 * half, |across, up| {
            Vec3::new(-0.2 - side * across, side * out, 0.5 + up)
        })
    };
    let sections = [
        section(1.1, 0.78),
        section(reach - 0.35, 0.72),
        section(reach, 0.38),
    ];
    model.loft(&sections, &[PANEL, ALUMINIUM, BLACK, PANEL, PANEL]);
}

fn whip_antenna(model: &mut Builder, side: f32) {
    let foot = Vec3::new(-0.9, 0.6 * side, 2.2);
    let tip = Vec3::new(-1.3, 0.9 * side, 2.95);
    model.tube(foot, tip, 0.015, WHITE);
}

fn equipment_bay(model: &mut Builder) {
    let bay = Vec3::new(-1.62, 0.0, 1.2);
    let cover = Vec3::new(-1.99, 0.0, 1.2);
    model.block(bay, Vec3::new(0.7, 2.2, 1.25), BLACK_FOIL);
    model.block(cover, Vec3::new(0.06, 1.9, 1.05), PANEL);
}

fn docking_tunnel(model: &mut Builder) {
    let profile = [
        (0.0, 0.52),
        (0.32, 0.48),
        (0.32, 0.4),
        (0.15, 0.36),
        (0.15, 0.0),
    ];
    model.lathe(Vec3::new(-0.25, 0.0, 2.3), Vec3::Z, &profile, ALUMINIUM);
}

fn rendezvous_radar(model: &mut Builder) {
    let foot = Vec3::new(1.4, 0.0, 2.1);
    let head = Vec3::new(1.62, 0.0, 2.6);
    let dish = Vec3::new(1.62, 0.0, 2.62);
    model.tube(foot, head, 0.08, SILVER_FOIL);
    model.dish(dish, Vec3::new(1.0, 0.0, 0.35), 0.32, PANEL);
}

fn steerable_antenna(model: &mut Builder) {
    let foot = Vec3::new(-0.3, -1.0, 1.9);
    let head = Vec3::new(-0.3, -1.6, 2.7);
    model.tube(foot, head, 0.035, ALUMINIUM);
    model.dish(head, Vec3::new(-0.5, -0.3, 1.0), 0.36, BLACK);
}

/// A housing on two struts, with nozzles that point up, down and both ways outwards.
fn thrusters(model: &mut Builder, centre: Vec3) {
    let upper_root = centre * Vec3::new(0.5, 0.55, 1.3);
    let lower_root = centre * Vec3::new(0.5, 0.55, 0.5);
    model.tube(upper_root, centre, 0.045, DARK_METAL);
    model.tube(lower_root, centre, 0.045, DARK_METAL);
    model.block(centre, Vec3::new(0.26, 0.26, 0.34), SILVER_FOIL);
    let nozzle = [(0.12, 0.035), (0.24, 0.04), (0.44, 0.095), (0.26, 0.0)];
    for axis in [Vec3::Z, Vec3::NEG_Z, Vec3::X * centre.x, Vec3::Y * centre.y] {
        model.lathe(centre, axis, &nozzle, DARK_METAL);
    }
}
