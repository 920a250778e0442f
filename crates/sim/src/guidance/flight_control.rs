//! Turns a wanted thrust vector into throttle and torque.

use crate::lander::LanderSpec;
use crate::{Command, Observation, STEP};
use glam::{DMat3, DQuat, DVec3};

const MAX_RATE: f64 = 0.35;
/// The turn rate is held within this share of the envelope's limit just above the ground.
const TOUCHDOWN_RATE: f64 = 0.6;

pub(super) struct FlightControl {
    pub spec: LanderSpec,
    /// Measured acceleration over that expected, which finds a weak engine or an odd mass.
    effectiveness: f64,
    /// The throttle that the engine should have reached by now.
    expected: Option<f64>,
    /// Learns a steady torque, such as that of a stuck thruster.
    trim: DVec3,
}

impl FlightControl {
    pub fn new(spec: &LanderSpec) -> Self {
        Self {
            spec: spec.clone(),
            effectiveness: 1.0,
            expected: None,
            trim: DVec3::ZERO,
        }
    }

    /// `thrust` is an acceleration. Its vertical part is kept while the lander is still turning.
    pub fn follow(
        &mut self,
        seen: &Observation,
        thrust: DVec3,
        heading: DVec3,
        full_throttle: bool,
    ) -> Command {
        let (estimate, engine, up) = (
            &seen.estimate,
            self.spec.engine,
            seen.frame().up(seen.estimate.position),
        );
        let (axis, per_throttle) = (estimate.attitude * DVec3::Z, engine.thrust / seen.mass);
        let needed = if axis.dot(up) > 0.7 {
            thrust.dot(up) / axis.dot(up)
        } else {
            thrust.length() * axis.dot(thrust.normalize_or(up)).max(0.0)
        };
        let [low, high] = engine.throttle_range;
        let wanted = needed / (per_throttle * self.effectiveness);
        let throttle = if full_throttle || (wanted > 1.15 * high && axis.dot(up) > 0.8) {
            1.0
        } else {
            wanted.clamp(low.max(1e-3), high.max(1e-3))
        };

        let expected = self.expected.get_or_insert(engine.setting(throttle));
        if let Some(felt) = seen
            .imu
            .acceleration
            .filter(|_| *expected > 0.05 && seen.time > 1.0 && !seen.probe)
        {
            self.effectiveness +=
                0.04 * ((felt.z / (*expected * per_throttle)).clamp(0.2, 2.0) - self.effectiveness);
        }
        *expected += (engine.setting(throttle) - *expected) * (STEP / engine.lag).min(1.0);
        Command::fly(throttle, self.point(seen, thrust.normalize_or(up), heading))
    }

    /// The torque that turns the engine's axis to `axis` and the nose towards `heading`.
    fn point(&mut self, seen: &Observation, axis: DVec3, heading: DVec3) -> DVec3 {
        let (estimate, up) = (&seen.estimate, seen.frame().up(seen.estimate.position));
        let nose = up
            .cross(heading)
            .cross(axis)
            .try_normalize()
            .unwrap_or(axis.any_orthonormal_vector());
        let wanted = DQuat::from_mat3(&DMat3::from_cols(nose, axis.cross(nose), axis));
        let turn = estimate.attitude.inverse() * wanted;
        let error = if turn.w < 0.0 { -turn } else { turn }.to_scaled_axis();
        let authority = self.spec.authority() / self.spec.inertia_at(seen.mass);
        // As fast as still leaves room to stop, using 60% of the thrusters' torque.
        let rate = (error.abs() * 2.0).min((1.2 * authority * error.abs()).map(f64::sqrt))
            * error.signum();
        let fastest = (TOUCHDOWN_RATE * self.spec.envelope.rate.to_radians()
            + 0.035 * (estimate.altitude - 0.8).max(0.0))
        .min(MAX_RATE);
        let torque = (rate.clamp_length_max(fastest) - estimate.rate) * 6.0 / authority;
        self.trim = (self.trim
            + DVec3::select(
                torque.abs().cmplt(DVec3::splat(0.6)),
                torque * 0.4 * STEP,
                DVec3::ZERO,
            ))
        .clamp_length_max(0.6);
        (torque + self.trim).clamp(DVec3::NEG_ONE, DVec3::ONE)
    }
}

/// The level direction in which the lander faces, even when it lies on its back.
pub(super) fn heading_of(seen: &Observation) -> DVec3 {
    let up = seen.frame().up(seen.estimate.position);
    (seen.estimate.attitude * DVec3::Y)
        .cross(up)
        .try_normalize()
        .unwrap_or(up.any_orthonormal_vector())
}

/// The thrust acceleration that holds height, allowing for the lift of orbital speed.
pub(super) fn weight(seen: &Observation) -> f64 {
    let (frame, estimate) = (seen.frame(), &seen.estimate);
    frame.gravity(estimate.position).length()
        - estimate
            .velocity
            .cross(frame.up(estimate.position))
            .length_squared()
            / frame.radius
}
