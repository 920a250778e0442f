//! Where a vehicle carries a sensor. What the sensor does is in the file of its kind.

use super::objection::{Objection, check_direction};
use crate::State;
use glam::{DQuat, DVec3};
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};

/// A sensor that a vehicle carries.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SensorMount {
    /// The name under which its readings come. Without one, that is its kind.
    #[serde(default)]
    pub name: String,
    /// Such as `lidar` or `sun`.
    pub kind: String,
    /// Without one, it is at the centre of mass.
    pub place: Option<DVec3>,
    /// The way that its own x axis points, as a vector of any length. Without one, that is forward.
    pub direction: Option<DVec3>,
}

impl SensorMount {
    pub(crate) const LIMITS: &[Limit] = &[
        limit("place", -20.0, 20.0),
        limit("direction", -1000.0, 1000.0),
    ];

    /// At the centre of mass, along the body's axes.
    pub(crate) fn central(kind: &str) -> Self {
        Self {
            name: String::new(),
            kind: kind.into(),
            place: None,
            direction: None,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Objection> {
        self.direction.map_or(Ok(()), check_direction)
    }

    /// The name under which its readings come.
    pub fn label(&self) -> &str {
        if self.name.is_empty() {
            &self.kind
        } else {
            &self.name
        }
    }

    /// Turns vectors of its own frame into the body's. Its y axis stays level.
    pub fn orientation(&self) -> DQuat {
        let Some(direction) = self.direction else {
            return DQuat::IDENTITY;
        };
        let to_the_left = direction.y.atan2(direction.x);
        let upwards = direction.z.atan2(direction.truncate().length());
        DQuat::from_rotation_z(to_the_left) * DQuat::from_rotation_y(-upwards)
    }

    /// From the centre of mass to it, in the target frame.
    pub(crate) fn arm(&self, state: &State) -> DVec3 {
        self.place.map_or(DVec3::ZERO, |place| state.arm_to(place))
    }

    /// Turns vectors of its own frame into the target frame.
    pub(crate) fn attitude(&self, state: &State) -> DQuat {
        state.attitude * self.orientation()
    }
}
