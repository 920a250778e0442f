//! The title menu, over the live Moon.

mod backdrop;
mod listing;
mod panel;

pub use backdrop::MENU_SUN;

use super::screen::Screen;
use super::ui::Layer;
use crate::step::Step;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub fn plugin(app: &mut App) {
    let orbit = backdrop::orbit
        .after(Step::Look)
        .before(Step::Dress)
        .run_if(in_state(Screen::Menu));
    let show = panel::show
        .in_set(Layer::Screen)
        .run_if(in_state(Screen::Menu));
    app.add_systems(OnEnter(Screen::Menu), backdrop::dress_stage)
        .add_systems(Update, orbit)
        .add_systems(EguiPrimaryContextPass, show);
}
