//! Volume, quality and keys.

use super::actions::Action;
use super::input::Rebinding;
use super::ui::Layer;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{button, caption, choice, dim, main_button, noted, panel};
use crate::moon::quality::Quality;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2};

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
        return Ok(());
    }
    let settings = &mut settings.value;
    panel(
        contexts.ctx_mut()?,
        "settings",
        Align2::CENTER_CENTER,
        [0.0; 2],
        420.0,
        |ui| {
            ui.heading("Settings");
            ui.add(egui::Slider::new(&mut settings.volume, 0.0..=1.0).text("volume"));
            ui.horizontal(|ui| {
                for level in [Quality::Low, Quality::Medium, Quality::High] {
                    if choice(ui, &mut quality.clone(), level, &format!("{level:?}")) {
                        (*quality, settings.quality) = (level, Some(level));
                    }
                }
                ui.label("quality");
            });
            caption(ui, "Keys: click one, then press its replacement");
            egui::Grid::new("bindings")
                .spacing([10.0, 3.0])
                .show(ui, |ui| {
                    for (index, action) in Action::all().enumerate() {
                        ui.label(dim(action.binding().label));
                        let text = if rebinding.0 == Some(action) {
                            "press a key".into()
                        } else {
                            settings.label(action)
                        };
                        if noted(
                            action.binding().label,
                            ui.add(egui::Button::new(text).min_size([84.0, 0.0].into())),
                        )
                        .clicked()
                        {
                            rebinding.0 = Some(action);
                        }
                        if index % 2 == 1 {
                            ui.end_row();
                        }
                    }
                });
            ui.label(
                dim("Gamepad: left stick leans, triggers set the sink, bumpers turn, A hovers.")
                    .size(12.5),
            );
            ui.horizontal(|ui| {
                panels.settings = !main_button(ui, "Done");
                if button(ui, "Usual keys") {
                    settings.keys.clear();
                }
            });
        },
    );
    Ok(())
}
