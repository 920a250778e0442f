//! The moving origin, which lets f32 transforms draw a world the size of the Moon.
//!
//! Entities keep their true positions in f64, and their transforms are measured from an origin near
//! the camera. When the camera strays, the origin jumps to it and every transform is made afresh.

use super::scenery::Stage;
use super::viewpoint::Viewpoint;
use bevy::math::DVec3;
use bevy::prelude::*;

/// The camera may stray as far from the origin as it is high, and always this many metres.
const SHORTEST_LEASH: f64 = 120.0;
/// In metres. A vehicle may be close by at any height, so the leash has a limit.
const LONGEST_LEASH: f64 = 3000.0;

/// The Moon-fixed point that transforms are measured from. It stays near the camera, so that f32
/// is good to a fraction of a pixel.
#[derive(Resource, Default)]
pub struct Origin(pub DVec3);

/// An entity's Moon-fixed position, which becomes its transform's translation.
#[derive(Component, Default, Clone, Copy, PartialEq)]
#[require(Transform)]
pub struct Placed(pub DVec3);

pub fn move_origin(
    viewpoint: Res<Viewpoint>,
    mut stage: ResMut<Stage>,
    mut origin: ResMut<Origin>,
) {
    let height = stage.ground.clearance(viewpoint.position);
    let leash = height.clamp(SHORTEST_LEASH, LONGEST_LEASH);
    if origin.0.distance(viewpoint.position) > leash {
        origin.0 = viewpoint.position;
    }
}

/// Turns Moon-fixed positions into transforms.
pub fn place(origin: Res<Origin>, mut placed: Query<(Ref<Placed>, &mut Transform)>) {
    for (place, mut transform) in &mut placed {
        if origin.is_changed() || place.is_changed() {
            transform.translation = (place.0 - origin.0).as_vec3();
        }
    }
}
