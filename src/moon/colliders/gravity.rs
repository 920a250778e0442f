//! Points Rapier's gravity at the Moon's centre.
//!
//! Rapier has one gravity for all its bodies, so it is taken at the middle of the marked ones. For a
//! body a kilometre from there, it is a thirtieth of a degree out.

use super::body::MoonBody;
use super::frame::PhysicsFrame;
use bevy::prelude::*;
use bevy_rapier3d::plugin::DefaultRapierContext;
use bevy_rapier3d::prelude::{RapierConfiguration, RigidBody};
use lowgate_terrain::GM;

pub fn aim(
    mut rapier: Single<&mut RapierConfiguration, With<DefaultRapierContext>>,
    bodies: Query<&Transform, (With<MoonBody>, With<RigidBody>, Without<ChildOf>)>,
    frame: If<Res<PhysicsFrame>>,
) {
    let sum: Vec3 = bodies.iter().map(|body| body.translation).sum();
    let middle = sum / bodies.count().max(1) as f32;
    let position = frame.point_to_moon(middle);
    let gravity = -GM * position.normalize() / position.length_squared();
    if gravity.is_finite() {
        rapier.gravity = frame.vector_from_moon(gravity);
    }
}
