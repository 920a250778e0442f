//! The cameras: a rig that follows a vehicle, and a free camera. None of them goes underground.
//!
//! Each writes the main camera's `Viewpoint`, from which the picture is drawn.

mod follow;
mod free;
mod journey;
mod lens;
mod limits;
mod rig;

pub use free::FreeCamera;
pub use lens::lens_slider;
pub use limits::STANDING_HEIGHT;
pub use rig::{Mode, Rig};

use super::screen::Screen;
use crate::step::Step;
use bevy::prelude::*;
use follow::follow;

pub fn plugin(app: &mut App) {
    let with_vehicle = in_state(Screen::Flight).or_else(in_state(Screen::Replay));
    app.init_resource::<Rig>()
        .init_resource::<FreeCamera>()
        .add_systems(Update, follow.run_if(with_vehicle).in_set(Step::Look))
        .add_systems(
            Update,
            follow::leave_seat.after(Step::Input).before(Step::Look),
        );
}
