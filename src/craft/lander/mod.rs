//! The stock model of a version 1 lander: the Lunar Module in metres, stretched to fit its legs.
//!
//! It is drawn in the body frame: x is ahead, y is to the left and z is up.

mod ascent_stage;
mod descent_stage;
mod layout;
mod legs;

pub use layout::{DIAGONALS, stretch, thruster_cluster};
pub use legs::place;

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
