//! One crater, as queries list it.

use super::{profile, shapes};
use crate::random::Random;
use glam::DVec3;

/// One crater of a catalogue.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Crater {
    /// Unit direction of the centre.
    pub direction: DVec3,
    /// Rim to rim when fresh, in metres.
    pub diameter: f64,
    /// In billions of years.
    pub age: f64,
    /// Wear, as τ = κt/R²: 0 is fresh, and craters are gone by 0.5.
    pub wear: f64,
    /// Rim to floor before diffusion, in metres.
    pub(crate) fresh_depth: f64,
    /// Whether it wears by diffusion. If not, `fresh_depth` is its depth today.
    pub(crate) diffuses: bool,
    /// The stream from which its outline and rays are drawn.
    pub(crate) random: Random,
}

impl Crater {
    /// Rim to floor today, in metres.
    pub fn depth(&self) -> f64 {
        if !self.diffuses {
            return self.fresh_depth;
        }
        let worn = shapes::for_diameter(self.diameter).at(self.wear);
        self.fresh_depth * worn.relief() * profile::fade(self.wear)
    }

    /// A new crater that a world file places.
    pub(crate) fn placed(direction: DVec3, diameter: f64, depth: f64, random: Random) -> Self {
        Self {
            direction,
            diameter,
            age: 0.0,
            wear: 0.0,
            fresh_depth: depth,
            diffuses: true,
            random,
        }
    }
}
