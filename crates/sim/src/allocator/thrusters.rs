//! Chooses which thrusters fire, from a table that is made once for the vehicle.
//!
//! For each axis and each way round it, the table holds the pattern of firing that gives that torque
//! and no other, with as little push as the layout allows. Any torque is a sum of three patterns.

use super::least_effort::{self, Actuator, Settings};
use crate::parts::Thruster;
use glam::DVec3;

/// A push of this share of the strongest thruster's costs as much as firing one.
const FORCE_SLACK: f64 = 0.1;
/// A pattern is of no use if its torque about the other axes is more than this share of its own.
const MOST_STRAY_TORQUE: f64 = 0.1;

#[derive(Debug)]
pub(super) struct JetTable {
    /// The torque about each axis that the thrusters can give both ways, in N m.
    pub authority: DVec3,
    /// The patterns that give that torque: for each axis, the positive and then the negative.
    patterns: [[Settings; 2]; 3],
}

/// How much each thruster fires, with the busiest firing all the time.
struct Pattern {
    duties: Settings,
    /// The torque that this gives, which is zero if the thrusters cannot turn the body that way.
    torque: f64,
}

impl JetTable {
    pub fn new(thrusters: &[Thruster], centre: DVec3) -> Self {
        let actuators: Vec<_> = thrusters
            .iter()
            .map(|thruster| Actuator {
                torque: thruster.torque_about(centre),
                force: thruster.force(),
                lowest: 0.0,
                highest: f64::INFINITY,
            })
            .collect();
        let mut authority = DVec3::ZERO;
        let patterns = std::array::from_fn(|index| {
            let axis = DVec3::AXES[index];
            let both_ways = [axis, -axis].map(|way| Pattern::about(way, &actuators));
            authority[index] = both_ways[0].torque.min(both_ways[1].torque);
            both_ways.map(|pattern| pattern.giving(authority[index]))
        });
        Self {
            authority,
            patterns,
        }
    }

    /// The duties that give `shares` of the authority. If that would overwork a thruster, all are
    /// cut back alike, which keeps the torque's direction.
    pub fn duties(&self, shares: DVec3) -> Settings {
        let mut duties: Settings = self.patterns[0][0].iter().map(|_| 0.0).collect();
        for (both_ways, share) in self.patterns.iter().zip(shares.to_array()) {
            let pattern = &both_ways[usize::from(share < 0.0)];
            for (duty, full) in duties.iter_mut().zip(pattern.iter()) {
                *duty += share.abs() * full;
            }
        }
        scaled(&duties, 1.0 / busiest(&duties).max(1.0))
    }
}

impl Pattern {
    fn about(axis: DVec3, actuators: &[Actuator]) -> Self {
        let forces = actuators.iter().map(|actuator| actuator.force.length());
        let force_slack = DVec3::splat(FORCE_SLACK * forces.fold(0.0, f64::max));
        let duties = least_effort::settings(actuators, axis, force_slack);
        let torques = actuators.iter().zip(duties.iter());
        let torque: DVec3 = torques.map(|(actuator, duty)| actuator.torque * duty).sum();
        if torque.distance(axis) > MOST_STRAY_TORQUE {
            return Self {
                duties: scaled(&duties, 0.0),
                torque: 0.0,
            };
        }
        let scale = 1.0 / busiest(&duties);
        Self {
            duties: scaled(&duties, scale),
            torque: torque.dot(axis) * scale,
        }
    }

    /// The duties that give `torque`, which is no more than its own.
    fn giving(&self, torque: f64) -> Settings {
        let scale = if torque > 0.0 {
            torque / self.torque
        } else {
            0.0
        };
        scaled(&self.duties, scale)
    }
}

fn busiest(duties: &[f64]) -> f64 {
    duties.iter().copied().fold(0.0, f64::max)
}

fn scaled(duties: &[f64], scale: f64) -> Settings {
    duties.iter().map(|duty| duty * scale).collect()
}
