//! Wandering with the free camera, and reading the ground under the cursor.
//!
//! `probe` reads the ground and acts on clicks, and `lab` edits the world. Both leave slow work to
//! background jobs, so that the camera never waits.

mod clock_panel;
mod destination;
mod drops;
mod lab;
mod lab_geology;
mod lab_history;
mod lab_panel;
mod lab_settings;
mod lab_tooltips;
mod labels;
mod markers;
mod panel;
mod probe;
mod readouts;
mod shot_command;
mod travel;

pub use lab::Lab;
pub use labels::Labels;

use super::camera::FreeCamera;
use super::input::Intent;
use super::screen::Screen;
use super::ui::{Layer, shows_panels};
use crate::main_camera::OfMainCamera;
use crate::step::Step;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use lowgate::moon::{Ground, Viewpoint};
use probe::Explorer;

pub fn plugin(app: &mut App) {
    let update = (wander, probe::update, lab::update)
        .chain()
        .in_set(Step::Look)
        .run_if(in_state(Screen::Explore));
    let panels = (labels::show, markers::show, panel::show, lab_panel::show)
        .chain()
        .run_if(in_state(Screen::Explore))
        .run_if(shows_panels);
    app.init_resource::<Explorer>()
        .init_resource::<Lab>()
        .init_resource::<Labels>()
        .add_systems(OnEnter(Screen::Explore), lab::open)
        .add_systems(PreUpdate, drops::accept)
        .add_systems(Update, update)
        .add_systems(EguiPrimaryContextPass, panels.in_set(Layer::Screen));
}

fn wander(
    mut camera: ResMut<FreeCamera>,
    ground: Res<Ground>,
    mut viewpoint: OfMainCamera<&mut Viewpoint>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
    mut screen: ResMut<NextState<Screen>>,
) {
    camera.fly(&intent, &ground, &mut viewpoint, time.delta_secs_f64());
    if intent.escape {
        screen.set(Screen::Menu);
    }
}
