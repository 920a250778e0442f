//! Things that break, and when.

use crate::parts::Design;
use crate::refusal::{Checked, contradiction};
use crate::sensors;
use glam::DVec3;
use lowgate_terrain::files::{Key, Source};
use serde::{Deserialize, Serialize};

/// The `amount` of a fault that gives none.
const USUAL_THRUST_LOSS: f64 = 0.3;
const USUAL_STUCK_TORQUE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    ThrustLoss,
    StuckThruster,
    RadarLoss,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Axis {
    #[default]
    Roll,
    Pitch,
    Yaw,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fault {
    kind: Kind,
    #[serde(default)]
    time: f64,
    duration: Option<f64>,
    /// The share of thrust lost, or of an axis's torque that is stuck on.
    amount: Option<f64>,
    #[serde(default)]
    axis: Axis,
}

impl Fault {
    /// The part that it would break, if `design` has none.
    pub fn missing_part(&self, design: &Design) -> Option<&'static str> {
        let has_radar = || {
            ["radar_altitude", "radar_velocity"]
                .into_iter()
                .any(|kind| sensors::is_carried(kind, design))
        };
        match self.kind {
            Kind::ThrustLoss => design.engines.is_empty().then_some("engine"),
            Kind::StuckThruster => (!design.has_thrusters()).then_some("thrusters"),
            Kind::RadarLoss => (!has_radar()).then_some("radar"),
        }
    }
}

/// Refuses a fault that never acts, or a key that its kind has no use for. `faults` are those that `source` lists.
pub(crate) fn check(faults: &[Fault], time_limit: f64, source: &Source) -> Checked {
    for (index, fault) in faults.iter().enumerate() {
        let refuse = |name: &str, words: &str| {
            let key = Key::from("fault").entry(index).child(name);
            contradiction(source, key, words)
        };
        if fault.kind == Kind::ThrustLoss && fault.amount.is_some_and(|amount| amount < 0.0) {
            return refuse(
                "amount",
                "is the share of thrust that is lost; use a number from 0 to 1",
            );
        }
        if fault.kind == Kind::RadarLoss && fault.amount.is_some() {
            return refuse(
                "amount",
                "does not apply to `radar_loss`, which loses every reading; remove it",
            );
        }
        if fault.kind != Kind::StuckThruster && fault.axis != Axis::default() {
            return refuse("axis", "applies only to `stuck_thruster`; remove it");
        }
        if fault.time >= time_limit {
            return refuse(
                "time",
                &format!(
                    "is not before the `time_limit` of {time_limit} s, so the fault never acts"
                ),
            );
        }
        if fault.duration == Some(0.0) {
            return refuse(
                "duration",
                "is 0, so the fault never acts; leave it out for a fault that lasts",
            );
        }
    }
    Ok(())
}

/// The faults in force at one moment.
pub(crate) struct Faults {
    /// The share of each engine's thrust that is left.
    pub thrust: f64,
    pub torque: DVec3,
    pub radar_lost: bool,
}

impl Faults {
    pub fn at(time: f64, scheduled: &[Fault]) -> Self {
        let mut now = Self {
            thrust: 1.0,
            torque: DVec3::ZERO,
            radar_lost: false,
        };
        for fault in scheduled.iter().filter(|fault| {
            time >= fault.time
                && fault
                    .duration
                    .is_none_or(|duration| time < fault.time + duration)
        }) {
            match fault.kind {
                // A file may not give a negative share, but a recording may hold one.
                Kind::ThrustLoss => {
                    now.thrust *= 1.0 - fault.amount.unwrap_or(USUAL_THRUST_LOSS).abs()
                }
                Kind::StuckThruster => {
                    now.torque[fault.axis as usize] += fault.amount.unwrap_or(USUAL_STUCK_TORQUE)
                }
                Kind::RadarLoss => now.radar_lost = true,
            }
        }
        now
    }
}
