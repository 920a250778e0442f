//! Finds the ground that a place in the picture shows.

use super::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::RADIUS;

/// The point of the ground at a place in the picture.
pub fn pick(stage: &mut Stage, viewpoint: &Viewpoint, screen: Vec2) -> Option<DVec3> {
    let (eye, ray, ceiling) = (viewpoint.position, viewpoint.ray(screen), RADIUS + 15e3);
    let (nearest, inside) = (
        -eye.dot(ray),
        ceiling * ceiling - eye.cross(ray).length_squared(),
    );
    let (enter, leave) = ((nearest - inside.sqrt()).max(0.0), nearest + inside.sqrt());
    let start = eye + ray * enter;
    (inside > 0.0 && leave > 0.0).then(|| {
        stage
            .ground
            .cast(start, ray, leave - enter, 0.02)
            .map(|range| start + ray * range)
    })?
}

/// The ground in the middle of the picture, or else beneath the camera.
pub fn focus(stage: &mut Stage, viewpoint: &Viewpoint) -> DVec3 {
    let height = stage.ground.clearance(viewpoint.position);
    pick(stage, viewpoint, Vec2::ZERO)
        .filter(|point| point.distance(viewpoint.position) < 8.0 * height + 30.0)
        .unwrap_or_else(|| stage.beneath(viewpoint.position))
}
