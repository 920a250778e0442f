//! Hands each frame's input to the camera that the player has chosen, while a vehicle is on show.

use super::free::FreeCamera;
use super::rig::{Mode, Rig};
use crate::craft::{Cockpit, Shown};
use crate::game::actions::Action;
use crate::game::input::Intent;
use crate::main_camera::OfMainCamera;
use bevy::prelude::*;
use lowgate::moon::{Ground, Viewpoint};

pub fn follow(
    mut rig: ResMut<Rig>,
    mut free: ResMut<FreeCamera>,
    ground: Res<Ground>,
    mut viewpoint: OfMainCamera<&mut Viewpoint>,
    shown: Res<Shown>,
    mut cockpit: ResMut<Cockpit>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
) {
    let Some(pose) = &shown.0 else { return };
    if intent.wants(Action::Camera) {
        rig.next_mode();
    }
    if rig.mode == Mode::Free {
        free.fly(&intent, &ground, &mut viewpoint, time.delta_secs_f64());
        return;
    }
    rig.steer(&intent, time.delta_secs());
    rig.view(pose, &ground, &mut viewpoint, time.delta_secs_f64());
    cockpit.0 = rig.seat(pose, &viewpoint);
    // The free camera keeps up, so that switching to it does not move the view.
    *free = FreeCamera::from_viewpoint(&viewpoint);
}

/// The cabin is shown only in those frames in which `follow` puts the player in it.
pub fn leave_seat(mut cockpit: ResMut<Cockpit>) {
    cockpit.0 = None;
}
