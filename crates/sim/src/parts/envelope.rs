//! The limits of a safe touchdown, and how a touchdown is held against them.

use super::objection::Objection;
use crate::Touchdown;
use crate::outcome::Check;
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};

/// The drift, in m/s, that is allowed even at the highest sink.
const LEAST_DRIFT: f64 = 1e-3;

/// The limits of a safe touchdown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Envelope {
    /// The fastest sink with no drift, in m/s.
    pub sink: f64,
    /// The fastest drift, in m/s.
    pub lateral: f64,
    /// The fastest sink at that drift, in m/s.
    pub sink_at_full_lateral: f64,
    /// In degrees, at touchdown.
    pub tilt: f64,
    /// Of turning, in degrees a second.
    pub rate: f64,
    /// The steepest lean at rest, in degrees.
    pub slope: f64,
    /// The tallest rock between the legs, in metres.
    pub relief: f64,
}

impl Envelope {
    pub(crate) const LIMITS: &[Limit] = &[
        limit("sink", 0.1, 20.0),
        limit("lateral", 0.1, 20.0),
        limit("sink_at_full_lateral", 0.0, 20.0),
        limit("tilt", 0.1, 90.0),
        limit("rate", 0.1, 180.0),
        limit("slope", 0.1, 60.0),
        limit("relief", 0.01, 10.0),
    ];

    pub(crate) fn check(&self) -> Result<(), Objection> {
        if self.sink_at_full_lateral > self.sink {
            let words = format!(
                "is {}, more than the `sink` that is allowed with no drift ({}); lower it",
                self.sink_at_full_lateral, self.sink
            );
            return Objection::to("sink_at_full_lateral", words);
        }
        Ok(())
    }

    /// The drift allowed at a sink speed.
    fn lateral_at(&self, sink: f64) -> f64 {
        self.lateral
            * ((self.sink - sink) / (self.sink - self.sink_at_full_lateral).max(1e-9))
                .clamp(0.0, 1.0)
    }

    /// A touchdown's sink, drift, tilt and turn rate, each beside its limit.
    fn checks(&self, touchdown: &Touchdown) -> [Check; 4] {
        let Touchdown {
            sink_speed,
            lateral_speed,
            tilt,
            rate,
        } = *touchdown;
        // Once the sink is over its own limit, the drift is not blamed for it as well.
        let lateral = if sink_speed > self.sink {
            self.lateral
        } else {
            self.lateral_at(sink_speed).max(LEAST_DRIFT)
        };
        [
            Check {
                name: "sink",
                value: sink_speed,
                limit: self.sink,
                unit: " m/s",
            },
            Check {
                name: "drift",
                value: lateral_speed,
                limit: lateral,
                unit: " m/s",
            },
            Check {
                name: "tilt",
                value: tilt,
                limit: self.tilt,
                unit: "°",
            },
            Check {
                name: "turn rate",
                value: rate,
                limit: self.rate,
                unit: "°/s",
            },
        ]
    }

    /// The largest share of any limit that a touchdown used.
    pub fn severity(&self, touchdown: &Touchdown) -> f64 {
        self.checks(touchdown)
            .iter()
            .fold(0.0, |worst, check| (check.value / check.limit).max(worst))
    }

    /// Each limit that a touchdown broke, in words.
    pub(crate) fn breaches(&self, touchdown: &Touchdown) -> Vec<String> {
        let [sink, drift, tilt, rate] = self.checks(touchdown);
        let mut drift_breach = drift.breach();
        if let Some(words) = drift_breach.as_mut().filter(|_| drift.limit < self.lateral) {
            *words += &format!(
                " because a sink of {:.2} m/s lowers that limit from {}",
                sink.value, self.lateral
            );
        }
        [sink.breach(), drift_breach, tilt.breach(), rate.breach()]
            .into_iter()
            .flatten()
            .collect()
    }
}
