//! Around the edges of a flight: the mission, instruments, call-outs, key help and the pause menu.

use super::callouts::{Callouts, Severity};
use super::instruments;
use super::session::{Pilot, Session};
use super::tutorial::prompt;
use crate::craft::Shown;
use crate::game::actions::Action;
use crate::game::actions::Action::*;
use crate::game::camera::Rig;
use crate::game::screen::Screen;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{
    CYAN, GOLD, INK, RED, button, caption, dim, main_button, metres, panel,
};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, Context, RichText};

const FLYING_KEYS: &[(&[Action], &str)] = &[
    (&[Forward, Left, Back, Right], "lean"),
    (&[Up, Down], "sink less, more"),
    (&[Hover], "stop and hover"),
    (&[TurnLeft, TurnRight], "turn"),
    (
        &[MarkerAhead, MarkerLeft, MarkerBack, MarkerRight],
        "move marker",
    ),
    (&[Autopilot, Manual], "autopilot, manual"),
    (&[Hazards, Lamp], "hazards, light"),
    (&[Slower, Faster], "time warp"),
];
const DRIVING_KEYS: &[(&[Action], &str)] = &[
    (&[Forward, Back], "drive"),
    (&[Left, Right], "steer"),
    (&[Up], "brake"),
    (&[Autopilot], "autopilot"),
    (&[Hazards, Lamp], "hazards, light"),
];
const COMMON_KEYS: &[(&[Action], &str)] = &[
    (&[Camera, Map], "camera, map"),
    (&[Pause, Restart], "pause, restart"),
    (&[Help], "hide this"),
];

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
    let (ctx, Some(pose), settings) = (contexts.ctx_mut()?, &shown.0, &settings.value) else {
        return Ok(());
    };
    let seen = session.simulation.observation();
    instruments::show(
        ctx,
        pose,
        (seen.radar.altitude.is_some() || seen.probe).then_some(seen.estimate.altitude),
    );
    if session.simulation.result().is_some() {
        return Ok(());
    }
    mission(ctx, &session, &rig, settings);
    let time = pose.state.time();
    let briefing = (time < 7.0 && !pose.setup.scenario().description.is_empty())
        .then(|| pose.setup.scenario().description.clone());
    let warning = callouts.warning.as_ref().map(|(severity, text)| {
        (
            text.clone(),
            if *severity == Severity::Danger {
                RED
            } else {
                GOLD
            },
        )
    });
    let message = warning
        .or(prompt(&session, settings)
            .or(briefing)
            .map(|text| (text, INK)))
        .or(callouts.current(time).map(|text| (text.into(), CYAN)));
    if let Some((text, colour)) = message {
        panel(
            ctx,
            "message",
            Align2::CENTER_TOP,
            [0.0; 2],
            if text.len() > 45 { 520.0 } else { 340.0 },
            |ui| {
                drop(
                    ui.vertical_centered(|ui| {
                        ui.label(RichText::new(text).size(18.0).color(colour))
                    }),
                )
            },
        );
    }
    if settings.key_help {
        key_help(
            ctx,
            settings,
            if pose.setup.vehicle().lander().is_some() {
                FLYING_KEYS
            } else {
                DRIVING_KEYS
            },
        );
    }
    if session.paused && !panels.settings {
        panel(
            ctx,
            "paused",
            Align2::CENTER_BOTTOM,
            [0.0; 2],
            340.0,
            |ui| {
                ui.heading("Paused");
                ui.horizontal(|ui| {
                    session.paused = !main_button(ui, "Resume");
                    if button(ui, "Restart") {
                        session.restart();
                    }
                    panels.settings = button(ui, "Settings");
                    if button(ui, "Menu") {
                        screen.set(Screen::Menu);
                    }
                });
            },
        );
    }
    Ok(())
}

fn mission(ctx: &Context, session: &Session, rig: &Rig, settings: &Settings) {
    let (simulation, state) = (&session.simulation, session.simulation.state());
    let mode = match (&session.pilot, session.assist()) {
        _ if session.waiting.is_some() => "Stand by".into(),
        (Pilot::Autopilot(_), _) => format!("Autopilot: {} takes over", settings.label(Autopilot)),
        (Pilot::Outside(kind, _), _) => format!("Controller: {kind}"),
        (_, Some(assist)) if assist.manual => "Full manual".into(),
        (_, Some(assist)) if assist.holding.is_some() => "Holding a hover".into(),
        (_, Some(_)) if state.throttle == 0.0 && state.probe => {
            format!("Hold {} to lift off", settings.label(Up))
        }
        (_, Some(assist)) => {
            format!(
                "Sink set to {:.1} m/s{}",
                (10.0 * assist.sink).round() / 10.0 + 0.0,
                if assist.braking { ", stopping" } else { "" }
            )
        }
        (_, None) => "Driving".into(),
    };
    panel(ctx, "mission", Align2::LEFT_TOP, [0.0; 2], 214.0, |ui| {
        ui.label(
            RichText::new(&simulation.setup().scenario().title)
                .size(19.0)
                .color(GOLD),
        );
        let (range, seconds) = (
            simulation.frame().range(state.position, session.aim()),
            state.time() as u32,
        );
        let roaming = simulation.setup().scenario().goal == lowgate_sim::internal::Goal::Roam;
        let place = if session.aim() != default() {
            "Marker"
        } else if roaming {
            "From the start"
        } else {
            "Target"
        };
        ui.label(format!("{place} {}", metres(range)));
        ui.colored_label(CYAN, mode);
        let warp = if session.warp > 1 {
            format!("  ×{}", session.warp)
        } else {
            String::new()
        };
        caption(
            ui,
            &format!(
                "{}:{:02}{warp}  ·  {:?} camera",
                seconds / 60,
                seconds % 60,
                rig.mode
            ),
        );
    });
}

fn key_help(ctx: &Context, settings: &Settings, keys: &[(&[Action], &str)]) {
    panel(ctx, "keys", Align2::RIGHT_BOTTOM, [0.0; 2], 214.0, |ui| {
        egui::Grid::new("keys")
            .min_row_height(14.0)
            .spacing([10.0, 2.0])
            .show(ui, |ui| {
                for (actions, meaning) in keys.iter().chain(COMMON_KEYS) {
                    ui.label(
                        RichText::new(
                            actions
                                .iter()
                                .map(|&action| settings.label(action))
                                .collect::<Vec<_>>()
                                .join(" "),
                        )
                        .monospace()
                        .size(12.0)
                        .color(GOLD),
                    );
                    ui.label(dim(*meaning).size(13.0));
                    ui.end_row();
                }
            });
    });
}
