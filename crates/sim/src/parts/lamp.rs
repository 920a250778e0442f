//! A lamp, which lights the ground in the game and acts on nothing.

use super::objection::{Objection, check_direction};
use glam::DVec3;
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};

/// A lamp.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lamp {
    /// What other entries of a file call it.
    #[serde(default)]
    pub name: String,
    /// Where it is fixed.
    pub place: DVec3,
    /// The way that it shines, as a vector of any length.
    pub direction: DVec3,
}

impl Lamp {
    /// The most lamps that a vehicle may have.
    pub const MOST: usize = 4;

    pub(crate) const LIMITS: &[Limit] = &[
        limit("place", -20.0, 20.0),
        limit("direction", -1000.0, 1000.0),
    ];

    pub(crate) fn check(&self) -> Result<(), Objection> {
        check_direction(self.direction)
    }
}
