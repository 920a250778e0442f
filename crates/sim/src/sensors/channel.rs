//! What every sensor does to the truth: samples it, spoils it, loses it and delivers it late.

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
        self.bias + self.noise * DVec3::from([(); 3].map(|()| self.random.normal()))
    }
}

pub(super) struct Channel<T> {
    pub settings: Settings,
    pub errors: Errors,
    next_due: u64,
    /// Readings on their way, each with the step at which it arrives.
    pending: VecDeque<(u64, T)>,
}

impl<T> Channel<T> {
    pub fn new(settings: Settings, seed: u64, name: &str) -> Self {
        let mut random = Random::new(seed, name);
        let bias = settings.bias * DVec3::from([(); 3].map(|()| random.normal()));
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
        let steps = |seconds: f64| (seconds / STEP).round() as u64;
        if step >= self.next_due && (asked || !self.settings.on_demand) {
            self.next_due = step + steps(self.settings.period);
            if self.errors.random.unit() >= self.settings.dropout {
                self.pending.extend(
                    measure(&self.settings, &mut self.errors)
                        .map(|reading| (step + steps(self.settings.delay), reading)),
                );
            }
        }
        self.pending
            .pop_front_if(|reading| reading.0 <= step)
            .map(|reading| reading.1)
    }
}
