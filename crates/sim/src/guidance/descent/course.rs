//! The lander's place and motion, measured against the aim point.
//!
//! Range is taken along the curved ground and height along the local vertical, so the guidance
//! laws can treat the Moon as flat even from hundreds of kilometres away.

use crate::Observation;
use glam::DVec3;

/// Lengths are in metres and speeds in m/s.
pub(super) struct Course {
    /// The local vertical.
    pub up: DVec3,
    /// The level direction towards the aim point.
    pub ahead: DVec3,
    /// The distance to the aim point over the ground.
    pub range: f64,
    /// The height of the footpads above the aim point.
    pub height: f64,
    /// The height of the footpads above the ground that is beneath them now.
    pub altitude: f64,
    /// The part of the velocity along `ahead`.
    pub speed: f64,
    /// The part of the velocity along `up`.
    pub climb: f64,
    /// The rest of the velocity, which is sideways.
    pub drift: DVec3,
}

impl Course {
    /// Straight above `aim` no direction leads to it, and `heading` is taken to be ahead.
    pub fn new(seen: &Observation, aim: DVec3, heading: DVec3, gear_height: f64) -> Self {
        let frame = seen.frame();
        let position = seen.estimate.position;
        let velocity = seen.estimate.velocity;
        let up = frame.up(position);
        let level_offset = (aim - position).reject_from_normalized(up);
        let ahead = level_offset.try_normalize().unwrap_or(heading);
        let speed = velocity.dot(ahead);
        let climb = velocity.dot(up);
        Self {
            up,
            ahead,
            range: frame.range(position, aim),
            height: frame.height(position) - frame.height(aim) - gear_height,
            altitude: seen.estimate.altitude,
            speed,
            climb,
            drift: velocity - ahead * speed - up * climb,
        }
    }

    pub fn level_velocity(&self) -> DVec3 {
        self.ahead * self.speed + self.drift
    }
}
