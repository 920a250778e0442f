//! The order of the game's work in `Update`. The Moon's own follows, in `MoonUpdate`.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Devices become an intent.
    Input,
    /// The simulation, or a replay, catches up with the clock.
    Simulate,
    /// The viewpoint moves.
    Look,
    /// What depends on the posed models follows them.
    Dress,
}

pub fn plugin(app: &mut App) {
    // These systems are short and nearly all in one chain. Handed to other threads, they would only
    // queue there behind the tile workers.
    app.edit_schedule(Update, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    let steps = (Step::Input, Step::Simulate, Step::Look, Step::Dress);
    app.configure_sets(Update, steps.chain());
}
