//! Notices where and how hard the vehicle on show was wrecked.

use crate::craft::pose::Shown;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::{GM, RADIUS};

/// What debris falls with, in m/s².
pub const GRAVITY: f64 = GM / (RADIUS * RADIUS);
/// The speed, in m/s, of a crash whose violence is 1.
const FULL_BLOW: f64 = 12.0;
const LEAST_VIOLENCE: f64 = 0.15;
const MOST_VIOLENCE: f64 = 1.5;
/// Debris starts this many metres above the vehicle's centre, which may be in the ground.
const BURST_HEIGHT: f64 = 1.0;

/// The crash on show, if there is one.
#[derive(Resource, Default)]
pub struct Wreck {
    pub crash: Option<Crash>,
    /// Seconds since the crash.
    pub age: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Crash {
    /// The Moon-fixed place that debris flies from.
    pub origin: DVec3,
    /// The vehicle's Moon-fixed velocity just before.
    pub velocity: DVec3,
    /// How high the vehicle stood, in metres.
    pub vehicle_height: f64,
}

impl Crash {
    pub fn up(&self) -> DVec3 {
        self.origin.normalize()
    }

    /// How hard debris is thrown.
    pub fn violence(&self) -> f64 {
        (self.velocity.length() / FULL_BLOW).clamp(LEAST_VIOLENCE, MOST_VIOLENCE)
    }

    /// The level part of the velocity, cut to `limit`.
    pub fn drift(&self, limit: f64) -> DVec3 {
        self.velocity.reject_from(self.up()).clamp_length_max(limit)
    }
}

pub fn notice(shown: Res<Shown>, mut wreck: ResMut<Wreck>, mut last_velocity: Local<DVec3>) {
    let Some(pose) = &shown.0 else {
        *wreck = Wreck::default();
        return;
    };
    let Some(age) = pose.wrecked else {
        // By the first wrecked frame, the ground has already stopped the vehicle.
        *last_velocity = pose.frame.site.axes() * pose.state.velocity;
        *wreck = Wreck::default();
        return;
    };
    wreck.age = age;
    wreck.crash.get_or_insert_with(|| Crash {
        origin: pose.position() + pose.position().normalize() * BURST_HEIGHT,
        velocity: *last_velocity,
        vehicle_height: pose.standing_height(),
    });
}
