//! What every part of the picture shares: the Moon and the sun, the viewpoint, the moving origin,
//! and the order of the steps in a frame.

mod origin;
mod scenery;
mod viewpoint;

pub use origin::{Origin, Placed, place};
pub use scenery::Stage;
pub use viewpoint::Viewpoint;

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use origin::move_origin;

/// The order of a frame.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Devices become an intent.
    Input,
    /// The simulation, or a replay, catches up with the clock.
    Simulate,
    /// The viewpoint moves.
    Look,
    /// Tiles and models are chosen and posed.
    Dress,
    /// Moon-fixed places become transforms and uniforms.
    Place,
}

pub fn plugin(app: &mut App) {
    // These systems are short and nearly all in one chain. Handed to other threads, they would only
    // queue there behind the tile workers.
    app.edit_schedule(Update, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    app.init_resource::<Origin>()
        .init_resource::<Viewpoint>()
        .configure_sets(
            Update,
            (
                Step::Input,
                Step::Simulate,
                Step::Look,
                Step::Dress,
                Step::Place,
            )
                .chain(),
        )
        .add_systems(Update, (move_origin, place).chain().in_set(Step::Place));
}
