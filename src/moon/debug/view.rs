//! The choices of how a picture is shaded: as it would look, or as a map of some quantity.

use bevy::prelude::*;

/// The camera's height is about this many contour intervals.
const CONTOURS_PER_HEIGHT: f64 = 150.0;
/// The limits of the contour interval, in metres.
const FINEST_CONTOURS: f64 = 0.05;
const COARSEST_CONTOURS: f64 = 500.0;
/// Keeps rounding from ruling out an interval that fits exactly.
const CONTOUR_TOLERANCE: f64 = 1.001;

/// What one camera shows of the ground.
// The variants are in the order of the shaders' `VIEW_` constants.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DebugView {
    /// As it would look.
    #[default]
    Shaded,
    /// Red, green and blue are the normal's east, north and up.
    Normals,
    /// The edges of the tiles' triangles on plain grey relief, and the tiles' borders in orange.
    /// Where edges are too close to tell apart, only some are drawn.
    Wireframe,
    /// A colour for each level of detail, and the tiles' borders.
    Lod,
    /// Blue is level, yellow is 20° and red is 30° or more.
    Slope,
    /// Lines of equal height, [`Self::contour_interval`] apart.
    Contours,
    /// Blue where a lander could stand, yellow where it is marginal, and red where it could not.
    Hazard,
    /// The wireframe, over the ground as it would look.
    ShadedWireframe,
}

impl DebugView {
    /// Every view.
    pub const ALL: &[Self] = &[
        Self::Shaded,
        Self::Normals,
        Self::Wireframe,
        Self::Lod,
        Self::Slope,
        Self::Contours,
        Self::Hazard,
        Self::ShadedWireframe,
    ];

    /// The metres between contours for a camera that is `height` metres above the ground. It is 1,
    /// 2 or 5 times a power of ten.
    pub fn contour_interval(height: f64) -> f64 {
        let ideal = (height / CONTOURS_PER_HEIGHT).clamp(FINEST_CONTOURS, COARSEST_CONTOURS);
        let decade = 10_f64.powf(ideal.log10().floor());
        [5.0, 2.0, 1.0]
            .into_iter()
            .map(|step| step * decade)
            .find(|&interval| interval <= CONTOUR_TOLERANCE * ideal)
            .unwrap_or(decade)
    }
}
