//! Thrusters that are not placed one by one, and are taken to fire in perfect pairs. They turn
//! the vehicle and do not push it.

use glam::DVec3;
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};

/// A set of thrusters that gives pure torque about each axis, in pulses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct IdealThrusters {
    /// Of each, in newtons.
    pub thrust: f64,
    /// How many fire together to turn the vehicle about one axis.
    pub per_axis: u32,
    /// Their distance from x, y and z, in metres.
    pub arms: DVec3,
    /// In m/s.
    pub exhaust_speed: f64,
    /// In seconds.
    pub minimum_pulse: f64,
    /// The names of the tanks that they draw on. With none, they draw on all.
    #[serde(default)]
    pub tanks: Vec<String>,
}

impl IdealThrusters {
    pub(crate) const LIMITS: &[Limit] = &[
        limit("thrust", 0.1, 1e5),
        limit("per_axis", 1.0, 16.0),
        limit("arms", 0.05, 20.0),
        limit("exhaust_speed", 1.0, 1e9),
        limit("minimum_pulse", 0.001, 0.2),
    ];

    /// Their full torque about each axis.
    #[inline]
    pub(crate) fn authority(&self) -> DVec3 {
        self.arms * self.thrust * f64::from(self.per_axis)
    }

    /// Kilograms a second, while the given shares of each axis's thrusters fire.
    #[inline]
    pub(crate) fn flow(&self, firing: DVec3) -> f64 {
        let thrust = firing.element_sum() * f64::from(self.per_axis) * self.thrust;
        thrust / self.exhaust_speed
    }
}
