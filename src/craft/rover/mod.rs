//! A rover's model, fitted to its file: an open car if its hull has two boxes, a robot if one.

mod car;
mod robot;
mod wheels;

use super::builder::Builder;
use super::part::Part;
use bevy::prelude::*;
use lowgate_sim::internal::RoverSpec;
use wheels::WHEELS;

pub fn parts(spec: &RoverSpec) -> Vec<(Part, Mesh)> {
    let mut parts = Vec::new();
    for index in 0..WHEELS {
        let wheel = Builder::mesh(|model| wheels::build_wheel(model, spec));
        parts.push((Part::Wheel(index), wheel));
    }
    parts.push((Part::Body, Builder::mesh(|model| build_body(model, spec))));
    parts
}

fn build_body(model: &mut Builder, spec: &RoverSpec) {
    wheels::build_suspension(model, spec);
    if spec.hull.len() > 1 {
        car::build(model, spec);
    } else {
        robot::build(model, spec);
    }
}
