//! The pieces of a model that move on their own.

use bevy::prelude::*;

#[derive(Component, Clone, Copy)]
pub enum Part {
    Body,
    Cabin,
    Piston(usize),
    Pad(usize),
    Probe(usize),
    Wheel(usize),
}
