//! Makes samples from filtered noise and sines.

use bevy::audio::{ChannelCount, SampleRate, Source};
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use std::f32::consts::TAU;
use std::sync::{Arc, Mutex};

const RATE: u32 = 32_000;
/// Samples between looks at the controls.
const BLOCK: u32 = 256;

#[derive(Clone, Copy, Default)]
pub struct Controls {
    pub volume: f32,
    pub engine: f32,
    pub thrusters: f32,
    pub motor: f32,
    pub alarm: f32,
    /// Struck once and left to ring: a touchdown, a crash, a call-out.
    pub strikes: [f32; 3],
}

#[derive(Asset, TypePath, Resource, Clone, Default)]
pub struct Synth(pub Arc<Mutex<Controls>>);

pub struct Voice {
    controls: Arc<Mutex<Controls>>,
    wanted: Controls,
    now: Controls,
    random: Random,
    sample: u32,
    low: [f32; 3],
    motor_phase: f32,
}

impl Decodable for Synth {
    type Decoder = Voice;

    fn decoder(&self) -> Voice {
        Voice {
            controls: self.0.clone(),
            wanted: default(),
            now: default(),
            random: Random::new(0, "sound"),
            sample: 0,
            low: [0.0; 3],
            motor_phase: 0.0,
        }
    }
}

impl Iterator for Voice {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.sample.is_multiple_of(BLOCK)
            && let Ok(mut controls) = self.controls.try_lock()
        {
            self.wanted = *controls;
            self.now.strikes = std::array::from_fn(|i| {
                self.now.strikes[i].max(std::mem::take(&mut controls.strikes[i]))
            });
        }
        // Every tone has a whole number of cycles in a second, so the clock can wrap there.
        self.sample = (self.sample + 1) % RATE;
        let (now, wanted, time, white) = (
            &mut self.now,
            &self.wanted,
            self.sample as f32 / RATE as f32,
            self.random.range(-1.0, 1.0) as f32,
        );
        for (level, target, pace) in [
            (&mut now.volume, wanted.volume, 0.001),
            (&mut now.engine, wanted.engine, 0.0006),
            (&mut now.thrusters, wanted.thrusters, 0.004),
            (&mut now.motor, wanted.motor, 0.0005),
            (
                &mut now.alarm,
                wanted.alarm * f32::from(time % 0.5 < 0.2),
                0.01,
            ),
        ] {
            *level += (target - *level) * pace;
        }
        self.low[0] += (white - self.low[0]) * 0.22;
        self.low[1] += (self.low[0] - self.low[1]) * (0.02 + 0.05 * now.engine);
        self.low[2] += (self.low[1] - self.low[2]) * 0.03;
        self.motor_phase = (self.motor_phase + (70.0 + 260.0 * now.motor) / RATE as f32).fract();
        let (tone, [thud, crash, beep]) = (|hertz: f32| (TAU * hertz * time).sin(), now.strikes);
        now.strikes = [thud * 0.99975, crash * 0.99995, beep * 0.9995];
        let mix = now.engine.sqrt() * (4.0 * self.low[2] + 0.7 * self.low[1] + 0.05 * tone(43.0))
            + now.thrusters * 0.5 * (self.low[0] - self.low[1])
            + now.motor.min(0.3) * (0.25 * (TAU * self.motor_phase).sin() + 2.0 * self.low[2])
            + now.alarm * 0.12 * (tone(760.0) + 0.3 * tone(2280.0))
            + thud * (0.7 * tone(52.0) + 2.0 * self.low[1])
            + crash
                * (9.0 * self.low[2]
                    + crash
                        * (1.5 * self.low[0]
                            + 0.15
                                * (tone(311.0) + tone(523.0) + tone(877.0))
                                * (1.0 + 4.0 * self.low[1])))
            + beep * 0.15 * tone(1320.0);
        Some(now.volume * mix / (1.0 + mix.abs()))
    }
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

    /// The loudness of each half of three seconds.
    fn loudness(controls: Controls) -> [f32; 2] {
        let samples: Vec<f32> = Synth(Arc::new(Mutex::new(Controls {
            volume: 1.0,
            ..controls
        })))
        .decoder()
        .take(3 * RATE as usize)
        .collect();
        assert!(samples.iter().all(|sample| sample.abs() < 1.0));
        [0, 1].map(|half| {
            (samples[half * 48_000..][..48_000]
                .iter()
                .map(|sample| sample * sample)
                .sum::<f32>()
                / 48_000.0)
                .sqrt()
        })
    }

    #[test]
    fn sounds_follow_their_causes() {
        assert_eq!(loudness(default()), [0.0; 2]);
        let [idle, full] = [0.1, 0.9].map(|engine| {
            loudness(Controls {
                engine,
                ..default()
            })[1]
        });
        assert!(idle > 0.02 && full > 2.0 * idle);
        assert!(
            loudness(Controls {
                thrusters: 1.0,
                ..default()
            })[1]
                > 0.03
                && loudness(Controls {
                    alarm: 1.0,
                    ..default()
                })[1]
                    > 0.03
        );
        let [touchdown, crash] = [[0.5, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|strikes| {
            loudness(Controls {
                strikes,
                ..default()
            })
        });
        assert!(crash[0] > 3.0 * touchdown[0] && crash[1] < 0.3 * crash[0] && touchdown[1] < 0.001);
    }
}
