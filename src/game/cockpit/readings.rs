//! The figures that the cockpit's instruments show. Lengths are metres, and angles are degrees.

use crate::craft::{Pose, Seat};
use crate::game::flight::Session;
use bevy::math::{DMat3, DQuat, DVec3};
use lowgate_terrain::Site;
use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
pub struct Readings {
    /// From the body's axes to east, north and up.
    pub attitude: DQuat,
    /// There is none while the radar has no lock.
    pub altitude: Option<f64>,
    /// In m/s.
    pub climb: f64,
    pub speed_ahead: f64,
    pub speed_left: f64,
    /// The level speed that is safe to land with.
    pub safe_drift: f64,
    /// From 0 to 1.
    pub throttle: f64,
    pub seconds_of_hover: f64,
    pub has_contact: bool,
    /// Where the target is from the pilot's eye: below the nose, to its right, and how far off.
    pub target_below: f64,
    pub target_right: f64,
    pub target_range: f64,
}

impl Readings {
    /// Without a `session`, as in a replay, the radar is always right and the target never moves.
    pub fn of(pose: &Pose, seat: &Seat, session: Option<&Session>) -> Option<Self> {
        let flight = pose.setup.flight()?;
        let state = &pose.state;
        let here = Site::beneath(pose.position());
        let velocity = pose.frame.site.axes() * state.velocity;
        let ahead = pose.heading();
        let gravity = pose.frame.gravity(state.position).length();
        let aim = session.map_or(DVec3::ZERO, Session::aim);
        let to_target = pose.rotation().inverse() * (pose.frame.to_moon(aim) - seat.eye);
        Some(Self {
            attitude: DQuat::from_mat3(&DMat3::transpose(&here.axes())) * pose.rotation(),
            altitude: session.map_or(Some(state.altitude), Session::radar_altitude),
            climb: velocity.dot(here.up()),
            speed_ahead: velocity.dot(ahead),
            speed_left: velocity.dot(here.up().cross(ahead)),
            safe_drift: flight.envelope.lateral,
            throttle: state.throttle,
            seconds_of_hover: flight.hover_left(state, gravity),
            has_contact: state.probe || state.is_touching(),
            target_below: (-to_target.z).atan2(to_target.x).to_degrees(),
            target_right: -to_target.normalize_or_zero().y.asin().to_degrees(),
            target_range: pose.frame.range(state.position, aim),
        })
    }
}
