//! The sensors that look at the ground.
//!
//! Each covers a square raster. The lidar and the depth camera cast a ray for every pixel, and the
//! height map looks up the top of the ground or rock at every sample.

use super::channel::{Errors, Settings};
use super::{DepthImage, HeightMap};
use crate::State;
use crate::physics::Physics;
use glam::{DQuat, DVec2, DVec3};
use lowgate_terrain::RADIUS;

/// A beam widens by this many metres for each metre that it travels.
const BEAM_DIVERGENCE: f64 = 0.004;
/// A height map reads the soil from samples that need be no closer than this many metres.
const FINEST_SOIL_SPACING: f64 = 0.4;
/// The depth of a pixel that sees nothing within range.
const OUT_OF_RANGE: f32 = 0.0;

/// The points that the lidar's beams hit, measured from the vehicle.
pub(super) fn lidar(
    settings: &Settings,
    errors: &mut Errors,
    state: &State,
    physics: &mut Physics,
) -> Vec<DVec3> {
    raster(settings.size)
        .filter_map(|pixel| {
            let beam = lidar_ray(settings, state, pixel).try_normalize()?;
            let range = cast(physics, settings, state.position, beam)?;
            Some(beam * (range + errors.scalar()))
        })
        .collect()
}

pub(super) fn depth(
    settings: &Settings,
    errors: &mut Errors,
    state: &State,
    physics: &mut Physics,
) -> DepthImage {
    let depths = raster(settings.size).map(|pixel| {
        let ray = camera_ray(settings, state, pixel);
        match cast(physics, settings, state.position, ray.normalize()) {
            Some(range) => (range / ray.length() + errors.scalar()) as f32,
            None => OUT_OF_RANGE,
        }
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
    let spacing = settings.span / f64::from(settings.size.max(1));
    let own_height = physics.frame.to_moon(state.position).length() - RADIUS;
    let heights = raster(settings.size).map(|pixel| {
        let spot = physics
            .frame
            .to_moon(state.position + level_offset(settings, pixel));
        let top = physics.ground.top(spot, spacing.max(FINEST_SOIL_SPACING));
        (top - own_height + errors.scalar()) as f32
    });
    HeightMap {
        size: settings.size as usize,
        spacing,
        heights: heights.collect(),
    }
}

/// The middles of a square's pixels, row by row from the top. Each is given as right and up, from
/// −1 to 1.
fn raster(size: u32) -> impl Iterator<Item = DVec2> {
    let middle = move |index: u32| (2.0 * f64::from(index) + 1.0) / f64::from(size) - 1.0;
    (0..size * size).map(move |index| DVec2::new(middle(index % size), -middle(index / size)))
}

/// Where a pixel lies in a level square whose side is the sensor's `span`.
fn level_offset(settings: &Settings, pixel: DVec2) -> DVec3 {
    pixel.extend(0.0) * (0.5 * settings.span)
}

/// A lidar with a `span` is steered to scan a square around the target. One without is fixed to
/// the body, like a camera.
fn lidar_ray(settings: &Settings, state: &State, pixel: DVec2) -> DVec3 {
    if settings.span == 0.0 {
        camera_ray(settings, state, pixel)
    } else {
        level_offset(settings, pixel) - state.position
    }
}

/// The direction of a body-fixed camera's pixel, with length 1 along the camera's axis.
fn camera_ray(settings: &Settings, state: &State, pixel: DVec2) -> DVec3 {
    let half_width = (0.5 * settings.field_of_view.to_radians()).tan();
    let mount = DQuat::from_rotation_y(-settings.pitch.to_radians());
    let left = -pixel.x * half_width;
    let up = pixel.y * half_width;
    state.attitude * mount * DVec3::new(1.0, left, up)
}

/// The distance to the ground along a ray of the target frame, if that is within range.
fn cast(
    physics: &mut Physics,
    settings: &Settings,
    origin: DVec3,
    direction: DVec3,
) -> Option<f64> {
    let origin = physics.frame.to_moon(origin);
    let direction = physics.frame.site.axes() * direction;
    physics
        .ground
        .cast(origin, direction, settings.range, BEAM_DIVERGENCE)
}
