//! Things that break, and when.

use glam::DVec3;
use serde::{Deserialize, Serialize};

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

/// The faults in force at one moment.
pub(crate) struct Faults {
    /// The share of the engine's thrust that is left.
    pub thrust: f64,
    pub torque: DVec3,
    pub radar_lost: bool,
}

impl Faults {
    pub fn at(time: f64, scheduled: &[Fault]) -> Self {
        let mut now = Self { thrust: 1.0, torque: DVec3::ZERO, radar_lost: false };
        for fault in scheduled
            .iter()
            .filter(|fault| time >= fault.time && fault.duration.is_none_or(|duration| time < fault.time + duration))
        {
            match fault.kind {
                Kind::ThrustLoss => now.thrust *= 1.0 - fault.amount.unwrap_or(0.3).abs(),
                Kind::StuckThruster => now.torque[fault.axis as usize] += fault.amount.unwrap_or(0.25),
                Kind::RadarLoss => now.radar_lost = true,
            }
        }
        now
    }
}
