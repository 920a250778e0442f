//! Draws the Moon: its tiles and rocks, its light and its sky.

pub mod jobs;
pub mod picking;
pub mod quality;
pub mod shading;
pub mod stage;
pub mod streaming;

use bevy::prelude::*;
use jobs::Failures;

pub fn plugin(app: &mut App) {
    app.init_resource::<Failures>().add_plugins((
        stage::plugin,
        shading::plugin,
        streaming::plugin,
    ));
}
