//! A flight or drive in the game, and its replay.

mod callouts;
mod charts;
mod debrief;
mod hud;
mod instruments;
mod map;
mod markers;
mod mission;
mod replay;
mod replay_panel;
mod session;
mod tutorial;

pub use callouts::{Callouts, Severity};
pub use charts::charts;
pub use debrief::{Debrief, Line};
pub use mission::Mission;
pub use replay::Replay;
pub use session::Session;

use super::actions::Action;
use super::camera::Rig;
use super::input::Intent;
use super::notices::Notices;
use super::screen::Screen;
use super::ui::Layer;
use crate::craft::Shown;
use crate::moon::stage::{Stage, Step, Viewpoint};
use crate::moon::streaming::Drawn;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

/// A flight waits this long at most for the ground to appear.
const LONGEST_WAIT: f64 = 6.0;

pub fn plugin(app: &mut App) {
    let flying = (fly, callouts::update, tutorial::advance)
        .chain()
        .run_if(is_flying);
    let replaying = replay::play.run_if(is_replaying);
    let panels = (
        (markers::show, hud::show, map::show)
            .chain()
            .run_if(is_flying),
        replay_panel::show.run_if(is_replaying),
    );
    app.init_resource::<Callouts>()
        .add_systems(Update, (flying, replaying).chain().in_set(Step::Simulate))
        .add_systems(EguiPrimaryContextPass, panels.in_set(Layer::Screen));
}

pub fn is_flying(screen: Res<State<Screen>>, session: Option<Res<Session>>) -> bool {
    *screen == Screen::Flight && session.is_some()
}

fn is_replaying(screen: Res<State<Screen>>, replay: Option<Res<Replay>>) -> bool {
    *screen == Screen::Replay && replay.is_some()
}

fn fly(
    mut session: ResMut<Session>,
    mut shown: ResMut<Shown>,
    mut notices: ResMut<Notices>,
    intent: Res<Intent>,
    rig: Res<Rig>,
    drawn: Res<Drawn>,
    stage: Res<Stage>,
    viewpoint: Res<Viewpoint>,
    time: Res<Time<Real>>,
    window: Single<&Window>,
    mut focused: Local<bool>,
) {
    if intent.wants(Action::Restart) {
        session.restart();
    }
    let blurred = std::mem::replace(&mut *focused, window.focused) && !window.focused;
    let can_pause = session.simulation.result().is_none();
    session.paused = can_pause
        && (session.paused ^ (intent.wants(Action::Pause) || intent.escape)
            || (blurred && session.is_players()));
    session.obey(&intent, rig.mode.steers_vehicle(), time.delta_secs_f64());
    if let Some(waited) = session.waiting {
        session.waiting = Some(waited + time.delta_secs_f64()).filter(|&now| {
            now < LONGEST_WAIT && !(waited > 0.0 && drawn.is_usable(&stage, &viewpoint))
        });
    }
    let seconds = if session.paused || session.waiting.is_some() {
        0.0
    } else {
        time.delta_secs_f64()
    };
    match session.advance(seconds) {
        Ok(pose) => shown.0 = Some(pose),
        Err(error) => notices.problem(error.to_string()),
    }
}
