//! Plays a recording's states back, by moving a clock and blending the two states either side of it.

use crate::craft::{Pose, Shown};
use crate::game::actions::Action;
use crate::game::input::Intent;
use bevy::prelude::*;
use lowgate_sim::{Recording, STEP, Setup};

/// Limits on the speed, as multiples of real time.
const SLOWEST: f64 = 0.125;
const FASTEST: f64 = 32.0;
/// A frame of more seconds slows the replay instead, so that a stall skips nothing.
const LONGEST_FRAME: f64 = 0.5;

#[derive(Resource)]
pub struct Replay {
    pub recording: Recording,
    setup: Setup,
    /// Seconds into the recording.
    pub time: f64,
    /// A multiple of real time.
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

    /// `elapsed` is the recording's seconds since the last pose.
    pub fn pose(&self, elapsed: f64) -> Pose {
        let steps = self.time / STEP;
        let before = self.recording.state(steps as usize);
        let after = self.recording.state(steps as usize + 1);
        Pose::between(
            &self.setup,
            self.recording.frame(),
            [before, after],
            steps.fract(),
            elapsed,
            self.recording.result(),
        )
    }

    fn obey(&mut self, intent: &Intent) {
        if intent.wants(Action::Pause) {
            self.playing = !self.playing;
        }
        if intent.wants(Action::Restart) {
            self.time = 0.0;
            self.playing = true;
        }
        if intent.wants(Action::Faster) {
            self.speed *= 2.0;
        } else if intent.wants(Action::Slower) {
            self.speed *= 0.5;
        }
        self.speed = self.speed.clamp(SLOWEST, FASTEST);
    }
}

pub fn play(
    mut replay: ResMut<Replay>,
    mut shown: ResMut<Shown>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
) {
    replay.obey(&intent);
    let wanted = if replay.playing {
        time.delta_secs_f64().min(LONGEST_FRAME) * replay.speed
    } else {
        0.0
    };
    let remaining = replay.duration() - replay.time;
    let elapsed = wanted.min(remaining);
    replay.time += elapsed;
    shown.0 = Some(replay.pose(elapsed));
}
