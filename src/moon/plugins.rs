//! The group of all the Moon's plugins.

use super::colliders::MoonCollidersPlugin;
use super::debug::MoonDebugViewsPlugin;
use super::shading::MoonShadingPlugin;
use super::streaming::MoonStreamingPlugin;
use bevy::app::{PluginGroup, PluginGroupBuilder};

/// All of the Moon. Add it after Bevy's own plugins.
///
/// It holds [`MoonShadingPlugin`], [`MoonStreamingPlugin`], [`MoonDebugViewsPlugin`] and
/// [`MoonCollidersPlugin`]. They can also be added singly and in any order, as each brings along
/// what it needs.
#[derive(Clone, Copy, Debug, Default)]
pub struct MoonPlugins;

impl PluginGroup for MoonPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>()
            .add(MoonShadingPlugin)
            .add(MoonStreamingPlugin)
            .add(MoonDebugViewsPlugin)
            .add(MoonCollidersPlugin::default())
    }
}
