//! The replay's controls.

use super::charts::charts;
use super::instruments;
use super::replay::Replay;
use super::session::Session;
use crate::craft::Shown;
use crate::game::camera::{Mode, Rig};
use crate::game::input::Intent;
use crate::game::screen::Screen;
use crate::game::ui::theme::{button, caption, choice, main_button, noted, panel};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2};

const WIDTH: f32 = 620.0;

pub fn show(
    mut contexts: EguiContexts,
    mut replay: ResMut<Replay>,
    mut rig: ResMut<Rig>,
    shown: Res<Shown>,
    session: Option<Res<Session>>,
    intent: Res<Intent>,
    mut screen: ResMut<NextState<Screen>>,
) -> Result {
    let (ctx, Some(pose), duration) = (contexts.ctx_mut()?, &shown.0, replay.duration()) else {
        return Ok(());
    };
    instruments::show(ctx, pose, Some(pose.state.altitude));
    panel(ctx, "plots", Align2::RIGHT_TOP, [0.0; 2], 230.0, |ui| {
        charts(
            ui,
            &replay.recording,
            230.0,
            56.0,
            Some((replay.time / duration.max(1e-9)) as f32),
        )
    });
    panel(
        ctx,
        "replay",
        Align2::CENTER_BOTTOM,
        [0.0; 2],
        WIDTH,
        |ui| {
            ui.spacing_mut().slider_width = WIDTH;
            noted(
                "Scrubber",
                ui.add(egui::Slider::new(&mut replay.time, 0.0..=duration).show_value(false)),
            );
            ui.horizontal(|ui| {
                replay.playing ^= main_button(ui, if replay.playing { "Pause" } else { "Play" });
                for speed in [0.25, 1.0, 4.0, 16.0] {
                    choice(ui, &mut replay.speed, speed, &format!("×{speed}"));
                }
                caption(ui, &format!("{:.1} of {duration:.1} s", replay.time));
            });
            ui.horizontal(|ui| {
                for mode in Mode::ALL {
                    choice(ui, &mut rig.mode, mode, &format!("{mode:?}"));
                }
                ui.separator();
                if session.is_some() && (button(ui, "Debrief") || intent.escape) {
                    screen.set(Screen::Flight);
                } else if button(ui, "Menu") || intent.escape {
                    screen.set(Screen::Menu);
                }
            });
        },
    );
    Ok(())
}
