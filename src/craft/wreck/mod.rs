//! What a crash looks like: a flash, shreds of foil, and heavy fragments that tumble over the ground.
//!
//! All of it is drawn from the crash and the time since, so that a replay can be paused and
//! scrubbed. None of it acts on the simulation.

mod crash;
mod flash;
mod fragments;
mod shreds;

#[cfg(test)]
pub use fragments::Fragment;

use crate::step::Step;
use bevy::prelude::*;
use crash::Wreck;

pub fn plugin(app: &mut App) {
    let update = (
        crash::notice,
        flash::update,
        shreds::update,
        fragments::throw,
        fragments::catch_up,
    );
    app.init_resource::<Wreck>()
        .add_plugins(fragments::plugin)
        .add_systems(Startup, (flash::spawn, shreds::spawn))
        .add_systems(Update, update.chain().after(Step::Look).before(Step::Dress));
}
