//! The `[lander]` table of a vehicle file. assets/vehicles/apollo.toml shows every key.

use crate::block::Block;
use crate::outcome::Check;
use crate::{Result, Touchdown};
use glam::DVec3;
use lowgate_terrain::files::{Limit, Source, limit};
use serde::{Deserialize, Serialize};

/// The drift, in m/s, that is allowed even at the highest sink.
const LEAST_DRIFT: f64 = 1e-3;

/// A lander's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "docs/scenarios.md describes the keys")]
pub struct LanderSpec {
    pub dry_mass: f64,
    pub propellant: f64,
    pub inertia: DVec3,
    pub propellant_gyration: f64,
    pub hull: Vec<Block>,
    pub engine: Engine,
    pub thrusters: Thrusters,
    pub gear: Gear,
    pub envelope: Envelope,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Engine {
    pub thrust: f64,
    pub throttle_range: [f64; 2],
    pub full_throttle: Option<f64>,
    pub exhaust_speed: f64,
    pub lag: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Thrusters {
    pub thrust: f64,
    pub per_axis: u32,
    pub arms: DVec3,
    pub exhaust_speed: f64,
    pub minimum_pulse: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gear {
    pub radius: f64,
    pub height: f64,
    pub pad_diameter: f64,
    pub stroke: f64,
    pub crush: [f64; 2],
    pub first_stage: f64,
    pub stiffness: f64,
    pub strength: f64,
    pub friction: f64,
    pub probe: f64,
}

/// The limits of a safe touchdown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "docs/scenarios.md describes the keys")]
pub struct Envelope {
    pub sink: f64,
    pub lateral: f64,
    pub sink_at_full_lateral: f64,
    pub tilt: f64,
    pub rate: f64,
    pub slope: f64,
    pub relief: f64,
}

pub(crate) const LIMITS: &[Limit] = &[
    limit("dry_mass", 10.0, 1e6),
    limit("propellant", 0.0, 1e6),
    limit("inertia", 1.0, 1e9),
    limit("propellant_gyration", 0.0, 20.0),
    limit("engine.thrust", 1.0, 1e7),
    limit("engine.throttle_range", 0.0, 1.0),
    limit("engine.full_throttle", 0.0, 1.0),
    limit("engine.exhaust_speed", 1.0, 1e9),
    limit("engine.lag", 0.0, 5.0),
    limit("thrusters.thrust", 0.1, 1e5),
    limit("thrusters.per_axis", 1.0, 16.0),
    limit("thrusters.arms", 0.05, 20.0),
    limit("thrusters.exhaust_speed", 1.0, 1e9),
    limit("thrusters.minimum_pulse", 0.001, 0.2),
    limit("gear.radius", 0.2, 20.0),
    limit("gear.height", 0.2, 20.0),
    limit("gear.pad_diameter", 0.05, 2.5),
    limit("gear.stroke", 0.0, 3.0),
    limit("gear.crush", 1.0, 1e7),
    limit("gear.first_stage", 0.0, 3.0),
    limit("gear.stiffness", 100.0, 1e9),
    limit("gear.strength", 1.0, 1e8),
    limit("gear.friction", 0.0, 2.0),
    limit("gear.probe", 0.0, 5.0),
    limit("envelope.sink", 0.1, 20.0),
    limit("envelope.lateral", 0.1, 20.0),
    limit("envelope.sink_at_full_lateral", 0.0, 20.0),
    limit("envelope.tilt", 0.1, 90.0),
    limit("envelope.rate", 0.1, 180.0),
    limit("envelope.slope", 0.1, 60.0),
    limit("envelope.relief", 0.01, 10.0),
];

impl LanderSpec {
    /// Refuses figures that are each within their limits, and cannot hold together.
    pub(crate) fn check_contradictions(&self, source: &Source) -> Result<()> {
        let refuse =
            |key: &str, words: String| Err(source.error_at(key, format!("`{key}` {words}")));
        let Self {
            engine,
            gear,
            envelope,
            ..
        } = self;
        let top_of_range = engine.throttle_range[1];
        if let Some(full) = engine.full_throttle.filter(|&full| full < top_of_range) {
            let words = format!(
                "is {full}, below the top of `throttle_range` ({top_of_range}); raise it, or remove it"
            );
            return refuse("lander.engine.full_throttle", words);
        }
        if gear.stroke > 0.0 && gear.first_stage > gear.stroke {
            let words = format!(
                "is {}, more than the whole `stroke` ({}); lower it",
                gear.first_stage, gear.stroke
            );
            return refuse("lander.gear.first_stage", words);
        }
        if envelope.sink_at_full_lateral > envelope.sink {
            let words = format!(
                "is {}, more than the `sink` that is allowed with no drift ({}); lower it",
                envelope.sink_at_full_lateral, envelope.sink
            );
            return refuse("lander.envelope.sink_at_full_lateral", words);
        }
        Ok(())
    }

    /// Principal moments at a total mass.
    pub fn inertia_at(&self, mass: f64) -> DVec3 {
        self.inertia
            + (mass - self.dry_mass).max(0.0) * self.propellant_gyration * self.propellant_gyration
    }

    /// The thrusters' full torque about each axis.
    pub fn authority(&self) -> DVec3 {
        self.thrusters.arms * self.thrusters.thrust * f64::from(self.thrusters.per_axis)
    }

    /// The bottom of a footpad in the body frame. Legs run front, left, rear, right.
    pub fn pad(&self, leg: usize, stroke: f64) -> DVec3 {
        [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y][leg] * self.gear.radius
            + DVec3::Z * (stroke - self.gear.height)
    }

    /// Seconds for which `propellant` holds `mass` against `gravity`.
    pub fn hover_time(&self, mass: f64, propellant: f64, gravity: f64) -> f64 {
        self.engine.exhaust_speed / gravity * (mass / (mass - propellant)).ln()
    }
}

impl Engine {
    /// The nearest setting to `asked` that the engine has: off, its range, or full.
    pub fn setting(&self, asked: f64) -> f64 {
        let [low, high] = self.throttle_range;
        match self.full_throttle {
            Some(full) if asked > 0.5 * (high + full) => full,
            _ if asked < 0.5 * low => 0.0,
            _ => asked.clamp(low, high),
        }
    }
}

impl Envelope {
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
