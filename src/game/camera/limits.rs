//! What the cameras keep to.

// In metres above the ground.
pub const LOWEST: f64 = 0.5;
pub const STANDING_HEIGHT: f64 = 1.7;
pub const HIGHEST: f64 = 8e6;

/// The narrowest and the widest field of view of the zoom lens, in radians.
pub const FIELDS_OF_VIEW: [f64; 2] = [1_f64.to_radians(), 110_f64.to_radians()];
