//! The stock model of a version 1 lander: the Lunar Module in metres, stretched to fit its legs.
//!
//! Its shapes are in assets/models/lunar-module.toml. `layout` has the points of it that code needs.

mod layout;
mod legs;

pub use layout::{DIAGONALS, stretch, thruster_cluster};
pub use legs::place;

use super::part::Part;
use super::solids::described;
use bevy::prelude::*;
use layout::{LADDER_LEG, LEGS};

const DESCRIPTION: &str = include_str!("../../../assets/models/lunar-module.toml");

pub fn parts() -> Vec<(Part, Mesh)> {
    let model = described(DESCRIPTION);
    let mesh = |name: &str| model.part(name).finish();
    let mut parts = vec![(Part::Body, mesh("descent")), (Part::Cabin, mesh("ascent"))];
    for leg in 0..LEGS {
        parts.push((Part::Piston(leg), mesh("piston")));
        parts.push((Part::Pad(leg), mesh("pad")));
        // A bent probe would be in the way of whoever climbs down.
        if leg != LADDER_LEG {
            parts.push((Part::Probe(leg), mesh("probe")));
        }
    }
    parts
}
