//! What a controller asks of a vehicle.

use crate::each::{Each, MOST_ENGINES, MOST_THRUSTERS, MOST_WHEELS};
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

/// What a vehicle is asked to do for one step. Values are clamped to their ranges.
///
/// `throttle`, `torque`, `drive` and `steer` say what is wanted of the whole vehicle, and its
/// allocator shares that out. A vehicle passes over those that it has no actuator for.
///
/// The lists name each actuator instead. A list is either empty or has one value for every part
/// of its kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Command {
    /// Share of the engines' rated thrust, 0 to 1. Each takes the nearest setting that it has.
    pub throttle: f64,
    /// Share of the vehicle's [authority](crate::Flight::authority) about the body's x, y and z,
    /// each −1 to 1.
    pub torque: DVec3,
    /// Share of a rover's top speed, −1 to 1; 0 coasts.
    pub drive: f64,
    /// −1 is full right and 1 full left.
    pub steer: f64,
    /// Share of the brakes' torque, 0 to 1.
    pub brake: f64,
    /// Triggers the sensors that work on demand.
    pub scan: bool,
    /// Each engine's share of its rated thrust, 0 to 1.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub engines: Each<f64, MOST_ENGINES>,
    /// How far each engine's thrust is to be turned about x and y, in radians.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub gimbals: Each<DVec2, MOST_ENGINES>,
    /// The share of the time for which each thruster fires, 0 to 1.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub thrusters: Each<f64, MOST_THRUSTERS>,
    /// Each wheel's share of its top speed, −1 to 1. At 0 its motor holds it still.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub wheels: Each<f64, MOST_WHEELS>,
    /// Each wheel's angle to the left, in radians.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub steering: Each<f64, MOST_WHEELS>,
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
        let lists: [&[f64]; 5] = [
            &scalars,
            &self.engines,
            &self.thrusters,
            &self.wheels,
            &self.steering,
        ];
        self.torque.is_finite()
            && lists.into_iter().flatten().all(|value| value.is_finite())
            && self.gimbals.iter().all(|angles| angles.is_finite())
    }

    /// Whether it names any engine, gimbal or thruster.
    pub(crate) fn names_propulsion(&self) -> bool {
        !(self.engines.is_empty() && self.gimbals.is_empty() && self.thrusters.is_empty())
    }

    pub(crate) fn names_actuators(&self) -> bool {
        self.names_propulsion() || !self.wheels.is_empty() || !self.steering.is_empty()
    }
}
