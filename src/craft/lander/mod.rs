//! The lander's model, in metres at the Lunar Module's size. Other landers stretch it.
//!
//! It is drawn in the body frame: x is ahead, y is to the left and z is up.

mod ascent_stage;
mod descent_stage;
mod layout;
mod legs;

pub use layout::{NOZZLE, stretch, thruster_cluster};
pub use legs::{pad, piston, probe};

use super::builder::Builder;
use super::part::Part;
use bevy::prelude::*;
use layout::{LADDER_LEG, LEGS};

pub fn parts() -> Vec<(Part, Mesh)> {
    let mut parts = vec![
        (Part::Body, Builder::mesh(descent_stage::build)),
        (Part::Cabin, Builder::mesh(ascent_stage::build)),
    ];
    for leg in 0..LEGS {
        parts.push((Part::Piston(leg), Builder::mesh(legs::build_piston)));
        parts.push((Part::Pad(leg), Builder::mesh(legs::build_pad)));
        // A bent probe would be in the way of whoever climbs down.
        if leg != LADDER_LEG {
            parts.push((Part::Probe(leg), Builder::mesh(legs::build_probe)));
        }
    }
    parts
}
