//! A boxy robot with a camera mast, sized to the one box of the rover's hull.

use crate::craft::builder::{ALUMINIUM, Builder, GLASS, GOLD_FOIL, WHITE};
use bevy::prelude::*;
use lowgate_sim::parts::Design;

pub fn build(model: &mut Builder, design: &Design) {
    let centre = design.hull[0].centre.as_vec3();
    let size = design.hull[0].size.as_vec3();
    model.block(centre, size, GOLD_FOIL);
    roof(model, centre, size);
    solar_panels(model, centre, size);
    camera_mast(model, centre, size);
    antenna(model, centre, size);
}

fn roof(model: &mut Builder, centre: Vec3, size: Vec3) {
    let top = centre + Vec3::Z * 0.5 * size.z;
    model.block(top, size.with_z(0.04) * 1.05, WHITE);
}

fn solar_panels(model: &mut Builder, centre: Vec3, size: Vec3) {
    for side in [Vec3::Y, Vec3::NEG_Y, Vec3::NEG_X] {
        let along_wall = 1.0 - side.abs();
        let panel_size = 0.88 * size * along_wall + 0.02;
        model.block(centre + 0.51 * side * size, panel_size, GLASS);
    }
}

fn camera_mast(model: &mut Builder, centre: Vec3, size: Vec3) {
    let foot = centre + size * Vec3::new(0.35, 0.0, 0.5);
    let head = centre + size * Vec3::new(0.35, 0.0, 1.2);
    model.tube(foot, head, 0.04 * size.z, WHITE);
    model.block(head, size * Vec3::new(0.14, 0.45, 0.13), WHITE);
}

fn antenna(model: &mut Builder, centre: Vec3, size: Vec3) {
    let base = centre + size * Vec3::new(-0.2, 0.2, 0.62);
    model.dish(base, Vec3::new(-0.4, 0.2, 1.0), 0.22 * size.x, ALUMINIUM);
}
