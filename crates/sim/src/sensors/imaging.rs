//! The sensors that look at the ground, by rays and lookups.

use super::channel::{Errors, Settings};
use super::{DepthImage, HeightMap};
use crate::State;
use crate::physics::Physics;
use glam::{DQuat, DVec3};
use lowgate_terrain::RADIUS;

/// Right and up across a square of `size`, each within ±1, row by row from the top.
fn raster(size: u32) -> impl Iterator<Item = (f64, f64)> {
    let place = move |index: u32| (2.0 * f64::from(index) + 1.0) / f64::from(size) - 1.0;
    (0..size * size).map(move |i| (place(i % size), -place(i / size)))
}

/// The direction of a body-fixed camera's pixel, with length 1 along the camera's axis.
fn pixel(settings: &Settings, state: &State, (right, up): (f64, f64)) -> DVec3 {
    let half = (0.5 * settings.field_of_view.to_radians()).tan();
    state.attitude
        * DQuat::from_rotation_y(-settings.pitch.to_radians())
        * DVec3::new(1.0, -right * half, up * half)
}

fn range(physics: &mut Physics, settings: &Settings, from: DVec3, direction: DVec3) -> Option<f64> {
    physics.ground.cast(
        physics.frame.to_moon(from),
        physics.frame.site.axes() * direction,
        settings.range,
        0.004,
    )
}

/// With a `span`, the lidar is steered to scan that square about the target; without, it is fixed.
pub(super) fn lidar(
    settings: &Settings,
    errors: &mut Errors,
    state: &State,
    physics: &mut Physics,
) -> Vec<DVec3> {
    let beams = raster(settings.size).map(|place| match settings.span {
        0.0 => pixel(settings, state, place),
        span => DVec3::new(place.0, place.1, 0.0) * (0.5 * span) - state.position,
    });
    beams
        .filter_map(DVec3::try_normalize)
        .filter_map(|beam| {
            Some(beam * (range(physics, settings, state.position, beam)? + errors.scalar()))
        })
        .collect()
}

pub(super) fn depth(
    settings: &Settings,
    errors: &mut Errors,
    state: &State,
    physics: &mut Physics,
) -> DepthImage {
    let depths = raster(settings.size).map(|place| {
        let ray = pixel(settings, state, place);
        range(physics, settings, state.position, ray.normalize())
            .map_or(0.0, |range| (range / ray.length() + errors.scalar()) as f32)
    });
    DepthImage {
        size: settings.size as usize,
        depths: depths.collect(),
    }
}

pub(super) fn height_map(
    settings: &Settings,
    errors: &mut Errors,
    state: &State,
    physics: &mut Physics,
) -> HeightMap {
    let (spacing, own) = (
        settings.span / f64::from(settings.size.max(1)),
        physics.frame.to_moon(state.position).length() - RADIUS,
    );
    let heights = raster(settings.size).map(|(east, north)| {
        let spot = physics
            .frame
            .to_moon(state.position + DVec3::new(east, north, 0.0) * (0.5 * settings.span));
        (physics.ground.top(spot, spacing.max(0.4)) - own + errors.scalar()) as f32
    });
    HeightMap {
        size: settings.size as usize,
        spacing,
        heights: heights.collect(),
    }
}
