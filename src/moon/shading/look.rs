//! The choices of how the picture is shaded: as it would look, or as a map of some quantity.

use bevy::prelude::*;

/// In the order of the shader's `VIEW_` constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum View {
    #[default]
    Shaded,
    Normals,
    Wireframe,
    Lod,
    Slope,
    Contours,
    Hazard,
}

#[derive(Resource, Default)]
pub struct Look {
    pub view: View,
    /// With this, a pixel is that many times I/F, with no tone curve.
    pub fixed_exposure: Option<f64>,
    /// Stops the shaders' clock, so that a picture is the same each time.
    pub stopped_at: Option<f32>,
    pub colliders: bool,
    /// Metres between contours; it follows the camera's height.
    pub contour_interval: f64,
}
