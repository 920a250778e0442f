//! The boxes that a vehicle's hull is made of.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// A box of the hull, in the body frame about the centre of mass.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// Its middle.
    pub centre: DVec3,
    /// Its full length, width and height.
    pub size: DVec3,
}
