//! The settings panel: volume, quality and keys.

use super::actions::Action;
use super::input::Rebinding;
use super::ui::Layer;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{
    NO_INSET, button, caption, choice, dim, footnote, main_button, noted, panel,
};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Ui};
use lowgate::moon::Quality;

// The layout, in points.
const WIDTH: f32 = 420.0;
const GRID_SPACING: [f32; 2] = [10.0, 3.0];
const KEY_WIDTH: f32 = 84.0;

const BINDINGS_PER_ROW: usize = 2;
const GAMEPAD_HELP: &str =
    "Gamepad: left stick leans, triggers set the sink, bumpers turn, A hovers.";

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Layer::Settings));
}

fn show(
    mut contexts: EguiContexts,
    mut panels: ResMut<Panels>,
    mut settings: ResMut<Stored<Settings>>,
    mut quality: ResMut<Quality>,
    mut rebinding: ResMut<Rebinding>,
) -> Result {
    if !panels.settings {
        rebinding.0 = None;
        return Ok(());
    }
    let settings = &mut settings.value;
    let ctx = contexts.ctx_mut()?;
    let middle = Align2::CENTER_CENTER;
    panel(ctx, "settings", middle, NO_INSET, WIDTH, |ui| {
        ui.heading("Settings");
        ui.add(egui::Slider::new(&mut settings.volume, 0.0..=1.0).text("volume"));
        // The scene is set up again whenever `quality` is written, so only a click may write it.
        if let Some(level) = quality_choices(ui, *quality) {
            *quality = level;
            settings.quality = Some(level);
        }
        bindings(ui, settings, &mut rebinding);
        footnote(ui, GAMEPAD_HELP);
        ui.horizontal(|ui| {
            if main_button(ui, "Done") {
                panels.settings = false;
            }
            if button(ui, "Usual keys") {
                settings.keys.clear();
            }
        });
    });
    Ok(())
}

/// The level that was clicked, if any.
fn quality_choices(ui: &mut Ui, mut current: Quality) -> Option<Quality> {
    let mut clicked = None;
    ui.horizontal(|ui| {
        for level in [Quality::Low, Quality::Medium, Quality::High] {
            if choice(ui, &mut current, level, &format!("{level:?}")) {
                clicked = Some(level);
            }
        }
        ui.label("quality");
    });
    clicked
}

fn bindings(ui: &mut Ui, settings: &Settings, rebinding: &mut Rebinding) {
    caption(ui, "Keys: click one, then press its replacement");
    let grid = egui::Grid::new("bindings").spacing(GRID_SPACING);
    grid.show(ui, |ui| {
        for (index, action) in Action::all().enumerate() {
            binding(ui, action, settings, rebinding);
            if (index + 1).is_multiple_of(BINDINGS_PER_ROW) {
                ui.end_row();
            }
        }
    });
}

fn binding(ui: &mut Ui, action: Action, settings: &Settings, rebinding: &mut Rebinding) {
    let name = action.binding().label;
    ui.label(dim(name));
    let text = if rebinding.0 == Some(action) {
        "press a key".into()
    } else {
        settings.label(action)
    };
    let key = egui::Button::new(text).min_size(egui::vec2(KEY_WIDTH, 0.0));
    if noted(name, ui.add(key)).clicked() {
        rebinding.0 = Some(action);
    }
}
