//! How the stars and the Earth's continents are turned.

use bevy::math::DQuat;
use bevy::prelude::*;
use lowgate_terrain::sky::Sky;

/// Without a date, they are as they were at Apollo 11's landing.
const USUAL_DATE: &str = "1969-07-20T20:17:40Z";

/// How the stars and the Earth are turned. Make it from the [`Sky`] of a date.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Firmament {
    pub(super) stars: DQuat,
    pub(super) earth: DQuat,
}

impl From<Sky> for Firmament {
    fn from(sky: Sky) -> Self {
        Self {
            stars: sky.star_rotation,
            earth: sky.earth_rotation,
        }
    }
}

impl Default for Firmament {
    /// As at Apollo 11's landing.
    fn default() -> Self {
        Sky::at(USUAL_DATE.parse().expect("it is a date")).into()
    }
}
