//! The onboard filter, which turns the sensors' readings into an estimate of the state.
//!
//! Each step carries the estimate forward by the gyro and the accelerometer. Every other reading
//! that has arrived then pulls it a fixed share of the way towards what was read. Those shares are
//! tuning values.

use super::observation::{Estimate, Observation};
use crate::STEP;
use crate::frame::Frame;
use glam::{DQuat, DVec3};

const STAR_TRACKER_GAIN: f64 = 0.2;
const RADAR_VELOCITY_GAIN: f64 = 0.02;
const RADAR_ALTITUDE_GAIN: f64 = 0.08;
/// Wheels slip, so they are trusted only enough to keep the accelerometer from drifting.
const ODOMETRY_GAIN: f64 = 0.004;
const FIX_GAIN: f64 = 0.12;
/// A fix also changes the velocity, by this many m/s for each metre of error.
const FIX_VELOCITY_GAIN: f64 = 0.012;
/// After this many seconds without radar, the ground is taken to be at the target's level.
const RADAR_PATIENCE: f64 = 2.0;
/// The gain towards the altitude that this gives.
const BLIND_ALTITUDE_GAIN: f64 = 0.005;

#[derive(Default)]
pub(super) struct Navigator {
    /// The last accelerometer reading, which stands in for a lost one.
    acceleration: DVec3,
    seconds_without_radar: f64,
}

impl Navigator {
    /// The estimate that follows the one in `seen`, given the readings there.
    pub fn update(&mut self, seen: &Observation, frame: &Frame, standing_height: f64) -> Estimate {
        let mut estimate = seen.estimate;
        update_attitude(&mut estimate, seen);
        self.propagate(&mut estimate, seen, frame);
        correct_velocity(&mut estimate, seen);
        correct_by_fix(&mut estimate, seen);
        self.correct_altitude(&mut estimate, seen, frame, standing_height);
        estimate
    }

    fn propagate(&mut self, estimate: &mut Estimate, seen: &Observation, frame: &Frame) {
        self.acceleration = seen.imu.acceleration.unwrap_or(self.acceleration);
        let felt = estimate.attitude * self.acceleration;
        let change = (felt + frame.gravity(estimate.position)) * STEP;
        estimate.position += (estimate.velocity + 0.5 * change) * STEP;
        estimate.velocity += change;
        let climb = estimate.velocity.dot(frame.up(estimate.position));
        estimate.altitude += climb * STEP;
    }

    fn correct_altitude(
        &mut self,
        estimate: &mut Estimate,
        seen: &Observation,
        frame: &Frame,
        standing_height: f64,
    ) {
        if let Some(altitude) = seen.radar.altitude {
            self.seconds_without_radar = 0.0;
            estimate.altitude += RADAR_ALTITUDE_GAIN * (altitude - estimate.altitude);
            return;
        }
        self.seconds_without_radar += STEP;
        if self.seconds_without_radar > RADAR_PATIENCE {
            let altitude = frame.height(estimate.position) - standing_height;
            estimate.altitude += BLIND_ALTITUDE_GAIN * (altitude - estimate.altitude);
        }
    }
}

fn update_attitude(estimate: &mut Estimate, seen: &Observation) {
    estimate.rate = seen.imu.rate.unwrap_or(estimate.rate);
    let turn = DQuat::from_scaled_axis(estimate.rate * STEP);
    estimate.attitude = (estimate.attitude * turn).normalize();
    if let Some(attitude) = seen.attitude {
        estimate.attitude = estimate.attitude.lerp(attitude, STAR_TRACKER_GAIN);
    }
}

fn correct_velocity(estimate: &mut Estimate, seen: &Observation) {
    if let Some(in_body_frame) = seen.radar.velocity {
        let velocity = estimate.attitude * in_body_frame;
        estimate.velocity = estimate.velocity.lerp(velocity, RADAR_VELOCITY_GAIN);
    }
    if let Some(speed) = seen.odometry {
        let velocity = estimate.attitude * DVec3::X * speed;
        estimate.velocity = estimate.velocity.lerp(velocity, ODOMETRY_GAIN);
    }
}

fn correct_by_fix(estimate: &mut Estimate, seen: &Observation) {
    if let Some(fix) = seen.fix {
        let error = fix - estimate.position;
        estimate.position += FIX_GAIN * error;
        estimate.velocity += FIX_VELOCITY_GAIN * error;
    }
}
