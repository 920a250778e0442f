//! Messages to the player. News fades; a problem stays until it is dismissed.

use crate::craft::ModelFailure;
use bevy::prelude::*;
use lowgate::moon::MoonFailure;

const NEWS_SECONDS: f32 = 4.0;
/// A slow frame counts for no more than this many seconds, so that news is not lost in it.
const LONGEST_FRAME: f32 = 0.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Notices>()
        .add_systems(Last, (fade_news, report_failures));
}

#[derive(Resource, Default)]
pub struct Notices {
    problems: Vec<String>,
    news: Option<News>,
}

struct News {
    text: String,
    seconds_left: f32,
}

impl Notices {
    pub fn problem(&mut self, message: String) {
        if !self.problems.contains(&message) {
            // The game goes on, so to whoever started it this is no error.
            eprintln!("warning: {message}");
            self.problems.push(message);
        }
    }

    pub fn latest_problem(&self) -> Option<&str> {
        self.problems.last().map(String::as_str)
    }

    pub fn dismiss_latest_problem(&mut self) {
        self.problems.pop();
    }

    pub fn news(&self) -> Option<&str> {
        self.news.as_ref().map(|news| news.text.as_str())
    }

    /// Shows a line for a few seconds.
    pub fn tell(&mut self, text: String) {
        self.news = Some(News {
            text,
            seconds_left: NEWS_SECONDS,
        });
    }

    /// Good news supersedes any problem still on show.
    pub fn report(&mut self, result: Result<String, impl std::fmt::Display>) {
        match result {
            Ok(text) => {
                self.tell(text);
                self.problems.clear();
            }
            Err(problem) => self.problem(problem.to_string()),
        }
    }
}

fn report_failures(
    mut failures: MessageReader<MoonFailure>,
    mut model_failures: MessageReader<ModelFailure>,
    mut notices: ResMut<Notices>,
) {
    for ModelFailure(error) in model_failures.read() {
        notices.problem(format!("{error:#}. Until then it is drawn from its parts"));
    }
    for failure in failures.read() {
        notices.problem(failure.to_string());
    }
}

fn fade_news(mut notices: ResMut<Notices>, time: Res<Time<Real>>) {
    let Some(news) = &mut notices.news else {
        return;
    };
    news.seconds_left -= time.delta_secs().min(LONGEST_FRAME);
    if news.seconds_left <= 0.0 {
        notices.news = None;
    }
}
