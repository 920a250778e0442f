//! Turns keys, mouse and gamepad into one intent, which is all that the rest of the game reads.
//!
//! `buttons` writes the intent afresh in each frame, and `pointer` adds the mouse to it.

mod buttons;
mod intent;
mod pointer;

pub use buttons::Rebinding;
pub use intent::Intent;

use crate::step::Step;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    let read = (buttons::read, pointer::read);
    app.init_resource::<Intent>()
        .init_resource::<Rebinding>()
        .add_systems(Update, read.chain().in_set(Step::Input));
}
