//! What every sensor has in common: its period, errors, dropouts and delay.
//!
//! A reading is the truth plus a bias, which is drawn once for the episode, and fresh Gaussian
//! noise. It then waits in a queue until its delay has passed.

use crate::STEP;
use glam::DVec3;
use lowgate_terrain::files::{Limit, limit};
use lowgate_terrain::random::Random;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// One sensor's table in a scenario. The last five keys are for the imaging sensors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub noise: f64,
    pub bias: f64,
    pub delay: f64,
    pub dropout: f64,
    pub period: f64,
    pub range: f64,
    pub on_demand: bool,
    pub size: u32,
    pub span: f64,
    pub field_of_view: f64,
    pub pitch: f64,
}

pub(crate) const LIMITS: &[Limit] = &[
    limit("noise", 0.0, 1000.0),
    limit("bias", 0.0, 1000.0),
    limit("delay", 0.0, 5.0),
    limit("dropout", 0.0, 1.0),
    limit("period", 0.0, 1000.0),
    limit("range", 0.0, 100_000.0),
    limit("size", 0.0, 256.0),
    limit("span", 0.0, 500.0),
    limit("field_of_view", 0.0, 150.0),
    limit("pitch", -90.0, 90.0),
];

/// The noise and the fixed bias of one sensor in one episode.
pub(super) struct Errors {
    random: Random,
    noise: f64,
    bias: DVec3,
}

impl Errors {
    pub fn scalar(&mut self) -> f64 {
        self.bias.x + self.noise * self.random.normal()
    }

    pub fn vector(&mut self) -> DVec3 {
        self.bias + self.noise * normal_vector(&mut self.random)
    }
}

fn normal_vector(random: &mut Random) -> DVec3 {
    let x = random.normal();
    let y = random.normal();
    let z = random.normal();
    DVec3::new(x, y, z)
}

/// One sensor, whose readings are of type `T`.
pub(super) struct Channel<T> {
    pub settings: Settings,
    pub errors: Errors,
    /// The first step at which it may measure again.
    next_due: u64,
    pending: VecDeque<Pending<T>>,
}

/// A reading that is on its way.
struct Pending<T> {
    arrival_step: u64,
    reading: T,
}

impl<T> Channel<T> {
    pub fn new(settings: Settings, seed: u64, name: &str) -> Self {
        let mut random = Random::new(seed, name);
        let bias = settings.bias * normal_vector(&mut random);
        Self {
            settings,
            errors: Errors {
                random,
                noise: settings.noise,
                bias,
            },
            next_due: 0,
            pending: VecDeque::new(),
        }
    }

    /// Measures if it is time to, and returns the reading that arrives at this step.
    pub fn read(
        &mut self,
        step: u64,
        asked: bool,
        measure: impl FnOnce(&Settings, &mut Errors) -> Option<T>,
    ) -> Option<T> {
        let is_triggered = asked || !self.settings.on_demand;
        if is_triggered && step >= self.next_due {
            self.next_due = step + steps_in(self.settings.period);
            let is_kept = self.errors.random.unit() >= self.settings.dropout;
            if is_kept && let Some(reading) = measure(&self.settings, &mut self.errors) {
                self.pending.push_back(Pending {
                    arrival_step: step + steps_in(self.settings.delay),
                    reading,
                });
            }
        }
        let arrived = self
            .pending
            .pop_front_if(|pending| pending.arrival_step <= step)?;
        Some(arrived.reading)
    }
}

fn steps_in(seconds: f64) -> u64 {
    (seconds / STEP).round() as u64
}
