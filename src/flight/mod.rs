//! A flight or drive in the game, and its replay.

mod callouts;
mod replay;
mod session;

pub use callouts::{Callouts, Severity};
pub use replay::Replay;
pub use session::{Pilot, Session};

use crate::app::Screen;
use crate::input::{Action, Intent};
use crate::stage::{Stage, Step, Viewpoint};
use crate::streaming::Drawn;
use crate::ui::Notices;
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate_sim::internal::Frame;
use lowgate_sim::{Outcome, Setup, State};

/// A flight waits this long at most for the ground to appear.
const LONGEST_WAIT: f64 = 6.0;

pub fn plugin(app: &mut App) {
    let flying = (fly, callouts::update)
        .chain()
        .run_if(in_state(Screen::Flight).and_then(resource_exists::<Session>));
    let replaying =
        replay::play.run_if(in_state(Screen::Replay).and_then(resource_exists::<Replay>));
    app.init_resource::<Callouts>()
        .add_systems(Update, (flying, replaying).chain().in_set(Step::Simulate));
}

/// The vehicle as it is to be drawn and heard this frame, whether live or replayed.
#[derive(Resource, Default)]
pub struct Shown(pub Option<Pose>);

#[derive(Clone)]
pub struct Pose {
    pub setup: Setup,
    pub frame: Frame,
    pub state: State,
    /// Simulated seconds since the last frame.
    pub elapsed: f64,
    /// Seconds since it was wrecked.
    pub wrecked: Option<f64>,
}

impl Pose {
    /// `share` of the way from one step's state to the next.
    pub fn between(
        setup: &Setup,
        frame: &Frame,
        [before, after]: [&State; 2],
        share: f64,
        elapsed: f64,
        result: Option<&lowgate_sim::EpisodeResult>,
    ) -> Self {
        let mut state = *after;
        (state.position, state.attitude) = (
            before.position.lerp(after.position, share),
            before.attitude.slerp(after.attitude, share),
        );
        let crash = result.filter(|result| {
            matches!(result.outcome, Outcome::Crashed | Outcome::TippedOver)
                && result.ticks <= state.tick
                && result.touchdown.is_some()
        });
        Self {
            setup: setup.clone(),
            frame: *frame,
            state,
            elapsed,
            wrecked: crash.map(|result| (state.tick - result.ticks) as f64 * lowgate_sim::TICK),
        }
    }

    pub fn position(&self) -> DVec3 {
        self.frame.to_moon(self.state.position)
    }

    /// From the body frame to Moon-fixed axes.
    pub fn rotation(&self) -> DQuat {
        DQuat::from_mat3(&self.frame.site.axes()) * self.state.attitude
    }

    /// The level direction that it faces, in Moon-fixed axes.
    pub fn heading(&self) -> DVec3 {
        let up = self.position().normalize();
        (self.rotation() * DVec3::Y)
            .cross(up)
            .try_normalize()
            .unwrap_or(up.any_orthonormal_vector())
    }
}

fn fly(
    mut session: ResMut<Session>,
    mut shown: ResMut<Shown>,
    mut notices: ResMut<Notices>,
    intent: Res<Intent>,
    rig: Res<crate::camera::Rig>,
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
