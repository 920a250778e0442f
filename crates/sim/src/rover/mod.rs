//! A four-wheeled rover. All wheels drive, and the rear pair steers against the front.
//!
//! Each wheel is a ball on a sprung slider, so a tall rock meets it as a wall and a low one as a
//! ramp. Traction follows the shear built up under the wheel, which rolling carries away: that
//! gives slip on the move and no creep at rest.

mod soil;
mod spec;
mod verdict;

pub(crate) use spec::LIMITS;
pub use spec::RoverSpec;

use crate::physics::{Loads, Physics, stable_support};
use crate::{Command, State, TICK};
use glam::{DQuat, DVec3};
use soil::{Footprint, SHEAR_MODULUS};
use verdict::Ride;

/// Rolling resistance fades out below this speed, so that it does not chatter at rest.
const CREEP_SPEED: f64 = 0.05;
/// A wheel is this many times stiffer than its spring.
const TYRE_STIFFNESS: f64 = 25.0;

pub(crate) struct Rover {
    spec: RoverSpec,
    /// How far the soil under each wheel is sheared.
    shear: [DVec3; 4],
    pub ride: Ride,
}

impl Rover {
    /// `parked` says that it starts on the ground.
    pub fn new(spec: RoverSpec, parked: bool) -> Self {
        Self {
            spec,
            shear: [DVec3::ZERO; 4],
            ride: Ride::new(parked),
        }
    }

    pub fn tick(&mut self, state: &mut State, command: &Command, physics: &mut Physics) {
        let (mut loads, turn) = (
            Loads::default(),
            self.spec.steering_rate.to_radians() * TICK,
        );
        state.steering += (command.steer.clamp(-1.0, 1.0) * self.spec.steering_angle.to_radians()
            - state.steering)
            .clamp(-turn, turn);
        for wheel in 0..4 {
            let (angle, share) = self.spec.ackermann(wheel, state.steering);
            let traction = self.roll(wheel, angle, state, physics, &mut loads);
            state.wheel_speeds[wheel] =
                self.spin(state.wheel_speeds[wheel], share, traction, command);
        }
        let velocity_before = state.velocity;
        physics.advance(state, self.spec.inertia, &loads);
        self.ride.note(velocity_before, state);
    }

    /// Adds one wheel's forces, and returns the soil's pull along it.
    fn roll(
        &mut self,
        wheel: usize,
        angle: f64,
        state: &mut State,
        physics: &mut Physics,
        loads: &mut Loads,
    ) -> f64 {
        let (spec, axis, before) = (&self.spec, state.attitude * DVec3::Z, state.stroke[wheel]);
        let (stiffest, damping) =
            stable_support(state.mass, spec.inertia, spec.hub(0, 0.0).length());
        let (tyre, damper) = (
            (TYRE_STIFFNESS * spec.spring).min(stiffest),
            spec.damper.min(damping) / TICK,
        );
        let hub = state.attitude * spec.hub(wheel, before);
        let touch = physics.touch(state.position + hub, spec.wheel_radius, 0.05);
        let relaxed = damper * before / (spec.spring + damper);
        // The massless wheel sits where spring, damper and tyre balance.
        let pressed = touch.map(|touch| {
            let along = touch.normal.dot(axis).max(0.0);
            let balance = (tyre * along * (touch.depth + before * along) + damper * before)
                / (tyre * along * along + spec.spring + damper);
            let compression = balance.max(relaxed).min(spec.travel);
            let unsprung = if compression == spec.travel {
                1.0
            } else {
                1.0 - along * along
            };
            let depth = touch.depth - (compression - before) * along;
            let load = tyre * depth
                - 0.5
                    * damping
                    * unsprung
                    * state.velocity_at(hub).dot(touch.normal)
                    * f64::from(depth > 0.0);
            (touch.normal, compression, load)
        });
        state.stroke[wheel] = pressed.map_or(relaxed, |pressed| pressed.1);
        state.contacts[wheel] = pressed.is_some_and(|pressed| pressed.2 > 0.0);
        let Some((normal, _, load)) = pressed.filter(|_| state.contacts[wheel]) else {
            self.shear[wheel] = DVec3::ZERO;
            return 0.0;
        };

        let (arm, rim) = (hub - normal * spec.wheel_radius, state.wheel_speeds[wheel]);
        let ahead = (state.attitude * DQuat::from_rotation_z(angle) * DVec3::Y)
            .cross(normal)
            .normalize_or_zero();
        let slip = state.velocity_at(arm).reject_from_normalized(normal) - ahead * rim;
        let footprint = Footprint::new(load, spec.wheel_radius, spec.wheel_width);
        let sheared = (self.shear[wheel] + slip * TICK).reject_from_normalized(normal)
            / (1.0 + rim.abs() * TICK / footprint.length);
        self.shear[wheel] = sheared.clamp_length_max(4.0 * SHEAR_MODULUS);
        let viscous =
            slip * (0.4 * spec.wheel_mass / TICK).min(0.3 * damping) / (1.0 + 4.0 * rim.abs());
        let force = -(sheared.normalize_or_zero() * footprint.shear(sheared.length()) + viscous)
            .clamp_length_max(footprint.grip);
        let ploughing = ahead * footprint.resistance * (rim / CREEP_SPEED).clamp(-1.0, 1.0);
        loads.push(arm, normal * load + force - ploughing);
        force.dot(ahead)
    }

    /// The rim's next speed: the motor seeks the speed asked for within its torque and power, and
    /// the brake can stop the wheel but not reverse it.
    fn spin(&self, rim: f64, share: f64, traction: f64, command: &Command) -> f64 {
        let (spec, wanted) = (
            &self.spec,
            command.drive.clamp(-1.0, 1.0) * self.spec.top_speed * share,
        );
        let strongest =
            (spec.motor_torque / spec.wheel_radius).min(spec.motor_power / rim.abs().max(1e-3));
        let needed = (wanted - rim) * 0.5 * spec.wheel_mass / TICK + traction;
        let motor = if wanted == 0.0 {
            0.0
        } else {
            needed.clamp(-strongest, strongest)
        };
        let free = rim + (motor - traction) / spec.wheel_mass * TICK;
        let holding =
            command.brake.clamp(0.0, 1.0) * spec.brake_torque / spec.wheel_radius / spec.wheel_mass
                * TICK;
        free - free.clamp(-holding, holding)
    }
}
