//! Craters of every size and age, with no simulation.
//!
//! Diffusion is linear, so a surface aged step by step equals the sum of its craters, each diffused
//! for its own age; and a diffused crater's shape depends only on r/R and τ = κt/R². Blurring is
//! diffusion too, so the same table band-limits a crater for a coarse grid.

mod laws;
mod population;
pub(crate) mod profile;
pub(crate) mod rays;
pub(crate) mod stamp;

pub(crate) use laws::fresh_depth;
pub(crate) use population::Impacts;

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
    pub(crate) random: Random,
}

impl Crater {
    /// Rim to floor today, in metres.
    pub fn depth(&self) -> f64 {
        self.fresh_depth
            * profile::for_diameter(self.diameter).at(self.wear).relief()
            * profile::fade(self.wear)
    }

    pub(crate) fn placed(direction: DVec3, diameter: f64, depth: f64, random: Random) -> Self {
        Self {
            direction,
            diameter,
            age: 0.0,
            wear: 0.0,
            fresh_depth: depth,
            random,
        }
    }
}
