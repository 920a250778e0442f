//! The dust that the engine raises. With no air it does not billow, so it is drawn as a few very
//! flat cones about the place where the exhaust meets the ground.

use super::cones::{self, SIDES};
use super::jet::Jet;
use crate::craft::pose::Pose;
use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;
use lowgate::moon::{Effect, Ground};
use lowgate_terrain::math::smoothstep;
use std::f64::consts::TAU;

/// Apollo crews first saw dust at about this many metres.
const ONSET_HEIGHT: f64 = 32.0;
/// In metres.
const SHEET_RADIUS: f32 = 70.0;
/// The sheet leaves 1 to 3° above the ground (Immer et al. 2008).
const SHEET_DEGREES: [f32; 3] = [1.2, 2.2, 3.4];
/// The sheet starts this many metres above the ground, so that it is not buried.
const SHEET_HEIGHT: f64 = 0.15;
/// The thrust that raises dust of strength 1 at touchdown, in newtons.
const REFERENCE_THRUST: f64 = 13_000.0;
const STRONGEST: f64 = 2.0;
/// How much of the ground's top layer is blown away each second, at a strength of 1.
const SCOUR_RATE: f64 = 0.12;
/// The width of the ray that finds the ground, for each metre that it travels.
const RAY_DIVERGENCE: f64 = 0.02;
/// Metres along each bearing at which the ground is checked for a rise.
const LOOKOUT_DISTANCES: [f64; 8] = [3.0, 5.0, 8.0, 12.0, 18.0, 26.0, 38.0, 55.0];
/// The ground at those places is sampled this many metres apart.
const GROUND_SPACING: f64 = 1.5;

/// Where the exhaust meets the ground, and how much dust it raises there.
#[derive(Clone, Copy)]
pub struct Blast {
    pub place: DVec3,
    strength: f64,
}

impl Blast {
    pub fn under(pose: &Pose, ground: &Ground) -> Option<Self> {
        let flight = pose.setup.vehicle().flight()?;
        let raises_dust = pose.state.altitude < ONSET_HEIGHT && pose.state.throttle > 0.0;
        if !raises_dust {
            return None;
        }
        let down = pose.rotation() * DVec3::NEG_Z;
        let reach = ONSET_HEIGHT + pose.standing_height();
        let range = ground.cast(pose.position(), down, reach, RAY_DIVERGENCE)?;
        let thrust = pose.state.throttle * flight.engine.thrust;
        let nearness = smoothstep(ONSET_HEIGHT, 0.0, range - pose.standing_height());
        Some(Self {
            place: ground.beneath(pose.position() + down * range),
            strength: (thrust / REFERENCE_THRUST).min(STRONGEST) * nearness,
        })
    }

    /// How much of the ground's top layer it blows away in this time.
    pub fn scour(self, seconds: f64) -> f64 {
        SCOUR_RATE * self.strength * self.strength * seconds
    }

    pub fn jet(self) -> Jet {
        let up = self.place.normalize();
        Jet {
            origin: self.place + up * SHEET_HEIGHT,
            axis: up,
            size: SHEET_RADIUS,
            effect: Effect::Dust,
            strength: self.strength,
        }
    }
}

/// Dust flies straight, so along each bearing it just clears the highest ground in its way.
pub fn mesh(ground: &Ground, jet: &Jet) -> Mesh {
    let rotation = jet.rotation();
    let lift = std::array::from_fn(|side| {
        let angle = TAU * side as f64 / f64::from(SIDES);
        let out = rotation * DVec2::from_angle(angle).extend(0.0);
        slope_that_clears(ground, jet.origin, out)
    });
    let sheets = SHEET_DEGREES.map(|angle| vec![(0.0, 0.0), (1.0, angle.to_radians().tan())]);
    cones::mesh(&sheets, lift)
}

fn slope_that_clears(ground: &Ground, centre: DVec3, out: DVec3) -> f32 {
    let mut steepest = f32::MIN;
    for distance in LOOKOUT_DISTANCES {
        let rise = -ground.gap(centre + out * distance, GROUND_SPACING);
        steepest = steepest.max((rise / distance) as f32);
    }
    steepest
}
