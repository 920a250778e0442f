//! Draws the vehicle that is [`Shown`]: its model, its lamp, its plumes, its tracks and its wreck.
//!
//! Models are built in code from a few solids. A file of version 2 is drawn part by part, as an
//! [`assembly`]. One of version 1 says too little for that, and gets the stock [`lander`] or
//! [`rover`]. Everything here follows a [`Pose`], so a live flight and a replay are drawn alike.

mod assembly;
mod builder;
mod colliders;
mod effects;
mod lander;
mod lighting;
mod models;
mod part;
mod pose;
mod rover;
mod thrusters;
mod tracks;
mod wheels;
mod wreck;

pub use colliders::ShowColliders;
pub use lighting::Lamp;
pub use models::Parked;
pub use pose::{Pose, Shown};
#[cfg(test)]
pub use wreck::Fragment;

use crate::step::Step;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    let update = (
        models::respawn_changed,
        models::place,
        lighting::update,
        effects::update,
        tracks::update,
    );
    app.init_resource::<Shown>()
        .init_resource::<Parked>()
        .init_resource::<Lamp>()
        .init_resource::<ShowColliders>()
        .add_plugins(wreck::plugin)
        .add_systems(Startup, (effects::spawn, tracks::spawn))
        .add_systems(Update, update.chain().after(Step::Look).before(Step::Dress))
        .add_systems(Update, colliders::move_probe.in_set(Step::Dress))
        // By then the origin has moved for this frame.
        .add_systems(PostUpdate, colliders::draw);
}
