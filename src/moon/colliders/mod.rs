//! Ground for bevy_rapier3d's bodies to land on.
//!
//! Rapier works in f32, so its world is a [`frame`] fixed at one place on the Moon. Before each
//! step, [`patches`] of ground are laid around every marked [`body`] and taken up behind it, and
//! [`gravity`] is turned towards the Moon's centre. What is drawn [`follows`] the bodies.

mod body;
mod follows;
mod frame;
mod gravity;
mod patches;
mod shapes;

pub use body::MoonBody;
pub use follows::Follows;
pub use frame::PhysicsFrame;

use super::ground::Ground;
use super::schedule::{self, MoonUpdate, Phase, require};
use bevy::ecs::schedule::{InternedScheduleLabel, ScheduleLabel};
use bevy::prelude::*;
use bevy_rapier3d::prelude::PhysicsSet;

/// Keeps heightfields and rocks under each [`MoonBody`], and gives Rapier the Moon's gravity.
///
/// The app adds `RapierPhysicsPlugin` and inserts a [`PhysicsFrame`]; until then this does nothing.
/// It needs no camera and no renderer.
#[derive(Clone, Debug)]
pub struct MoonCollidersPlugin {
    schedule: InternedScheduleLabel,
}

impl MoonCollidersPlugin {
    /// For an app that runs Rapier in `schedule`, and not in `PostUpdate`.
    pub fn in_schedule(schedule: impl ScheduleLabel) -> Self {
        let schedule = schedule.intern();
        Self { schedule }
    }
}

impl Default for MoonCollidersPlugin {
    fn default() -> Self {
        Self::in_schedule(PostUpdate)
    }
}

impl Plugin for MoonCollidersPlugin {
    fn build(&self, app: &mut App) {
        require(app, schedule::plugin);
        let each_step = (patches::lay, gravity::aim).before(PhysicsSet::SyncBackend);
        // The ground is also kept while Rapier is not stepped, so that it can be looked at.
        let each_frame = (patches::lay, follows::place).in_set(Phase::Choose);
        app.init_resource::<Ground>()
            .init_resource::<patches::Laid>()
            .add_systems(self.schedule, each_step)
            .add_systems(MoonUpdate, each_frame);
    }
}
