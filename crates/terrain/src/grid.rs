//! A rectangle of sampled ground.

use crate::photometry;

/// Samples of the ground, row by row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Grid {
    /// Samples in a row.
    pub width: usize,
    /// Metres above the sphere.
    pub height: Vec<f64>,
    /// 1 on lava plains and 0 on highlands.
    pub mare: Vec<f32>,
    /// Brightness relative to mature soil of that kind.
    pub tone: Vec<f32>,
}

impl Grid {
    /// Normal albedo of one sample.
    pub fn albedo(&self, index: usize) -> f32 {
        let soil = photometry::normal_albedo(self.mare[index].into()) as f32;
        soil * self.tone[index]
    }
}
