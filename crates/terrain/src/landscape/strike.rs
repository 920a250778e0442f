//! Where and when an impact struck, and how far its crater has decayed since. Lengths are in metres.

use crate::craters::chronology;
use crate::cube::Cap;
use crate::math::{Ramp, lerp, ramp};
use crate::random::Random;
use glam::DVec3;
use libm::pow;

/// Ground of this age, in billions of years, has taken enough impacts to ruin a crater.
const RUINOUS_AGE: f64 = 4.1;
/// Degradation goes as this power of the number of later impacts.
const DEGRADATION_POWER: f64 = 0.339;

/// A ruined crater has lost this share of its depth.
const INFILL: BySize = BySize {
    small: 0.81,
    large: 0.484,
};
/// Craters go from small to large over these diameters.
const LARGE: Ramp = ramp(6e3, 28.4e3);
/// A crater that is older than the lava is faint if it is narrower than this, or more degraded.
pub(super) const FAINT_BELOW: f64 = 16_384.0;
const FAINT_DEGRADATION: f64 = 0.7;
/// Anything wider is a basin.
pub(super) const LARGEST_CRATER: f64 = 300e3;

/// How far a crater of this age has decayed: 0 when it is new, and 1 when it is ruined. `wear`
/// multiplies the rate.
pub(super) fn degradation(age: f64, wear: f64) -> f64 {
    let battering = wear * chronology(age) / chronology(RUINOUS_AGE);
    pow(battering.min(1.0), DEGRADATION_POWER)
}

/// An impact's place, size and age. Its shape is worked out only if it is to be drawn.
#[derive(Clone, Copy)]
pub(crate) struct Strike {
    pub centre: DVec3,
    pub diameter: f64,
    /// In billions of years.
    pub age: f64,
    pub degradation: f64,
    /// Whether lava may have buried it.
    pub is_beneath_lava: bool,
    pub random: Random,
}

/// The uses of a strike's random numbers. Each has a stream of its own.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Proportions,
    Outline,
    Sculpture,
    Secondaries,
    Halo,
    Nimbus,
    Rays,
    Elongation,
    Filaments,
}

/// A figure that depends on a crater's size.
pub(super) struct BySize {
    pub small: f64,
    pub large: f64,
}

/// A figure that depends on how far a crater has decayed.
pub(super) struct ByRuin {
    pub fresh: f64,
    pub ruined: f64,
}

impl BySize {
    pub fn at(&self, diameter: f64) -> f64 {
        lerp(self.small, self.large, LARGE.at(diameter))
    }
}

impl ByRuin {
    pub fn at(&self, degradation: f64) -> f64 {
        lerp(self.fresh, self.ruined, degradation)
    }
}

impl Strike {
    pub fn radius(&self) -> f64 {
        0.5 * self.diameter
    }

    /// The ground within this many radii of the centre.
    pub fn within(&self, radii: f64) -> Cap {
        Cap {
            centre: self.centre,
            radius: radii * self.radius(),
        }
    }

    /// The share of its fresh depth that the crater still has.
    pub fn depth_left(&self) -> f64 {
        1.0 - self.degradation * INFILL.at(self.diameter)
    }

    /// Whether it is too slight to show through lava, so that it need not be drawn there.
    pub fn is_faint(&self) -> bool {
        let is_worn_away = self.degradation > FAINT_DEGRADATION && self.diameter <= LARGEST_CRATER;
        self.is_beneath_lava && (self.diameter < FAINT_BELOW || is_worn_away)
    }

    /// The impacts that it has taken since, as a share of those that ruin a crater.
    pub fn battering(&self) -> f64 {
        pow(self.degradation, 1.0 / DEGRADATION_POWER)
    }

    pub(super) fn stream(&self, stream: Stream) -> Random {
        self.random.fork(stream as u64)
    }
}
