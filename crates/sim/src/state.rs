//! What a controller asks for, and what is true of the vehicle.

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

/// The hash of no states, which is the 64-bit FNV offset basis.
pub(crate) const EMPTY_HASH: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;
/// Multiplying carries a change only upwards, so the hash is rotated to bring high bits down.
const HASH_ROTATION: u32 = 29;

/// What a vehicle is asked to do for one step. Values are clamped to their ranges, and a vehicle
/// ignores those that it has no actuator for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Command {
    /// Share of the engine's rated thrust, 0 to 1. The engine takes the nearest setting it has.
    pub throttle: f64,
    /// Share of the thrusters' torque about the body's x, y and z, each −1 to 1.
    pub torque: DVec3,
    /// Share of a rover's top speed, −1 to 1; 0 coasts.
    pub drive: f64,
    /// −1 is full right and 1 full left.
    pub steer: f64,
    /// Share of the brakes' torque, 0 to 1.
    pub brake: f64,
    /// Triggers the imaging sensors that work on demand.
    pub scan: bool,
}

impl Command {
    /// For a lander.
    pub fn fly(throttle: f64, torque: DVec3) -> Self {
        Self {
            throttle,
            torque,
            ..Self::default()
        }
    }

    /// For a rover.
    pub fn drive(drive: f64, steer: f64, brake: f64) -> Self {
        Self {
            drive,
            steer,
            brake,
            ..Self::default()
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        let scalars = [self.throttle, self.drive, self.steer, self.brake];
        self.torque.is_finite() && scalars.into_iter().all(f64::is_finite)
    }
}

/// The true state of a vehicle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct State {
    /// Physics ticks since the start.
    pub tick: u64,
    /// The position of the centre of mass, in metres.
    pub position: DVec3,
    /// In m/s.
    pub velocity: DVec3,
    /// Turns body vectors into the target frame.
    pub attitude: DQuat,
    /// Angular velocity in the body frame, in rad/s.
    pub rate: DVec3,
    /// The height of the footpads or wheels above the ground beneath, were the vehicle upright.
    pub altitude: f64,
    /// In kg, propellant included.
    pub mass: f64,
    /// Usable kg left.
    pub propellant: f64,
    /// Share of rated thrust being delivered.
    pub throttle: f64,
    /// Share of the thrusters' torque being delivered.
    pub thrusters: DVec3,
    /// Which footpads or wheels touch.
    pub contacts: [bool; 4],
    /// Whether a lander's contact probe touches.
    pub probe: bool,
    /// Metres by which each leg is crushed or each spring compressed.
    pub stroke: [f64; 4],
    /// Speed of each wheel's rim, in m/s.
    pub wheel_speeds: [f64; 4],
    /// The front wheels' angle to the left, in radians.
    pub steering: f64,
}

impl State {
    /// Seconds since the start.
    pub fn time(&self) -> f64 {
        self.tick as f64 * crate::TICK
    }

    /// Folds this state into a running FNV-style hash.
    pub(crate) fn fold_into(&self, hash: u64) -> u64 {
        let vectors = [self.position, self.velocity, self.rate].map(|vector| vector.to_array());
        let fours = [self.attitude.to_array(), self.stroke, self.wheel_speeds];
        let rest = [self.mass, self.throttle, self.steering];
        let values = vectors
            .as_flattened()
            .iter()
            .chain(fours.as_flattened())
            .chain(&rest);
        values.fold(hash, |hash, value| {
            (hash ^ value.to_bits())
                .wrapping_mul(FNV_PRIME)
                .rotate_left(HASH_ROTATION)
        })
    }
}
