//! The heights that the cameras keep to, in metres above the ground.

pub const LOWEST: f64 = 0.5;
pub const STANDING_HEIGHT: f64 = 1.7;
pub const HIGHEST: f64 = 8e6;
