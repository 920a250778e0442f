//! Sets the synthesiser's controls from the vehicle that is shown. Steady sounds follow its state,
//! and strikes come from what has changed since the frame before.

use super::synth::{Controls, Strikes, Synth};
use crate::craft::{Pose, Shown};
use crate::game::flight::{Callouts, Severity};
use crate::game::screen::Screen;
use crate::game::store::{Settings, Stored};
use bevy::prelude::*;

/// A simulation that has stood still for this many seconds is paused, and falls silent.
const LONGEST_IDLE: f32 = 0.1;
/// The wheel speed that gives the motor a level of 1, in metres per second.
const FULL_MOTOR_SPEED: f32 = 3.6;
const DANGER_LEVEL: f32 = 1.0;
const CAUTION_LEVEL: f32 = 0.35;
const SOFTEST_THUD: f32 = 0.2;
/// How much louder a thud is for each metre per second of vertical speed.
const THUD_PER_SPEED: f32 = 0.3;

/// What one frame leaves for the next to compare with.
#[derive(Default)]
pub struct Heard {
    state: lowgate_sim::State,
    wrecked: bool,
    callouts: u32,
    /// Real seconds since the simulation last moved.
    idle: f32,
}

pub fn listen(
    synth: Res<Synth>,
    shown: Res<Shown>,
    callouts: Res<Callouts>,
    settings: Res<Stored<Settings>>,
    screen: Res<State<Screen>>,
    time: Res<Time<Real>>,
    mut heard: Local<Heard>,
) {
    let Ok(mut controls) = synth.0.lock() else {
        return;
    };
    // Strikes stay until the audio thread has taken them.
    *controls = Controls {
        volume: settings.value.volume,
        strikes: controls.strikes,
        ..default()
    };
    let Some(pose) = &shown.0 else { return };
    let state = pose.state;
    let idle = if pose.elapsed > 0.0 {
        0.0
    } else {
        heard.idle + time.delta_secs()
    };
    let now = Heard {
        state,
        wrecked: pose.wrecked.is_some(),
        callouts: callouts.count,
        idle,
    };
    let before = std::mem::replace(&mut *heard, now);
    if idle > LONGEST_IDLE {
        return;
    }
    controls.engine = state.throttle as f32;
    controls.thrusters = loudest_thruster(&state) as f32;
    controls.motor = fastest_motor(pose) as f32 / FULL_MOTOR_SPEED;
    if *screen == Screen::Flight {
        controls.alarm = alarm_level(&callouts);
    }
    controls.strikes.strike(strikes_between(&before, &heard));
}

/// Opposed thrusters give no torque, and are heard all the same.
fn loudest_thruster(state: &lowgate_sim::State) -> f64 {
    let by_torque = state.thrusters.abs().max_element().min(1.0);
    state
        .parts
        .thrusters
        .iter()
        .copied()
        .fold(by_torque, f64::max)
}

/// The rim speed of the fastest wheel that has a motor.
fn fastest_motor(pose: &Pose) -> f64 {
    let wheels = pose.setup.vehicle().design().wheels.iter();
    let driven = wheels
        .zip(pose.state.parts.wheels.iter())
        .filter(|(wheel, _)| wheel.motor.is_some());
    driven.map(|(_, now)| now.speed.abs()).fold(0.0, f64::max)
}

fn alarm_level(callouts: &Callouts) -> f32 {
    match callouts.warning {
        Some((Severity::Danger, _)) => DANGER_LEVEL,
        Some(_) => CAUTION_LEVEL,
        None => 0.0,
    }
}

fn strikes_between(before: &Heard, now: &Heard) -> Strikes {
    Strikes {
        thud: thud_level(&before.state, &now.state),
        crash: f32::from(now.wrecked && !before.wrecked),
        beep: f32::from(now.callouts != before.callouts),
    }
}

fn thud_level(before: &lowgate_sim::State, now: &lowgate_sim::State) -> f32 {
    let mut feet = before.parts.contacts().zip(now.parts.contacts());
    let has_new_contact = feet.any(|(touched, touches)| touches && !touched);
    // A rewind can bring a leg to the ground too, and should make no sound.
    let runs_forwards = before.tick < now.tick;
    if !(has_new_contact && runs_forwards) {
        return 0.0;
    }
    let vertical_speed = before.velocity.z.abs() as f32;
    (SOFTEST_THUD + THUD_PER_SPEED * vertical_speed).min(1.0)
}
