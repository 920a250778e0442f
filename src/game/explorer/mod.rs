//! Wandering with the free camera, and reading the ground under the cursor.

mod lab;
mod lab_panel;
mod markers;
mod panel;
mod probe;
mod shot_command;
mod travel;

pub use lab::Lab;

use super::camera::fit_window;
use super::input::Intent;
use super::screen::Screen;
use super::ui::Layer;
use crate::game::camera::FreeCamera;
use crate::moon::stage::{Stage, Step, Viewpoint};
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use probe::Explorer;

pub fn plugin(app: &mut App) {
    app.init_resource::<Explorer>()
        .init_resource::<Lab>()
        .add_systems(OnEnter(Screen::Explore), lab::open)
        .add_systems(PreUpdate, lab::accept_drops)
        .add_systems(
            Update,
            (wander, probe::update, lab::update)
                .chain()
                .in_set(Step::Look)
                .after(fit_window)
                .run_if(in_state(Screen::Explore)),
        );
    let panels = (markers::show, panel::show, lab_panel::show)
        .chain()
        .run_if(in_state(Screen::Explore));
    app.add_systems(EguiPrimaryContextPass, panels.in_set(Layer::Screen));
}

fn wander(
    mut camera: ResMut<FreeCamera>,
    mut stage: ResMut<Stage>,
    mut viewpoint: ResMut<Viewpoint>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
    mut screen: ResMut<NextState<Screen>>,
) {
    camera.fly(&intent, &mut stage, &mut viewpoint, time.delta_secs_f64());
    if intent.escape {
        screen.set(Screen::Menu);
    }
}
