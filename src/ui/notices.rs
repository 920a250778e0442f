//! Messages to the player. News fades; a problem stays until it is dismissed.

use super::theme::{GOLD, INK, button, panel};
use crate::jobs::Failures;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::Align2;

const NEWS_SECONDS: f32 = 4.0;

#[derive(Resource, Default)]
pub struct Notices {
    problems: Vec<String>,
    news: Option<(String, f32)>,
}

impl Notices {
    pub fn problem(&mut self, message: String) {
        if !self.problems.contains(&message) {
            // The game goes on, so to whoever started it this is no error.
            eprintln!("warning: {message}");
            self.problems.push(message);
        }
    }

    /// Good news supersedes any problem still on show.
    pub fn report(&mut self, result: Result<String, impl std::fmt::Display>) {
        match result {
            Ok(news) => (self.news, self.problems) = (Some((news, NEWS_SECONDS)), Vec::new()),
            Err(problem) => self.problem(problem.to_string()),
        }
    }
}

pub fn report_failures(mut failures: ResMut<Failures>, mut notices: ResMut<Notices>) {
    for error in failures.0.drain(..) {
        notices.problem(format!("{error:#}"));
    }
}

pub fn show(
    mut contexts: EguiContexts,
    mut notices: ResMut<Notices>,
    time: Res<Time<Real>>,
) -> Result {
    notices.news = notices
        .news
        .take()
        .map(|(news, left)| (news, left - time.delta_secs().min(0.5)))
        .filter(|news| news.1 > 0.0);
    let (problem, news) = (notices.problems.last().cloned(), notices.news.clone());
    if problem.is_some() || news.is_some() {
        panel(
            contexts.ctx_mut()?,
            "notice",
            Align2::CENTER_TOP,
            [0.0, 110.0],
            480.0,
            |ui| match problem {
                Some(problem) => {
                    ui.colored_label(GOLD, problem);
                    if button(ui, "Dismiss") {
                        notices.problems.pop();
                    }
                }
                None => drop(ui.colored_label(INK, news.unwrap_or_default().0)),
            },
        );
    }
    Ok(())
}
