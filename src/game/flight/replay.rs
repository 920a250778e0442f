//! Plays a recording's states back.

use crate::craft::{Pose, Shown};
use crate::game::actions::Action;
use crate::game::input::Intent;
use bevy::prelude::*;
use lowgate_sim::{Recording, STEP, Setup};

#[derive(Resource)]
pub struct Replay {
    pub recording: Recording,
    setup: Setup,
    pub time: f64,
    pub speed: f64,
    pub playing: bool,
}

impl Replay {
    pub fn new(recording: Recording, setup: Setup) -> Self {
        Self {
            recording,
            setup,
            time: 0.0,
            speed: 1.0,
            playing: true,
        }
    }

    pub fn duration(&self) -> f64 {
        self.recording.state(usize::MAX).time()
    }

    pub fn pose(&self, elapsed: f64) -> Pose {
        let (step, recording) = (self.time / STEP, &self.recording);
        Pose::between(
            &self.setup,
            recording.frame(),
            [0, 1].map(|next| recording.state(step as usize + next)),
            step.fract(),
            elapsed,
            recording.result(),
        )
    }
}

pub fn play(
    mut replay: ResMut<Replay>,
    mut shown: ResMut<Shown>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
) {
    replay.playing ^= intent.wants(Action::Pause);
    if intent.wants(Action::Restart) {
        (replay.time, replay.playing) = (0.0, true);
    }
    replay.speed = (replay.speed
        * if intent.wants(Action::Faster) {
            2.0
        } else if intent.wants(Action::Slower) {
            0.5
        } else {
            1.0
        })
    .clamp(0.125, 32.0);
    let elapsed = (time.delta_secs_f64().min(0.5) * replay.speed * f64::from(replay.playing))
        .min(replay.duration() - replay.time);
    replay.time += elapsed;
    shown.0 = Some(replay.pose(elapsed));
}
