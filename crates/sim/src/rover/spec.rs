//! The `[rover]` of a vehicle file, and the geometry that follows from it.

use crate::block::Block;
use glam::DVec3;
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};

/// The gravity, in m/s², under which the springs' sag is reckoned.
const GRAVITY: f64 = 1.62;

/// A rover's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "docs/scenarios.md describes the keys")]
pub struct RoverSpec {
    pub mass: f64,
    pub inertia: DVec3,
    pub height: f64,
    pub wheelbase: f64,
    pub track: f64,
    pub hull: Vec<Block>,
    pub wheel_radius: f64,
    pub wheel_width: f64,
    pub wheel_mass: f64,
    pub spring: f64,
    pub damper: f64,
    pub travel: f64,
    pub top_speed: f64,
    pub motor_torque: f64,
    pub motor_power: f64,
    pub brake_torque: f64,
    pub steering_angle: f64,
    pub steering_rate: f64,
    pub max_slope: f64,
    pub max_step: f64,
}

pub(crate) const LIMITS: &[Limit] = &[
    limit("mass", 5.0, 20_000.0),
    limit("inertia", 0.1, 1e6),
    limit("height", 0.05, 5.0),
    limit("wheelbase", 0.2, 10.0),
    limit("track", 0.2, 10.0),
    limit("wheel_radius", 0.05, 1.2),
    limit("wheel_width", 0.02, 1.0),
    limit("wheel_mass", 0.1, 1000.0),
    limit("spring", 10.0, 1e6),
    limit("damper", 0.0, 1e5),
    limit("travel", 0.0, 1.0),
    limit("top_speed", 0.01, 15.0),
    limit("motor_torque", 0.1, 1e4),
    limit("motor_power", 0.1, 1e5),
    limit("brake_torque", 0.0, 1e4),
    limit("steering_angle", 1.0, 60.0),
    limit("steering_rate", 1.0, 720.0),
    limit("max_slope", 1.0, 45.0),
    limit("max_step", 0.01, 2.0),
];

impl RoverSpec {
    /// A wheel's hub in the body frame. Wheels run front left, front right, rear left, rear right.
    pub fn hub(&self, wheel: usize, compression: f64) -> DVec3 {
        let is_front = wheel < 2;
        let is_left = wheel.is_multiple_of(2);
        let forward = if is_front { 0.5 } else { -0.5 } * self.wheelbase;
        let left = if is_left { 0.5 } else { -0.5 } * self.track;
        let up = self.wheel_radius - self.height + compression - self.sag();
        DVec3::new(forward, left, up)
    }

    /// The compression of the springs at rest.
    pub fn sag(&self) -> f64 {
        let weight_on_a_wheel = 0.25 * self.mass * GRAVITY;
        (weight_on_a_wheel / self.spring).min(self.travel)
    }

    /// A wheel's angle to the left and its speed as a share of the middle's, such that all four
    /// roll about one centre.
    pub fn ackermann(&self, wheel: usize, steering: f64) -> (f64, f64) {
        let hub = self.hub(wheel, 0.0);
        let curvature = 2.0 * steering.tan() / self.wheelbase;
        // The hub moves this far ahead and to the left for each metre that the middle moves.
        let ahead = 1.0 - curvature * hub.y;
        let left = curvature * hub.x;
        (left.atan2(ahead), ahead.hypot(left))
    }
}
