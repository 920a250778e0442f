//! Sound, as it would come through the hull. With no audio device nothing asks for samples, and the
//! game runs silently.

mod synth;

use super::screen::Screen;
use crate::craft::Shown;
use crate::game::flight::{Callouts, Severity};
use crate::game::store::{Settings, Stored};
use crate::moon::stage::Step;
use bevy::audio::AddAudioSource;
use bevy::prelude::*;
use synth::{Controls, Synth};

pub fn plugin(app: &mut App) {
    let synth = Synth::default();
    app.add_audio_source::<Synth>()
        .insert_resource(synth.clone())
        .add_systems(Update, listen.in_set(Step::Dress));
    let source = app.world_mut().add_asset::<Synth>(synth);
    app.world_mut().spawn(AudioPlayer(source));
}

#[derive(Default)]
struct Heard {
    state: lowgate_sim::State,
    wrecked: bool,
    callouts: u32,
    /// Real seconds since the simulation last moved.
    idle: f32,
}

fn listen(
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
    *controls = Controls {
        volume: settings.value.volume,
        strikes: controls.strikes,
        ..default()
    };
    let Some(pose) = &shown.0 else { return };
    let (state, idle) = (
        pose.state,
        if pose.elapsed > 0.0 {
            0.0
        } else {
            heard.idle + time.delta_secs()
        },
    );
    let before = std::mem::replace(
        &mut *heard,
        Heard {
            state,
            wrecked: pose.wrecked.is_some(),
            callouts: callouts.count,
            idle,
        },
    );
    if idle > 0.1 {
        return;
    }
    controls.engine = state.throttle as f32;
    controls.thrusters = state.thrusters.abs().max_element() as f32;
    controls.motor = state.wheel_speeds[0].abs() as f32 / 3.6;
    controls.alarm = callouts
        .warning
        .as_ref()
        .filter(|_| *screen == Screen::Flight)
        .map_or(0.0, |warning| {
            if warning.0 == Severity::Danger {
                1.0
            } else {
                0.35
            }
        });
    let touched = (0..4).any(|leg| state.contacts[leg] && !before.state.contacts[leg])
        && before.state.tick < state.tick;
    let struck = [
        f32::from(touched) * (0.2 + 0.3 * before.state.velocity.z.abs() as f32).min(1.0),
        f32::from(heard.wrecked && !before.wrecked),
        f32::from(callouts.count != before.callouts),
    ];
    controls.strikes = std::array::from_fn(|i| controls.strikes[i].max(struck[i]));
}
