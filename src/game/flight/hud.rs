//! Chooses which panels stand around the edges of a flight, and shows the pause menu.

use super::callouts::Callouts;
use super::session::Session;
use super::{instruments, key_help, message_panel, mission_panel};
use crate::craft::Shown;
use crate::game::camera::Rig;
use crate::game::screen::Screen;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{button, main_button, panel};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Align2, Context, Ui};
use lowgate_sim::Observation;

/// In points.
const PAUSE_MENU_WIDTH: f32 = 340.0;

pub fn show(
    mut contexts: EguiContexts,
    mut session: ResMut<Session>,
    shown: Res<Shown>,
    callouts: Res<Callouts>,
    settings: Res<Stored<Settings>>,
    rig: Res<Rig>,
    mut panels: ResMut<Panels>,
    mut screen: ResMut<NextState<Screen>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let Some(pose) = &shown.0 else {
        return Ok(());
    };
    let settings = &settings.value;
    let radar = radar_altitude(session.simulation.observation());
    instruments::show(ctx, pose, radar);
    if session.has_verdict() {
        return Ok(());
    }
    mission_panel::show(ctx, &session, &rig, settings);
    message_panel::show(ctx, &session, pose, &callouts, settings);
    if settings.key_help {
        key_help::show(ctx, settings, &pose.setup);
    }
    if session.paused && !panels.settings {
        pause_menu(ctx, &mut session, &mut panels, &mut screen);
    }
    Ok(())
}

/// The estimated altitude, while the radar or the contact probe vouches for it.
fn radar_altitude(seen: &Observation) -> Option<f64> {
    let measured = seen.radar.altitude.is_some() || seen.probe;
    measured.then_some(seen.estimate.altitude)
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
