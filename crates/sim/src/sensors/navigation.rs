//! The onboard filter: inertial propagation, corrected with fixed gains as readings arrive.

use super::{Estimate, Observation};
use crate::STEP;
use crate::scenario::Frame;
use glam::{DQuat, DVec3};

#[derive(Default)]
pub(super) struct Navigator {
    /// The last accelerometer reading, which stands in for a lost one.
    acceleration: DVec3,
    seconds_without_radar: f64,
}

impl Navigator {
    pub fn update(
        &mut self,
        estimate: &mut Estimate,
        seen: &Observation,
        frame: &Frame,
        standing_height: f64,
    ) {
        estimate.rate = seen.imu.rate.unwrap_or(estimate.rate);
        self.acceleration = seen.imu.acceleration.unwrap_or(self.acceleration);
        estimate.attitude =
            (estimate.attitude * DQuat::from_scaled_axis(estimate.rate * STEP)).normalize();
        if let Some(attitude) = seen.attitude {
            estimate.attitude = estimate.attitude.lerp(attitude, 0.2);
        }
        let change =
            (estimate.attitude * self.acceleration + frame.gravity(estimate.position)) * STEP;
        estimate.position += (estimate.velocity + 0.5 * change) * STEP;
        estimate.velocity += change;
        estimate.altitude += estimate.velocity.dot(frame.up(estimate.position)) * STEP;

        if let Some(velocity) = seen.radar.velocity {
            estimate.velocity = estimate.velocity.lerp(estimate.attitude * velocity, 0.02);
        }
        if let Some(speed) = seen.odometry {
            // Wheels slip, so they are trusted only to keep the accelerometer from drifting.
            estimate.velocity = estimate
                .velocity
                .lerp(estimate.attitude * DVec3::X * speed, 0.004);
        }
        if let Some(fix) = seen.fix {
            let error = fix - estimate.position;
            estimate.position += 0.12 * error;
            estimate.velocity += 0.012 * error;
        }
        self.seconds_without_radar = if seen.radar.altitude.is_some() {
            0.0
        } else {
            self.seconds_without_radar + STEP
        };
        match seen.radar.altitude {
            Some(altitude) => estimate.altitude += 0.08 * (altitude - estimate.altitude),
            // With no radar, the ground is taken to be at the target's level.
            None if self.seconds_without_radar > 2.0 => {
                estimate.altitude +=
                    0.005 * (frame.height(estimate.position) - standing_height - estimate.altitude)
            }
            None => {}
        }
    }
}
