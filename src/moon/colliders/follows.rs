//! Draws things where Rapier's bodies are.

use super::frame::PhysicsFrame;
use crate::moon::cameras::Placed;
use bevy::prelude::*;

/// Keeps this entity [`Placed`] and turned as a rigid body is, and despawns it when that goes.
///
/// A body's `Transform` is in the [`PhysicsFrame`], and a mesh's is measured from a camera's moving
/// origin. So the body is an unseen entity with no parent, and its mesh is another that has this.
#[derive(Component, Clone, Copy, Debug)]
#[require(Placed)]
pub struct Follows(pub Entity);

pub fn place(
    mut commands: Commands,
    mut followers: Query<(Entity, &Follows, &mut Placed, &mut Transform)>,
    bodies: Query<&Transform, Without<Follows>>,
    frame: If<Res<PhysicsFrame>>,
) {
    for (follower, follows, mut place, mut transform) in &mut followers {
        let Ok(body) = bodies.get(follows.0) else {
            commands.entity(follower).despawn();
            continue;
        };
        place.0 = frame.point_to_moon(body.translation);
        transform.rotation = frame.rotation_to_moon(body.rotation);
    }
}
