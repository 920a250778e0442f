//! The cameras: a rig that follows a vehicle, and a free camera. None of them goes underground.
//!
//! Each writes the one `Viewpoint`, from which the picture is drawn.

mod follow;
mod free;
mod journey;
mod limits;
mod rig;

pub use free::FreeCamera;
pub use limits::STANDING_HEIGHT;
pub use rig::{Mode, Rig};

use super::screen::Screen;
use crate::moon::stage::{Step, Viewpoint};
use bevy::prelude::*;
use follow::follow;

pub fn plugin(app: &mut App) {
    let with_vehicle = in_state(Screen::Flight).or_else(in_state(Screen::Replay));
    let update = (fit_window, follow.run_if(with_vehicle));
    app.init_resource::<Rig>()
        .init_resource::<FreeCamera>()
        .add_systems(Update, update.chain().in_set(Step::Look));
}

pub fn fit_window(window: Single<&Window>, mut viewpoint: ResMut<Viewpoint>) {
    let width = window.width().max(1.0);
    let height = window.height().max(1.0);
    viewpoint.aspect = f64::from(width / height);
}
