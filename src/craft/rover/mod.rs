//! The stock model of a version 1 rover, fitted to its file: an open car if its hull has two
//! boxes, and a robot if it has one.

mod car;
mod robot;

use super::builder::{ALUMINIUM, Builder};
use super::part::Part;
use super::wheels;
use bevy::prelude::*;
use lowgate_sim::parts::Design;

pub fn parts(design: &Design) -> Vec<(Part, Mesh)> {
    let body = Builder::mesh(|model| build_body(model, design));
    wheels::parts(design).chain([(Part::Body, body)]).collect()
}

fn build_body(model: &mut Builder, design: &Design) {
    for wheel in &design.wheels {
        build_arms(model, wheels::resting_hub(design, wheel));
    }
    if design.hull.len() > 1 {
        car::build(model, design);
    } else {
        robot::build(model, design);
    }
}

fn build_arms(model: &mut Builder, hub: Vec3) {
    for shift in [-0.18, 0.18] {
        let root = Vec3::new(hub.x + shift, 0.4 * hub.y, hub.z + 0.12);
        model.tube(root, hub, 0.022, ALUMINIUM);
    }
}
