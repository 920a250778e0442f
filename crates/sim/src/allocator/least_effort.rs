//! Finds the settings of several actuators that give a torque with the least effort.
//!
//! The method is the redistributed pseudo-inverse. A weighted least-squares solution is found as if
//! no actuator had limits. The one that is furthest past a limit is held there, and the others are
//! solved again for what is still missing, until all are within their ranges.

use crate::each::{Each, MOST_THRUSTERS};
use glam::DVec3;
use rapier3d::na::{Matrix6, Vector6};

/// Missing the torque by this share of the strongest actuator's costs as much as a setting of 1.
const TORQUE_SLACK: f64 = 1e-3;

/// One setting for each actuator. A vehicle's thrusters are the longest list of them.
pub(super) type Settings = Each<f64, MOST_THRUSTERS>;

/// Something whose effect on the body is in proportion to its setting.
#[derive(Clone, Copy, Default)]
pub(super) struct Actuator {
    /// At a setting of 1.
    pub torque: DVec3,
    /// At a setting of 1.
    pub force: DVec3,
    pub lowest: f64,
    pub highest: f64,
}

impl Actuator {
    fn effect(&self) -> Vector6<f64> {
        stack(self.torque, self.force)
    }

    fn nearest(&self, setting: f64) -> f64 {
        setting.max(self.lowest).min(self.highest)
    }
}

/// The settings that come nearest to `torque` and add the least force. Along each axis, a force of
/// `force_slack` costs as much as a setting of 1.
pub(super) fn settings(actuators: &[Actuator], torque: DVec3, force_slack: DVec3) -> Settings {
    let torques = actuators.iter().map(|actuator| actuator.torque.length());
    let torque_slack = TORQUE_SLACK * torques.fold(0.0, f64::max);
    let slack = stack(DVec3::splat(torque_slack), force_slack);
    let mut missing = stack(torque, DVec3::ZERO);
    let mut settings: Settings = actuators.iter().map(|_| 0.0).collect();
    let mut free: Vec<usize> = (0..actuators.len()).collect();

    while let Some(prices) = prices(actuators, &free, slack, missing) {
        for &number in &free {
            settings[number] = actuators[number].effect().dot(&prices);
        }
        let Some(worst) = furthest_out_of_range(actuators, &free, &settings) else {
            break;
        };
        settings[worst] = actuators[worst].nearest(settings[worst]);
        missing -= actuators[worst].effect() * settings[worst];
        free.retain(|&number| number != worst);
    }
    settings
}

/// The worth of a unit of each torque and force, such that every free actuator is best set to the
/// worth of its own effect. There is none if no actuator gives any torque.
fn prices(
    actuators: &[Actuator],
    free: &[usize],
    slack: Vector6<f64>,
    missing: Vector6<f64>,
) -> Option<Vector6<f64>> {
    let mut normal_matrix = Matrix6::from_diagonal(&slack.component_mul(&slack));
    for &number in free {
        let effect = actuators[number].effect();
        normal_matrix += effect * effect.transpose();
    }
    Some(normal_matrix.cholesky()?.solve(&missing))
}

fn furthest_out_of_range(
    actuators: &[Actuator],
    free: &[usize],
    settings: &[f64],
) -> Option<usize> {
    let excess =
        |number: usize| (settings[number] - actuators[number].nearest(settings[number])).abs();
    free.iter()
        .copied()
        .filter(|&number| excess(number) > 0.0)
        .max_by(|&a, &b| excess(a).total_cmp(&excess(b)))
}

fn stack(torque: DVec3, force: DVec3) -> Vector6<f64> {
    Vector6::new(torque.x, torque.y, torque.z, force.x, force.y, force.z)
}
