//! The dust that the engine raises. This says where it is and how thick, and the shaders draw it.

use crate::craft::pose::{Pose, Shown};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Dust, Ground, VehicleLight};
use lowgate_terrain::Rock;

/// Apollo crews first saw dust at about 30 m. It is too faint to see at this many.
const ONSET_HEIGHT: f64 = 36.0;
/// The thrust that raises dust of strength 1 at touchdown, in newtons.
const REFERENCE_THRUST: f64 = 13_000.0;
const STRONGEST: f64 = 2.0;
/// How much of the ground's top layer is blown away each second, at a strength of 1.
const SCOUR_RATE: f64 = 0.16;
/// The width of the ray that finds the ground, for each metre that it travels.
const RAY_DIVERGENCE: f64 = 0.02;
/// Rocks leave wakes if they are at least this many metres wide, and within this many of the blast.
const SMALLEST_OBSTACLE: f64 = 0.14;
const FURTHEST_OBSTACLE: f64 = 24.0;
/// They are looked for again when the blast has moved this many metres.
const SEARCH_STEP: f64 = 4.0;

/// The rocks near the place where they were last looked for.
#[derive(Default)]
pub struct Obstacles {
    found_at: DVec3,
    rocks: Vec<Rock>,
}

impl Obstacles {
    /// The place and the diameter of each. Those that look widest from `centre` come first.
    fn around(&mut self, centre: DVec3, ground: &Ground) -> Vec<(DVec3, f64)> {
        if self.found_at.distance(centre) > SEARCH_STEP {
            let diameters = SMALLEST_OBSTACLE..f64::INFINITY;
            self.rocks = ground.moon().rocks(centre, FURTHEST_OBSTACLE, diameters);
            self.found_at = centre;
        }
        let placed = |rock: &Rock| (rock.direction * centre.length(), rock.diameter);
        let mut obstacles: Vec<_> = self.rocks.iter().map(placed).collect();
        let remoteness = |&(place, diameter): &(DVec3, f64)| place.distance(centre) / diameter;
        obstacles.sort_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        obstacles
    }
}

pub fn update(
    shown: Res<Shown>,
    ground: Res<Ground>,
    mut light: ResMut<VehicleLight>,
    mut obstacles: Local<Obstacles>,
) {
    light.dust = None;
    if ground.is_changed() {
        *obstacles = default();
    }
    if let Some(pose) = &shown.0
        && let Some(mut dust) = raised_by(pose, &ground)
    {
        let swept = SCOUR_RATE * dust.strength * dust.strength * pose.elapsed;
        light.scour(dust.centre, swept);
        dust.obstacles = obstacles.around(dust.centre, &ground);
        light.dust = Some(dust);
    }
}

fn raised_by(pose: &Pose, ground: &Ground) -> Option<Dust> {
    let flight = pose.setup.vehicle().flight()?;
    if pose.state.altitude >= ONSET_HEIGHT || pose.state.throttle <= 0.0 {
        return None;
    }
    let down = pose.rotation() * DVec3::NEG_Z;
    let reach = ONSET_HEIGHT + pose.standing_height();
    let range = ground.cast(pose.position(), down, reach, RAY_DIVERGENCE)?;
    let thrust = pose.state.throttle * flight.engine.thrust;
    let nearness = ((reach - range) / ONSET_HEIGHT).min(1.0);
    Some(Dust {
        centre: ground.beneath(pose.position() + down * range),
        strength: (thrust / REFERENCE_THRUST).min(STRONGEST) * nearness * nearness,
        time: pose.state.time(),
        obstacles: Vec::new(),
    })
}
