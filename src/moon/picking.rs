//! Finds the ground that a place in the picture shows.
//!
//! The ray through that place is first cut to a ball that holds all the ground, so that no time is
//! spent marching it through empty space.

use super::cameras::Viewpoint;
use super::ground::Ground;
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

impl Ground {
    /// The point of the ground at a place in the picture, from −1 to 1, right and up.
    pub fn pick(&self, viewpoint: &Viewpoint, screen: Vec2) -> Option<DVec3> {
        let ray = viewpoint.ray(screen);
        let stretch = stretch_below_ceiling(viewpoint.position, ray)?;
        let start = viewpoint.position + ray * stretch.start;
        let length = stretch.end - stretch.start;
        let distance = self.cast(start, ray, length, RAY_DIVERGENCE)?;
        Some(start + ray * distance)
    }

    /// The ground in the middle of the picture if that is near, or else beneath the camera.
    pub fn focus(&self, viewpoint: &Viewpoint) -> DVec3 {
        let eye = viewpoint.position;
        let reach = FOCUS_REACH_IN_HEIGHTS * self.clearance(eye) + FOCUS_EXTRA_REACH;
        match self.pick(viewpoint, Vec2::ZERO) {
            Some(middle) if middle.distance(eye) < reach => middle,
            _ => self.beneath(eye),
        }
    }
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
