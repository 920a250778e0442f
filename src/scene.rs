//! The plugins that a window and an offscreen picture have in common.

use bevy::app::PluginGroupBuilder;
use bevy::log::LogPlugin;
use bevy::prelude::*;

pub fn base_plugins() -> PluginGroupBuilder {
    DefaultPlugins.set(LogPlugin {
        level: bevy::log::Level::ERROR,
        filter: String::new(),
        ..default()
    })
}

/// All that draws the Moon and a vehicle, with or without a window.
pub fn scene_plugin(app: &mut App) {
    app.add_plugins((crate::moon::plugin, crate::craft::plugin));
}
