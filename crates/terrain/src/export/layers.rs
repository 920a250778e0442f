//! What an exported sample can hold, and the measure of hazard, which fits a plane under a lander.

use crate::math::extremes;
use crate::{Error, Result, refuse};

/// Apollo's limits on the ground under a lander (NASA TN D-6850): the effective slope in degrees.
pub const MAX_SLOPE: f64 = 12.0;
/// The relief within the footprint, in metres.
pub const MAX_RELIEF: f64 = 0.61;
/// Out to the edge of an Apollo footpad.
const FOOTPRINT_RADIUS: f64 = 4.7;

/// What an export holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Layer {
    /// Metres above the sphere.
    Height,
    /// The unit normal's east, north and up.
    Normal,
    /// Normal albedo.
    Albedo,
    /// Steepest slope in degrees.
    Slope,
    /// The cosine of the light's incidence, 0 to 1.
    Hillshade,
    /// See [`hazard`].
    Hazard,
    /// A catalogue of craters.
    Craters,
    /// A catalogue of rocks.
    Rocks,
}

impl std::str::FromStr for Layer {
    type Err = Error;

    /// Reads a layer's name in any letter case.
    fn from_str(name: &str) -> Result<Self> {
        match Self::ALL
            .into_iter()
            .find(|layer| layer.to_string().eq_ignore_ascii_case(name.trim()))
        {
            Some(layer) => Ok(layer),
            None => {
                let names = Self::ALL.map(|layer| layer.to_string());
                refuse!(
                    "there is no layer `{name}`; use one of: {}",
                    names.join(", ")
                )
            }
        }
    }
}

impl std::fmt::Display for Layer {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Layer {
    const ALL: [Self; 8] = [
        Self::Height,
        Self::Normal,
        Self::Albedo,
        Self::Slope,
        Self::Hillshade,
        Self::Hazard,
        Self::Craters,
        Self::Rocks,
    ];

    /// Values to a sample.
    pub fn channels(self) -> usize {
        if self == Self::Normal { 3 } else { 1 }
    }

    pub(super) fn is_catalogue(self) -> bool {
        matches!(self, Self::Craters | Self::Rocks)
    }

    /// What the ends of an integer format stand for, unless that depends on the ground.
    pub(super) fn fixed_range(self) -> Option<[f64; 2]> {
        match self {
            Self::Normal => Some([-1.0, 1.0]),
            Self::Albedo => Some([0.0, 0.5]),
            Self::Slope => Some([0.0, 90.0]),
            Self::Hillshade => Some([0.0, 1.0]),
            Self::Hazard => Some([0.0, 2.0]),
            _ => None,
        }
    }
}

/// How unsafe the ground is for an Apollo-class lander centred on one sample: the larger of its
/// slope over [`MAX_SLOPE`] and its relief about the best plane over [`MAX_RELIEF`]. Below 1 is
/// safe. `height` is asked for samples by their offset from that one.
pub fn hazard(spacing: f64, height: impl Fn(isize, isize) -> f64) -> f64 {
    let reach = footprint(spacing) as isize;
    let radius = (FOOTPRINT_RADIUS / spacing).max(1.0);
    let under = || {
        let square = (-reach..=reach).flat_map(|j| (-reach..=reach).map(move |i| (i, j)));
        square.filter(|(i, j)| ((i * i + j * j) as f64) <= radius * radius)
    };

    // The footprint is symmetric, so each slope of the best plane is a separate least-squares fit.
    let mut east_moment = 0.0;
    let mut south_moment = 0.0;
    let mut spread = 0.0;
    for (i, j) in under() {
        let here = height(i, j);
        east_moment += i as f64 * here;
        south_moment += j as f64 * here;
        spread += (i * i) as f64;
    }
    let east = east_moment / spread;
    let south = south_moment / spread;
    let slope = libm::atan((east * east + south * south).sqrt() / spacing).to_degrees();

    let (low, high) =
        extremes(under().map(|(i, j)| height(i, j) - east * i as f64 - south * j as f64));
    // On a grid coarser than the footprint, only a footprint's share of the relief lies under it.
    let relief = (high - low) * (FOOTPRINT_RADIUS / spacing).min(1.0);
    (slope / MAX_SLOPE).max(relief / MAX_RELIEF)
}

/// How many samples [`hazard`] looks at on each side.
pub(super) fn footprint(spacing: f64) -> usize {
    ((FOOTPRINT_RADIUS / spacing) as usize).max(1)
}
