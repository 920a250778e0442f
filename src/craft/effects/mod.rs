//! The engines' glow, the thrusters' puffs, the dust that engines raise and the soil that wheels throw.

mod dust;
mod flames;
mod plumes;
mod spray;

use crate::step::Step;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    let update = (plumes::update, dust::update, spray::update);
    app.add_systems(Startup, (plumes::spawn, spray::spawn))
        .add_systems(Update, update.in_set(Step::Dress));
}
