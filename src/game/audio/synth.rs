//! Makes samples from filtered noise and sines.
//!
//! White noise goes through three low-pass filters in a row, which give a hiss, a roar and a rumble.
//! Each sound is a blend of those and a few tones.

use bevy::audio::{ChannelCount, SampleRate, Source};
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use std::f32::consts::TAU;
use std::sync::{Arc, Mutex};

/// Samples per second.
const RATE: u32 = 32_000;
/// Samples between looks at the controls.
const BLOCK: u32 = 256;

// The share of the way to its control that a level moves in each sample, so that nothing clicks.
const VOLUME_PACE: f32 = 0.001;
const ENGINE_PACE: f32 = 0.0006;
const THRUSTER_PACE: f32 = 0.004;
const MOTOR_PACE: f32 = 0.0005;
const ALARM_PACE: f32 = 0.01;

// The same for each filter and its input. A faster filter sounds brighter.
const HISS_PACE: f32 = 0.22;
const ROAR_PACE: f32 = 0.02;
const ROAR_PACE_PER_THROTTLE: f32 = 0.05;
const RUMBLE_PACE: f32 = 0.03;

// The share of a strike that is left after each sample.
const THUD_SUSTAIN: f32 = 0.99975;
const CRASH_SUSTAIN: f32 = 0.99995;
const BEEP_SUSTAIN: f32 = 0.9995;

// Every tone has a whole number of cycles in a second, so that the clock can wrap there.
const ENGINE_HERTZ: f32 = 43.0;
const ALARM_HERTZ: f32 = 760.0;
const THUD_HERTZ: f32 = 52.0;
const CLANG_HERTZ: [f32; 3] = [311.0, 523.0, 877.0];
const BEEP_HERTZ: f32 = 1320.0;

const MOTOR_IDLE_HERTZ: f32 = 70.0;
/// How far the motor's pitch rises at a level of 1.
const MOTOR_RISE_HERTZ: f32 = 260.0;
/// Above this level the motor grows higher but no louder.
const MOTOR_LOUDEST: f32 = 0.3;
const ALARM_PERIOD_SECONDS: f32 = 0.5;
const ALARM_PULSE_SECONDS: f32 = 0.2;

/// How loud each sound is to be, from 0 to about 1.
#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub volume: f32,
    pub engine: f32,
    pub thrusters: f32,
    pub motor: f32,
    pub alarm: f32,
    pub strikes: Strikes,
}

/// Sounds that are struck once and left to ring.
#[derive(Clone, Copy, Default)]
pub struct Strikes {
    pub thud: f32,
    pub crash: f32,
    pub beep: f32,
}

impl Strikes {
    /// A strike does not quieten one that is still louder.
    pub fn strike(&mut self, new: Self) {
        self.thud = self.thud.max(new.thud);
        self.crash = self.crash.max(new.crash);
        self.beep = self.beep.max(new.beep);
    }

    fn fade(&mut self) {
        self.thud *= THUD_SUSTAIN;
        self.crash *= CRASH_SUSTAIN;
        self.beep *= BEEP_SUSTAIN;
    }
}

/// The controls, shared between the game and the audio thread.
#[derive(Asset, TypePath, Resource, Clone, Default)]
pub struct Synth(pub Arc<Mutex<Controls>>);

/// The endless stream of samples that the audio thread plays.
pub struct Voice {
    controls: Arc<Mutex<Controls>>,
    wanted: Controls,
    levels: Controls,
    random: Random,
    /// Counts up to one second.
    sample: u32,
    hiss: f32,
    roar: f32,
    rumble: f32,
    /// In cycles.
    motor_phase: f32,
}

impl Decodable for Synth {
    type Decoder = Voice;

    fn decoder(&self) -> Voice {
        Voice {
            controls: self.0.clone(),
            wanted: default(),
            levels: default(),
            random: Random::new(0, "sound"),
            sample: 0,
            hiss: 0.0,
            roar: 0.0,
            rumble: 0.0,
            motor_phase: 0.0,
        }
    }
}

impl Iterator for Voice {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.sample.is_multiple_of(BLOCK) {
            self.read_controls();
        }
        self.sample = (self.sample + 1) % RATE;
        self.follow_controls();
        self.filter_noise();
        self.turn_motor();
        let mix = self.engine()
            + self.thrusters()
            + self.motor()
            + self.alarm()
            + self.thud()
            + self.crash()
            + self.beep();
        self.levels.strikes.fade();
        // The division keeps the loudest mix within ±1, without the harshness of clipping.
        Some(self.levels.volume * mix / (1.0 + mix.abs()))
    }
}

impl Voice {
    fn read_controls(&mut self) {
        // The audio thread must never wait for the game.
        if let Ok(mut controls) = self.controls.try_lock() {
            self.wanted = *controls;
            self.levels
                .strikes
                .strike(std::mem::take(&mut controls.strikes));
        }
    }

    fn follow_controls(&mut self) {
        let is_in_pulse = self.seconds() % ALARM_PERIOD_SECONDS < ALARM_PULSE_SECONDS;
        let wanted = &self.wanted;
        let levels = &mut self.levels;
        let alarm = wanted.alarm * f32::from(is_in_pulse);
        approach(&mut levels.volume, wanted.volume, VOLUME_PACE);
        approach(&mut levels.engine, wanted.engine, ENGINE_PACE);
        approach(&mut levels.thrusters, wanted.thrusters, THRUSTER_PACE);
        approach(&mut levels.motor, wanted.motor, MOTOR_PACE);
        approach(&mut levels.alarm, alarm, ALARM_PACE);
    }

    fn filter_noise(&mut self) {
        let white = self.random.range(-1.0, 1.0) as f32;
        let roar_pace = ROAR_PACE + ROAR_PACE_PER_THROTTLE * self.levels.engine;
        approach(&mut self.hiss, white, HISS_PACE);
        approach(&mut self.roar, self.hiss, roar_pace);
        approach(&mut self.rumble, self.roar, RUMBLE_PACE);
    }

    fn turn_motor(&mut self) {
        let hertz = MOTOR_IDLE_HERTZ + MOTOR_RISE_HERTZ * self.levels.motor;
        self.motor_phase = (self.motor_phase + hertz / RATE as f32).fract();
    }

    fn seconds(&self) -> f32 {
        self.sample as f32 / RATE as f32
    }

    fn tone(&self, hertz: f32) -> f32 {
        (TAU * hertz * self.seconds()).sin()
    }

    fn engine(&self) -> f32 {
        let blend = 4.0 * self.rumble + 0.7 * self.roar + 0.05 * self.tone(ENGINE_HERTZ);
        self.levels.engine.sqrt() * blend
    }

    fn thrusters(&self) -> f32 {
        let thin_hiss = self.hiss - self.roar;
        self.levels.thrusters * 0.5 * thin_hiss
    }

    fn motor(&self) -> f32 {
        let whine = (TAU * self.motor_phase).sin();
        self.levels.motor.min(MOTOR_LOUDEST) * (0.25 * whine + 2.0 * self.rumble)
    }

    fn alarm(&self) -> f32 {
        let third_harmonic = self.tone(3.0 * ALARM_HERTZ);
        self.levels.alarm * 0.12 * (self.tone(ALARM_HERTZ) + 0.3 * third_harmonic)
    }

    fn thud(&self) -> f32 {
        self.levels.strikes.thud * (0.7 * self.tone(THUD_HERTZ) + 2.0 * self.roar)
    }

    fn crash(&self) -> f32 {
        let level = self.levels.strikes.crash;
        let [low, middle, high] = CLANG_HERTZ.map(|hertz| self.tone(hertz));
        let clang = 0.15 * (low + middle + high) * (1.0 + 4.0 * self.roar);
        // The level applies twice to the bright part, so that it dies before the rumble.
        let bright = level * (1.5 * self.hiss + clang);
        level * (9.0 * self.rumble + bright)
    }

    fn beep(&self) -> f32 {
        self.levels.strikes.beep * 0.15 * self.tone(BEEP_HERTZ)
    }
}

/// One step of a low-pass filter.
fn approach(level: &mut f32, target: f32, pace: f32) {
    *level += (target - *level) * pace;
}

impl Source for Voice {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        SampleRate::new(RATE).unwrap_or(SampleRate::MIN)
    }

    fn total_duration(&self) -> Option<std::time::Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of each half of three seconds.
    #[derive(Debug, Default, PartialEq)]
    struct Loudness {
        early: f32,
        late: f32,
    }

    fn loudness(set: impl FnOnce(&mut Controls)) -> Loudness {
        let mut controls = Controls {
            volume: 1.0,
            ..default()
        };
        set(&mut controls);
        let synth = Synth(Arc::new(Mutex::new(controls)));
        let samples: Vec<f32> = synth.decoder().take(3 * RATE as usize).collect();
        assert!(samples.iter().all(|sample| sample.abs() < 1.0));
        let (early, late) = samples.split_at(samples.len() / 2);
        Loudness {
            early: root_mean_square(early),
            late: root_mean_square(late),
        }
    }

    fn root_mean_square(samples: &[f32]) -> f32 {
        let energy: f32 = samples.iter().map(|sample| sample * sample).sum();
        (energy / samples.len() as f32).sqrt()
    }

    #[test]
    fn there_is_silence_without_a_cause() {
        assert_eq!(loudness(|_| {}), Loudness::default());
    }

    #[test]
    fn the_engine_grows_louder_with_the_throttle() {
        let idle = loudness(|controls| controls.engine = 0.1);
        let full = loudness(|controls| controls.engine = 0.9);
        assert!(idle.late > 0.02);
        assert!(full.late > 2.0 * idle.late);
    }

    #[test]
    fn the_thrusters_and_the_alarm_can_be_heard() {
        assert!(loudness(|controls| controls.thrusters = 1.0).late > 0.03);
        assert!(loudness(|controls| controls.alarm = 1.0).late > 0.03);
    }

    #[test]
    fn a_crash_is_louder_than_a_touchdown_and_both_die_away() {
        let touchdown = loudness(|controls| controls.strikes.thud = 0.5);
        let crash = loudness(|controls| controls.strikes.crash = 1.0);
        assert!(crash.early > 3.0 * touchdown.early);
        assert!(crash.late < 0.3 * crash.early);
        assert!(touchdown.late < 0.001);
    }
}
