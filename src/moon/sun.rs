//! Where the light comes from.

use bevy::math::DVec3;
use bevy::prelude::*;

/// The Moon-fixed unit vector to the sun. `Site::toward` gives one from a bearing and a height.
///
/// The ground's shadows are built into its tiles, so they follow a change within a few seconds. It
/// may move in every frame: shadows then change their length smoothly, and their bearing in steps.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Sun(pub DVec3);

impl Default for Sun {
    /// Morning on the near side.
    fn default() -> Self {
        Self(DVec3::new(0.28, 0.96, 0.0))
    }
}

/// Scales a direction of any length to a unit vector, and replaces one that is no direction.
pub fn normalise(mut sun: ResMut<Sun>) {
    if !sun.0.is_normalized() {
        sun.0 = sun.0.normalize_or(Sun::default().0);
    }
}
