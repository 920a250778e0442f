//! A four-wheeled rover. All wheels drive, and the rear pair steers against the front.
//!
//! Each wheel is a ball on a sprung slider, so a tall rock meets it as a wall and a low one as a
//! ramp. Traction follows the shear built up under the wheel, which rolling carries away: that
//! gives slip on the move and no creep at rest.

mod soil;
mod spec;
mod suspension;
mod verdict;

pub(crate) use spec::LIMITS;
pub use spec::RoverSpec;

use crate::physics::{Loads, Physics};
use crate::{Command, State, TICK};
use glam::{DQuat, DVec3};
use soil::{Footprint, SHEAR_MODULUS};
use suspension::Suspension;
use verdict::Ride;

/// A wheel feels for the ground this many metres beyond its rim, since its spring may extend.
const TOUCH_MARGIN: f64 = 0.05;
/// Rolling resistance fades out below this many m/s, so that it does not chatter at rest.
const CREEP_SPEED: f64 = 0.05;
/// The soil remembers a shear of at most this many metres, by which it has nearly all its grip.
const MOST_SHEAR: f64 = 4.0 * SHEAR_MODULUS;
/// Damping takes away at most this share of a wheel's slip in a tick, to stop it from ringing.
const SLIP_DAMPING: f64 = 0.4;
/// That damping is also held to this share of the strongest that is stable for the body.
const BODY_SLIP_DAMPING: f64 = 0.3;
/// It fades as the wheel rolls, being divided by 1 plus this for each m/s of the rim.
const SLIP_DAMPING_FADE: f64 = 4.0;
/// The motor tries to remove this share of its error in speed in each tick.
const MOTOR_RESPONSE: f64 = 0.5;
/// The motor's power is divided by a rim speed of at least this many m/s.
const LEAST_RIM_SPEED: f64 = 1e-3;

/// Where a wheel bears on the ground.
struct Contact {
    /// From the centre of mass.
    arm: DVec3,
    normal: DVec3,
    /// The force along the normal, in newtons.
    load: f64,
}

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
        self.steer(state, command);
        let suspension = Suspension::new(&self.spec, state.mass);
        let mut loads = Loads::default();
        for wheel in 0..4 {
            let (angle, speed_share) = self.spec.ackermann(wheel, state.steering);
            let traction = match self.press(wheel, &suspension, state, physics) {
                Some(contact) => self.roll(wheel, angle, &contact, &suspension, state, &mut loads),
                None => {
                    self.shear[wheel] = DVec3::ZERO;
                    0.0
                }
            };
            let rim_speed = state.wheel_speeds[wheel];
            state.wheel_speeds[wheel] = self.spin(rim_speed, speed_share, traction, command);
        }
        let velocity_before = state.velocity;
        physics.advance(state, self.spec.inertia, &loads);
        self.ride.note(velocity_before, state);
    }

    fn steer(&self, state: &mut State, command: &Command) {
        let wanted = command.steer.clamp(-1.0, 1.0) * self.spec.steering_angle.to_radians();
        let most = self.spec.steering_rate.to_radians() * TICK;
        state.steering += (wanted - state.steering).clamp(-most, most);
    }

    /// Settles a wheel on its spring, and gives its contact if it bears on the ground.
    fn press(
        &self,
        wheel: usize,
        suspension: &Suspension,
        state: &mut State,
        physics: &mut Physics,
    ) -> Option<Contact> {
        let radius = self.spec.wheel_radius;
        let before = state.stroke[wheel];
        let hub = state.attitude * self.spec.hub(wheel, before);
        let Some(touch) = physics.touch(state.position + hub, radius, TOUCH_MARGIN) else {
            state.stroke[wheel] = suspension.relaxed(before);
            state.contacts[wheel] = false;
            return None;
        };
        let axis = state.attitude * DVec3::Z;
        let balance = suspension.balance(&touch, axis, before, state.velocity_at(hub));
        state.stroke[wheel] = balance.compression;
        state.contacts[wheel] = balance.load > 0.0;
        state.contacts[wheel].then(|| Contact {
            arm: hub - touch.normal * radius,
            normal: touch.normal,
            load: balance.load,
        })
    }

    /// Adds the forces of a wheel that is steered to `angle`, and returns the soil's pull along it.
    fn roll(
        &mut self,
        wheel: usize,
        angle: f64,
        contact: &Contact,
        suspension: &Suspension,
        state: &State,
        loads: &mut Loads,
    ) -> f64 {
        let spec = &self.spec;
        let Contact { arm, normal, load } = *contact;
        let rim_speed = state.wheel_speeds[wheel];
        let axle = state.attitude * DQuat::from_rotation_z(angle) * DVec3::Y;
        let ahead = axle.cross(normal).normalize_or_zero();
        let slip = state.velocity_at(arm).reject_from_normalized(normal) - ahead * rim_speed;
        let footprint = Footprint::new(load, spec.wheel_radius, spec.wheel_width);

        // Slip adds to the shear, and rolling on to fresh soil takes from it.
        let fresh_share = rim_speed.abs() * TICK / footprint.length;
        let built_up = (self.shear[wheel] + slip * TICK).reject_from_normalized(normal);
        let shear = built_up / (1.0 + fresh_share);
        self.shear[wheel] = shear.clamp_length_max(MOST_SHEAR);

        let shear_force = shear.normalize_or_zero() * footprint.shear(shear.length());
        let damping = (SLIP_DAMPING * spec.wheel_mass / TICK)
            .min(BODY_SLIP_DAMPING * suspension.stable_damping);
        let damping_force = slip * damping / (1.0 + SLIP_DAMPING_FADE * rim_speed.abs());
        let traction = -(shear_force + damping_force).clamp_length_max(footprint.grip);
        let rolling = (rim_speed / CREEP_SPEED).clamp(-1.0, 1.0);
        let resistance = ahead * footprint.resistance * rolling;
        loads.push(arm, normal * load + traction - resistance);
        traction.dot(ahead)
    }

    /// The rim's next speed. The brake can stop the wheel, but not reverse it.
    fn spin(&self, rim_speed: f64, speed_share: f64, traction: f64, command: &Command) -> f64 {
        let spec = &self.spec;
        let wanted = command.drive.clamp(-1.0, 1.0) * spec.top_speed * speed_share;
        let motor = self.motor_force(rim_speed, wanted, traction);
        let unbraked = rim_speed + (motor - traction) / spec.wheel_mass * TICK;
        let brake_force = command.brake.clamp(0.0, 1.0) * spec.brake_torque / spec.wheel_radius;
        let most_braking = brake_force / spec.wheel_mass * TICK;
        unbraked - unbraked.clamp(-most_braking, most_braking)
    }

    /// The force at the rim with which the motor seeks the `wanted` speed, within its torque and
    /// its power. Asked for no speed, it coasts.
    fn motor_force(&self, rim_speed: f64, wanted: f64, traction: f64) -> f64 {
        if wanted == 0.0 {
            return 0.0;
        }
        let spec = &self.spec;
        let by_torque = spec.motor_torque / spec.wheel_radius;
        let by_power = spec.motor_power / rim_speed.abs().max(LEAST_RIM_SPEED);
        let strongest = by_torque.min(by_power);
        let needed = (wanted - rim_speed) * MOTOR_RESPONSE * spec.wheel_mass / TICK + traction;
        needed.clamp(-strongest, strongest)
    }
}
