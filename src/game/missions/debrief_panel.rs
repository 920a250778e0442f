//! After the verdict: the grade and its reasons, the plots, and what to do next.

use super::catalogue::{ENDLESS, MISSIONS, Start};
use crate::game::flight::{Debrief, Replay, Session, charts};
use crate::game::input::Intent;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use crate::game::store::{Folder, Scores, Stored, fresh_path};
use crate::game::ui::theme::{CYAN, GOLD, RED, button, caption, dim, main_button, panel};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use lowgate_sim::{EpisodeResult, Outcome, Recording};

const WIDTH: f32 = 370.0;

pub fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut session: ResMut<Session>,
    scores: Res<Stored<Scores>>,
    intent: Res<Intent>,
    mut orders: MessageWriter<Start>,
    mut screen: ResMut<NextState<Screen>>,
    mut notices: ResMut<Notices>,
) -> Result {
    let (Some(debrief), Some(result)) = (&session.debrief, session.simulation.result()) else {
        return Ok(());
    };
    let (mission, won, flew) = (
        &session.mission,
        result.outcome.is_success(),
        result.touchdown.is_some(),
    );
    // A crash is left to be seen for a moment.
    if !won && session.since_verdict() < Some(1.5) {
        return Ok(());
    }
    let following = MISSIONS
        .iter()
        .skip_while(|&&name| Some(name) != mission.name.as_deref())
        .nth(1)
        .map(|name| ("Next mission", Start::Named(name)));
    let next = match mission.series {
        Some((round, points)) if won => Some((
            "Next round",
            Start::Endless(round + 1, points + debrief.score),
        )),
        Some(_) => Some(("New series", Start::Endless(1, 0))),
        None => following.filter(|_| won),
    };
    let mut again = false;
    panel(
        contexts.ctx_mut()?,
        "debrief",
        Align2::RIGHT_CENTER,
        [0.0; 2],
        WIDTH,
        |ui| {
            verdict(ui, result, debrief);
            let best = scores.value.of(mission
                .series
                .map(|_| ENDLESS)
                .or(mission.name.as_deref())
                .unwrap_or_default());
            if !best.is_empty() {
                ui.label(dim(format!(
                    "Your best: {}",
                    best.iter()
                        .map(u32::to_string)
                        .collect::<Vec<_>>()
                        .join(", ")
                )));
            }
            charts(ui, &session.recording, WIDTH, 58.0, None);
            ui.add_space(4.0);
            ui.horizontal_wrapped(|ui| {
                match next {
                    Some((text, order)) if main_button(ui, text) || intent.confirm => {
                        orders.write(order);
                    }
                    Some(_) => again = mission.series.is_none() && button(ui, "Again"),
                    None => again = main_button(ui, "Again") || intent.confirm,
                }
                if button(ui, "Replay") {
                    commands.insert_resource(Replay::new(
                        session.recording.clone(),
                        session.simulation.setup().clone(),
                    ));
                    screen.set(Screen::Replay);
                }
                if button(ui, "Save") {
                    notices.report(save(&session.recording));
                }
                if button(ui, "Menu") || intent.escape {
                    screen.set(Screen::Menu);
                }
            });
            if flew && matches!(result.outcome, Outcome::Landed | Outcome::Missed) {
                ui.horizontal(|ui| {
                    for (text, order) in [
                        ("Lift off and hop", Start::Hop),
                        ("Roll out the rover", Start::RollOut),
                    ] {
                        if button(ui, text) {
                            orders.write(order);
                        }
                    }
                });
            }
        },
    );
    if again {
        session.restart();
    }
    Ok(())
}

fn save(recording: &Recording) -> anyhow::Result<String> {
    let path = fresh_path(Folder::Data, "flight", "jsonl")?;
    recording.save(&path)?;
    Ok(format!(
        "Saved. Watch it with: lowgate replay {}",
        path.display()
    ))
}

fn verdict(ui: &mut Ui, result: &EpisodeResult, debrief: &Debrief) {
    let (won, name) = (
        result.outcome.is_success(),
        result.outcome.to_string().replace('_', " "),
    );
    ui.horizontal(|ui| {
        debrief.grade.into_iter().for_each(|grade| {
            drop(
                ui.label(
                    RichText::new(grade)
                        .size(54.0)
                        .color(if won { GOLD } else { RED }),
                ),
            )
        });
        ui.vertical(|ui| {
            ui.label(
                RichText::new(name.to_uppercase())
                    .size(24.0)
                    .color(if won { CYAN } else { RED })
                    .extra_letter_spacing(2.0),
            );
            match (debrief.score, debrief.new_best) {
                (0, _) => caption(
                    ui,
                    if won {
                        "Not flown by you, so not scored"
                    } else {
                        "No score"
                    },
                ),
                (score, best) => drop(ui.colored_label(
                    GOLD,
                    format!("{score} points{}", if best { ": a new best" } else { "" }),
                )),
            }
        });
    });
    ui.label(&result.reason);
    egui::Grid::new("score")
        .min_row_height(16.0)
        .spacing([14.0, 2.0])
        .show(ui, |ui| {
            for line in &debrief.lines {
                ui.label(line.what);
                ui.label(dim(&line.why));
                if won {
                    ui.monospace(format!("{:3} / {}", line.points, line.out_of));
                }
                ui.end_row();
            }
        });
}
