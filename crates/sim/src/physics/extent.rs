//! How far some points of a vehicle can be from its centre of mass, which moves among them.

use crate::State;
use glam::DVec3;

/// A ball that holds the points.
pub(crate) struct Extent {
    centre: DVec3,
    radius: f64,
}

impl Extent {
    /// The smallest ball about `centre`.
    pub fn of(points: impl Iterator<Item = DVec3>, centre: DVec3) -> Self {
        Self::by(points, centre, DVec3::length)
    }

    /// The same, with a function that measures `length`.
    pub fn by(
        points: impl Iterator<Item = DVec3>,
        centre: DVec3,
        length: fn(DVec3) -> f64,
    ) -> Self {
        let distances = points.map(|point| length(point - centre));
        Self {
            centre,
            radius: distances.fold(0.0, f64::max),
        }
    }

    /// No point is more than this many metres from the centre of mass.
    #[inline]
    pub fn reach(&self, state: &State) -> f64 {
        self.radius + self.centre.distance(state.parts.centre_of_mass)
    }
}
