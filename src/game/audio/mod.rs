//! Sound, as it would come through the hull. The game sets a synthesiser's controls each frame, and
//! the audio thread draws samples from it.
//!
//! With no audio device nothing asks for samples, and the game runs silently.

mod cues;
mod synth;

use crate::step::Step;
use bevy::audio::AddAudioSource;
use bevy::prelude::*;
use synth::Synth;

pub fn plugin(app: &mut App) {
    let synth = Synth::default();
    app.add_audio_source::<Synth>()
        .insert_resource(synth.clone())
        .add_systems(Update, cues::listen.in_set(Step::Dress));
    let source = app.world_mut().add_asset::<Synth>(synth);
    app.world_mut().spawn(AudioPlayer(source));
}
