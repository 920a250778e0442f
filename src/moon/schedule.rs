//! When the Moon does its work: in a schedule of its own, once the app has moved things.

use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

/// The schedule in which the Moon's systems run, between `Update` and `PostUpdate`.
///
/// Whatever an app changes in `Update` is therefore drawn in the same frame, with no ordering.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct MoonUpdate;

/// The order within [`MoonUpdate`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// Cameras come and go, and their origins move.
    Cameras,
    /// Each plugin gives new cameras what it needs them to have.
    Equip,
    /// Tiles, rocks and views are chosen.
    Choose,
    /// Moon-fixed places become transforms and uniforms.
    Place,
}

pub fn plugin(app: &mut App) {
    let phases = (Phase::Cameras, Phase::Equip, Phase::Choose, Phase::Place);
    app.configure_sets(MoonUpdate, phases.chain());
    // These systems are short and nearly all in one chain. Handed to other threads, they would only
    // queue there behind the tile workers.
    app.edit_schedule(MoonUpdate, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_after(Update, MoonUpdate);
}

/// Adds a plugin that several others need, unless one of them has done so already.
pub fn require<P: Plugin>(app: &mut App, plugin: P) {
    if !app.is_plugin_added::<P>() {
        app.add_plugins(plugin);
    }
}
