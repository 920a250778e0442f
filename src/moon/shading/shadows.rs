//! The sun's cascaded shadow maps. Each camera has a light of its own, with maps to suit its height
//! and its lens.
//!
//! They hold only rocks and vehicles, because the ground's own shadows are built into its tiles. The
//! first and sharpest map reaches just past the nearest of those things, and the last reaches as far
//! as rocks are worth a shadow. The shaders fade the shadows out before that.

use super::vehicle_light::VehicleLight;
use crate::moon::cameras::{Scenery, Viewpoint};
use crate::moon::ground::Ground;
use crate::moon::quality::Quality;
use crate::moon::reach::Reach;
use crate::moon::sun::Sun;
use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder};
use bevy::prelude::*;

/// The first map begins this many metres from the camera.
const NEAREST_SHADOW: f64 = 0.1;
/// The first map reaches this many times the camera's height, to take in the nearest ground.
const FIRST_REACH_IN_HEIGHTS: f64 = 2.6;
/// With a vehicle, it reaches this many metres past that instead...
const PAST_VEHICLE: f64 = 7.0;
/// ...but is stretched by no more than this many metres to do so.
const MOST_STRETCH: f64 = 30.0;
/// The limits of the first map's reach, in metres.
const LEAST_FIRST_REACH: f64 = 3.0;
const MOST_FIRST_REACH: f64 = 1000.0;

/// Through a wide lens, the last map reaches this many times the camera's height.
const LAST_REACH_IN_HEIGHTS: f64 = 9.0;
/// The limits of that reach, in metres.
const LEAST_LAST_REACH: f64 = 130.0;
const MOST_LAST_REACH: f64 = 2500.0;
/// Whatever those limits, the last map reaches this many times as far as the first.
const LEAST_REACH_RATIO: f64 = 7.0;

/// A lens is long if its field of view is less than this many radians.
const LONG_LENS: f64 = 0.4;
/// A rock's shadow may fall this many of its diameters nearer or further than it stands.
const SHADOW_IN_DIAMETERS: f64 = 8.0;
/// Behind a long lens, the maps end this many times as far as the last rock, which leaves room to fade.
const PAST_LAST_ROCK: f64 = 1.4;

/// Reaches change in steps of this ratio, so that the maps' texels do not crawl as the camera moves.
const REACH_STEP: f64 = 1.2;
/// The share of each map that blends into the next.
const OVERLAP: f32 = 0.12;
/// In texels of a map. It keeps a surface from shadowing itself.
const NORMAL_BIAS: f32 = 1.6;
/// In lux. At Bevy's default exposure, a `StandardMaterial` that faces the sun shows its own colour.
const ILLUMINANCE: f32 = 3100.0;

/// The metres ahead of a camera between which its rocks and their shadows lie, if it has any.
#[derive(Component, Default)]
pub struct RockDepths(Option<[f64; 2]>);

impl RockDepths {
    pub fn include(&mut self, depth: f64, diameter: f64) {
        let margin = SHADOW_IN_DIAMETERS * diameter;
        if depth > 0.0 {
            let [nearest, furthest] = self.0.unwrap_or([depth; 2]);
            self.0 = Some([nearest.min(depth - margin), furthest.max(depth + margin)]);
        }
    }
}

/// Metres from the camera.
struct Span {
    start: f64,
    first_end: f64,
    last_end: f64,
}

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
    cameras: Query<(&Viewpoint, &Reach, &RockDepths)>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    vehicle: Res<VehicleLight>,
    quality: Res<Quality>,
) {
    for (scenery, mut transform, mut cascades) in &mut suns {
        let Ok((viewpoint, &reach, rocks)) = cameras.get(scenery.camera()) else {
            continue;
        };
        transform.look_to(-sun.0.as_vec3(), Vec3::Z);
        let eye = viewpoint.position;
        let to_vehicle = vehicle.position.map(|position| position.distance(eye));
        let map_count = quality.shadow_map_count();
        // A vehicle needs the sharpest map for itself, and may be far nearer than any rock.
        let span = match rocks.0 {
            Some(depths) if viewpoint.field_of_view < LONG_LENS && to_vehicle.is_none() => {
                Span::around(depths, map_count)
            }
            _ => Span::from_eye(ground.clearance(eye), to_vehicle, reach),
        };
        *cascades = CascadeShadowConfigBuilder {
            num_cascades: map_count,
            minimum_distance: span.start as f32,
            first_cascade_far_bound: span.first_end as f32,
            maximum_distance: span.last_end as f32,
            overlap_proportion: OVERLAP,
        }
        .build();
    }
}

impl Span {
    fn from_eye(height: f64, to_vehicle: Option<f64>, reach: Reach) -> Self {
        let past_ground = FIRST_REACH_IN_HEIGHTS * height;
        let most_stretch = MOST_STRETCH * reach.magnification();
        let first = match to_vehicle {
            Some(distance) => (distance + PAST_VEHICLE).min(past_ground + most_stretch),
            None => past_ground,
        };
        let first_end = round_up_to_step(first.clamp(LEAST_FIRST_REACH, MOST_FIRST_REACH));
        let last = (LAST_REACH_IN_HEIGHTS * height).clamp(LEAST_LAST_REACH, MOST_LAST_REACH);
        let last_end = round_up_to_step(last * reach.magnification());
        Self {
            start: NEAREST_SHADOW,
            first_end,
            last_end: last_end.max(LEAST_REACH_RATIO * first_end),
        }
    }

    /// A long lens sees nothing that is near, so all its maps are spent where the rocks are.
    fn around([nearest, furthest]: [f64; 2], map_count: usize) -> Self {
        let start = round_up_to_step(nearest.max(NEAREST_SHADOW)) / REACH_STEP;
        let least_end = start.max(LEAST_FIRST_REACH);
        let last_end = round_up_to_step(PAST_LAST_ROCK * furthest.max(least_end));
        let growth = (last_end / least_end).powf(1.0 / map_count as f64);
        Self {
            start,
            first_end: least_end * growth,
            last_end,
        }
    }
}

fn round_up_to_step(metres: f64) -> f64 {
    REACH_STEP.powf(metres.log(REACH_STEP).ceil())
}
