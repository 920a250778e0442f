//! Chooses which panels stand around the edges of a flight, and shows the pause menu.

use super::callouts::Callouts;
use super::session::Session;
use super::{instruments, key_help, message_panel, mission_panel};
use crate::craft::{Cockpit, Shown};
use crate::game::camera::Rig;
use crate::game::screen::Screen;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{button, main_button, panel};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Align2, Context, Ui};

/// In points.
const PAUSE_MENU_WIDTH: f32 = 370.0;

pub fn show(
    mut contexts: EguiContexts,
    mut session: ResMut<Session>,
    shown: Res<Shown>,
    callouts: Res<Callouts>,
    settings: Res<Stored<Settings>>,
    rig: Res<Rig>,
    cockpit: Res<Cockpit>,
    mut panels: ResMut<Panels>,
    mut screen: ResMut<NextState<Screen>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let Some(pose) = &shown.0 else {
        return Ok(());
    };
    if session.paused && !panels.settings {
        pause_menu(ctx, &mut session, &mut panels, &mut screen);
    }
    if panels.hidden {
        return Ok(());
    }
    // The cockpit has instruments of its own, which stand on the right.
    let free_corner = if cockpit.0.is_some() {
        Align2::LEFT_BOTTOM
    } else {
        instruments::show(ctx, pose, session.radar_altitude());
        Align2::RIGHT_BOTTOM
    };
    if session.has_verdict() {
        return Ok(());
    }
    let settings = &settings.value;
    mission_panel::show(ctx, &session, &rig, settings);
    message_panel::show(ctx, &session, pose, &callouts, settings);
    if settings.key_help {
        key_help::show(ctx, settings, &pose.setup, free_corner);
    }
    Ok(())
}

fn pause_menu(
    ctx: &Context,
    session: &mut Session,
    panels: &mut Panels,
    screen: &mut NextState<Screen>,
) {
    let contents = |ui: &mut Ui| {
        ui.heading("Paused");
        ui.horizontal(|ui| {
            if main_button(ui, "Resume") {
                session.paused = false;
            }
            if button(ui, "Restart") {
                session.restart();
            }
            if button(ui, "Photo") {
                panels.photo = true;
            }
            if button(ui, "Settings") {
                panels.settings = true;
            }
            if button(ui, "Menu") {
                screen.set(Screen::Menu);
            }
        });
    };
    panel(
        ctx,
        "paused",
        Align2::CENTER_BOTTOM,
        [0.0; 2],
        PAUSE_MENU_WIDTH,
        contents,
    );
}
