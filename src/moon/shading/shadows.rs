//! The sun's cascaded shadow maps. Each camera has a light of its own, with maps to suit its height.
//!
//! They hold only rocks and vehicles, because the ground's own shadows are built into its tiles. The
//! first and sharpest map reaches just past the nearest of those things, and the last reaches as far
//! as rocks are worth a shadow.

use super::vehicle_light::VehicleLight;
use crate::moon::cameras::{Scenery, Viewpoint};
use crate::moon::ground::Ground;
use crate::moon::quality::Quality;
use crate::moon::sun::Sun;
use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder};
use bevy::prelude::*;

/// The first map begins this many metres from the camera.
const NEAREST_SHADOW: f32 = 0.1;
/// The first map reaches this many times the camera's height, to take in the nearest ground.
const FIRST_REACH_IN_HEIGHTS: f64 = 2.6;
/// With a vehicle, it reaches this many metres past that instead...
const PAST_VEHICLE: f64 = 7.0;
/// ...but is stretched by no more than this many metres to do so.
const MOST_STRETCH: f64 = 30.0;
/// The limits of the first map's reach, in metres.
const LEAST_FIRST_REACH: f64 = 3.0;
const MOST_FIRST_REACH: f64 = 1000.0;

/// The last map reaches this many times the camera's height.
const LAST_REACH_IN_HEIGHTS: f64 = 9.0;
/// The limits of that reach, in metres.
const LEAST_LAST_REACH: f64 = 110.0;
const MOST_LAST_REACH: f64 = 2500.0;
/// Whatever those limits, the last map reaches this many times as far as the first.
const LEAST_REACH_RATIO: f32 = 7.0;

/// Reaches change in steps of this ratio, so that the maps' texels do not crawl as the camera moves.
const REACH_STEP: f64 = 1.2;
/// The share of each map that blends into the next.
const OVERLAP: f32 = 0.12;
/// In texels of a map. It keeps a surface from shadowing itself.
const NORMAL_BIAS: f32 = 1.6;
/// In lux. At Bevy's default exposure, a `StandardMaterial` that faces the sun shows its own colour.
const ILLUMINANCE: f32 = 3100.0;

pub fn sun() -> DirectionalLight {
    DirectionalLight {
        illuminance: ILLUMINANCE,
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.0,
        shadow_normal_bias: NORMAL_BIAS,
        ..default()
    }
}

pub fn aim_suns(
    mut suns: Query<(&Scenery, &mut Transform, &mut CascadeShadowConfig)>,
    cameras: Query<&Viewpoint>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    vehicle: Res<VehicleLight>,
    quality: Res<Quality>,
) {
    for (scenery, mut transform, mut cascades) in &mut suns {
        let Ok(viewpoint) = cameras.get(scenery.camera()) else {
            continue;
        };
        transform.look_to(-sun.0.as_vec3(), Vec3::Z);
        let eye = viewpoint.position;
        let height = ground.clearance(eye);
        let to_vehicle = vehicle.position.map(|position| position.distance(eye));
        let first_reach = first_reach(height, to_vehicle);
        *cascades = CascadeShadowConfigBuilder {
            num_cascades: quality.shadow_map_count(),
            minimum_distance: NEAREST_SHADOW,
            first_cascade_far_bound: first_reach,
            maximum_distance: last_reach(height, first_reach),
            overlap_proportion: OVERLAP,
        }
        .build();
    }
}

fn first_reach(height: f64, to_vehicle: Option<f64>) -> f32 {
    let past_ground = FIRST_REACH_IN_HEIGHTS * height;
    let reach = match to_vehicle {
        Some(distance) => (distance + PAST_VEHICLE).min(past_ground + MOST_STRETCH),
        None => past_ground,
    };
    round_up_to_step(reach.clamp(LEAST_FIRST_REACH, MOST_FIRST_REACH))
}

fn last_reach(height: f64, first_reach: f32) -> f32 {
    let reach = (LAST_REACH_IN_HEIGHTS * height).clamp(LEAST_LAST_REACH, MOST_LAST_REACH);
    round_up_to_step(reach).max(LEAST_REACH_RATIO * first_reach)
}

fn round_up_to_step(metres: f64) -> f32 {
    let steps = metres.log(REACH_STEP).ceil();
    REACH_STEP.powf(steps) as f32
}
