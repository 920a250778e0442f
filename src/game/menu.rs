//! The title menu, over the live Moon.

use super::input::Intent;
use super::launch::Launch;
use super::screen::Screen;
use super::ui::Layer;
use crate::game::camera::FreeCamera;
use crate::game::explorer::Lab;
use crate::game::missions::{ENDLESS, MISSIONS, Start};
use crate::game::store::{Scores, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{GOLD, button, caption, dim, main_button, noted, panel};
use crate::moon::stage::{Stage, Step, Viewpoint};
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, RichText};
use lowgate_sim::Scenario;

pub const MENU_SUN: DVec3 = DVec3::new(0.36, 0.8, 0.48);

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Menu), dress_stage)
        .add_systems(
            Update,
            orbit
                .after(Step::Look)
                .before(Step::Dress)
                .run_if(in_state(Screen::Menu)),
        )
        .add_systems(
            EguiPrimaryContextPass,
            show.in_set(Layer::Screen).run_if(in_state(Screen::Menu)),
        );
}

fn dress_stage(mut stage: ResMut<Stage>, launch: Res<Launch>) {
    stage.set_moon(&launch.moon);
    stage.sun = MENU_SUN;
}

fn orbit(mut viewpoint: ResMut<Viewpoint>, mut free: ResMut<FreeCamera>, time: Res<Time<Real>>) {
    let out = DQuat::from_rotation_z(0.12 + 0.2 * (0.02 * time.elapsed_secs_f64()).sin())
        * DVec3::new(1.0, 0.0, 0.12).normalize();
    viewpoint.field_of_view = Viewpoint::NORMAL_LENS;
    viewpoint.look(out * 4.5e6, -out, DVec3::Z);
    *free = FreeCamera::from_viewpoint(&viewpoint);
    // The Moon sits to the right of the menu.
    viewpoint.rotation *= DQuat::from_rotation_y(0.2);
}

struct Listing {
    /// Name, title and description.
    entries: Vec<(&'static str, String, String)>,
    selected: usize,
    leaning: f64,
}

impl Default for Listing {
    fn default() -> Self {
        let mut entries: Vec<_> = MISSIONS
            .into_iter()
            .filter_map(|name| {
                Scenario::load(name)
                    .ok()
                    .map(|scenario| (name, scenario.title, scenario.description))
            })
            .collect();
        entries.push((
            ENDLESS,
            "Endless".into(),
            "Site after site, each harder than the last, until one goes wrong. Points add up."
                .into(),
        ));
        Self {
            entries,
            selected: 0,
            leaning: 0.0,
        }
    }
}

fn show(
    mut contexts: EguiContexts,
    mut listing: Local<Listing>,
    mut orders: MessageWriter<Start>,
    mut screen: ResMut<NextState<Screen>>,
    mut panels: ResMut<Panels>,
    mut lab: ResMut<Lab>,
    mut exit: MessageWriter<AppExit>,
    scores: Res<Stored<Scores>>,
    intent: Res<Intent>,
) -> Result {
    let (
        ctx,
        Listing {
            entries,
            selected,
            leaning,
        },
    ) = (contexts.ctx_mut()?, &mut *listing);
    let lean = intent.stick.forward.round() * f64::from(!panels.settings);
    if std::mem::replace(leaning, lean) != lean {
        *selected = (*selected + entries.len()).wrapping_add_signed(-lean as isize) % entries.len();
    }
    let mut chosen = intent.confirm && !panels.settings;
    panel(ctx, "menu", Align2::LEFT_CENTER, [26.0, 0.0], 330.0, |ui| {
        ui.label(
            RichText::new("LOWGATE")
                .size(46.0)
                .color(GOLD)
                .extra_letter_spacing(9.0),
        );
        ui.label(dim("The last 150 metres are yours."));
        ui.add_space(8.0);
        caption(ui, "Missions");
        for (index, (name, title, _)) in entries.iter().enumerate() {
            let best = scores
                .value
                .of(name)
                .first()
                .map_or(String::new(), u32::to_string);
            let row = noted(
                title,
                ui.add(
                    egui::Button::selectable(index == *selected, title)
                        .right_text(dim(best))
                        .min_size([330.0, 24.0].into()),
                ),
            );
            if row.clicked() || (row.hovered() && ui.input(|input| input.pointer.is_moving())) {
                *selected = index;
            }
            chosen |= row.clicked();
        }
        ui.separator();
        ui.allocate_ui([330.0, 58.0].into(), |ui| {
            ui.set_min_height(58.0);
            ui.label(dim(&entries[*selected].2));
        });
        ui.horizontal(|ui| {
            chosen |= main_button(ui, "Fly  (Enter)");
            for (text, with_lab) in [("Explore", false), ("Terrain lab", true)] {
                if button(ui, text) {
                    lab.open = with_lab;
                    screen.set(Screen::Explore);
                }
            }
        });
        ui.horizontal(|ui| {
            panels.settings ^= button(ui, "Settings");
            if button(ui, "Quit") {
                exit.write(AppExit::Success);
            }
        });
    });
    if chosen {
        panels.settings = false;
        orders.write(if entries[*selected].0 == ENDLESS {
            Start::Endless(1, 0)
        } else {
            Start::Named(entries[*selected].0)
        });
    }
    Ok(())
}
