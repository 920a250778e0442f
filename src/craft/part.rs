//! The pieces of a model that move on their own.

use bevy::prelude::*;

#[derive(Component, Clone, Copy)]
pub enum Part {
    Body,
    Cabin,
    /// The sliding lower strut of the leg with this number.
    Piston(usize),
    Pad(usize),
    /// The rod that hangs under a pad to sense the ground.
    Probe(usize),
    Wheel(usize),
}
