//! What a flame and a sheet of dust have in common, so that one system can place both.

use bevy::math::{DQuat, DVec3};
use lowgate::moon::Effect;

/// A plume as it is to be drawn this frame, in Moon-fixed axes.
#[derive(Clone, Copy)]
pub struct Jet {
    pub origin: DVec3,
    pub axis: DVec3,
    /// In metres: a flame's length, or the dust's radius.
    pub size: f32,
    pub effect: Effect,
    pub strength: f64,
}

impl Jet {
    /// Turns a mesh that is built about z onto the jet's axis.
    pub fn rotation(&self) -> DQuat {
        DQuat::from_rotation_arc(DVec3::Z, self.axis)
    }
}
