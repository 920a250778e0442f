//! Finds the ground that a place in the picture shows.
//!
//! The ray through that place is first cut to a ball that holds all the ground, so that no time is
//! spent marching it through empty space.

use super::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::RADIUS;
use std::ops::Range;

/// Metres from the Moon's centre. No ground is higher.
const CEILING: f64 = RADIUS + 15e3;
/// The ray's width for each metre travelled. It sees no finer detail.
const RAY_DIVERGENCE: f64 = 0.02;
/// The focus is no further off than this many times the camera's height...
const FOCUS_REACH_IN_HEIGHTS: f64 = 8.0;
/// ...plus this many metres.
const FOCUS_EXTRA_REACH: f64 = 30.0;

/// The point of the ground at a place in the picture.
pub fn pick(stage: &mut Stage, viewpoint: &Viewpoint, screen: Vec2) -> Option<DVec3> {
    let ray = viewpoint.ray(screen);
    let stretch = stretch_below_ceiling(viewpoint.position, ray)?;
    let start = viewpoint.position + ray * stretch.start;
    let length = stretch.end - stretch.start;
    let distance = stage.ground.cast(start, ray, length, RAY_DIVERGENCE)?;
    Some(start + ray * distance)
}

/// The distances along a ray between which it is below the ceiling, if it ever is.
fn stretch_below_ceiling(eye: DVec3, ray: DVec3) -> Option<Range<f64>> {
    let to_closest_approach = -eye.dot(ray);
    let half_chord_squared = CEILING * CEILING - eye.cross(ray).length_squared();
    let half_chord = half_chord_squared.sqrt();
    let enter = (to_closest_approach - half_chord).max(0.0);
    let leave = to_closest_approach + half_chord;
    (half_chord_squared > 0.0 && leave > 0.0).then_some(enter..leave)
}

/// The ground in the middle of the picture if that is near, or else the ground beneath the camera.
pub fn focus(stage: &mut Stage, viewpoint: &Viewpoint) -> DVec3 {
    let eye = viewpoint.position;
    let height = stage.ground.clearance(eye);
    let reach = FOCUS_REACH_IN_HEIGHTS * height + FOCUS_EXTRA_REACH;
    match pick(stage, viewpoint, Vec2::ZERO) {
        Some(middle) if middle.distance(eye) < reach => middle,
        _ => stage.beneath(eye),
    }
}
