//! What every sensor has in common: it measures when it is due, may lose the reading, and holds
//! it in a queue until its delay has passed.

use super::errors::Errors;
use super::observation::{Observation, Reading};
use super::sensor::{Instrument, Sensor, Truth};
use crate::clock::{STEP, TICKS_PER_STEP};
use std::collections::VecDeque;

/// A sensor at work, whatever its kind.
pub(super) trait Channel: Send + Sync {
    /// Measures if it is time to, and adds to `seen` the reading that arrives at this step. `scan`
    /// triggers a sensor that works on demand.
    fn read(&mut self, truth: &mut Truth, scan: bool, seen: &mut Observation);

    /// Its errors, if it is the sensor with this `name`.
    fn errors_if_named(&mut self, name: &str) -> Option<&mut Errors>;
}

pub(super) fn open<S: Sensor>(instrument: Instrument) -> Box<dyn Channel> {
    let is_the_standard_one = instrument.mount.label() == instrument.mount.kind;
    let standard = S::STANDARD.filter(|_| is_the_standard_one);
    Box::new(Queue::<S> {
        deliver: standard.map(|standard| standard.deliver),
        period: steps_in(instrument.settings.period),
        delay: steps_in(instrument.settings.delay),
        instrument,
        next_due: 0,
        pending: VecDeque::new(),
    })
}

struct Queue<S: Sensor> {
    instrument: Instrument,
    /// Puts a value in the observation's field for this sensor, if it has one.
    deliver: Option<fn(&mut Observation, S::Value)>,
    /// In steps.
    period: u64,
    /// In steps.
    delay: u64,
    /// The first step at which it may measure again.
    next_due: u64,
    pending: VecDeque<Pending<S::Value>>,
}

/// A reading that is on its way.
struct Pending<Value> {
    arrival_step: u64,
    /// When it was taken, in seconds.
    time: f64,
    value: Value,
}

impl<S: Sensor> Queue<S> {
    fn measure(&mut self, step: u64, truth: &mut Truth) {
        self.next_due = step + self.period;
        if self.instrument.errors.drops_out() {
            return;
        }
        if let Some(value) = S::measure(truth, &mut self.instrument) {
            self.pending.push_back(Pending {
                arrival_step: step + self.delay,
                time: truth.state.time(),
                value,
            });
        }
    }

    fn hand_over(&self, Pending { time, value, .. }: Pending<S::Value>, seen: &mut Observation) {
        if let Some(deliver) = self.deliver {
            deliver(seen, value);
        } else {
            let name = self.instrument.mount.label().to_owned();
            let value = value.into();
            seen.readings.insert(name, Reading { time, value });
        }
    }
}

impl<S: Sensor> Channel for Queue<S> {
    fn read(&mut self, truth: &mut Truth, scan: bool, seen: &mut Observation) {
        let step = truth.state.tick / TICKS_PER_STEP;
        let is_triggered = scan || !self.instrument.settings.on_demand;
        if is_triggered && step >= self.next_due {
            self.measure(step, truth);
        }
        if let Some(arrived) = self
            .pending
            .pop_front_if(|pending| pending.arrival_step <= step)
        {
            self.hand_over(arrived, seen);
        }
    }

    fn errors_if_named(&mut self, name: &str) -> Option<&mut Errors> {
        let Instrument { mount, errors, .. } = &mut self.instrument;
        (mount.label() == name).then_some(errors)
    }
}

fn steps_in(seconds: f64) -> u64 {
    (seconds / STEP).round() as u64
}
