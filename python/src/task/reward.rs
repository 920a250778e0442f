//! The reward, by potential-based shaping.
//!
//! Each state has a potential, which rises to zero at the goal, and a step earns the change in it.
//! So progress is rewarded at once, and nothing is gained by going round in a circle. A lander's
//! errors pass through asinh, which keeps small ones felt without letting large ones swamp the rest.

use glam::DVec3;
use lowgate_sim::{Goal, Outcome, Simulation};

pub(super) const COST_OF_A_SECOND: f64 = 0.05;

// These are earned at the verdict.
const SUCCESS: f64 = 10.0;
const WRECK: f64 = -10.0;
const OTHER_FAILURE: f64 = -2.0;

/// What each metre to the goal takes from a rover's potential.
const ROVER_COST_OF_A_METRE: f64 = 0.1;

// These weigh a lander's three errors.
const DISTANCE_WEIGHT: f64 = 3.0;
const VELOCITY_WEIGHT: f64 = 2.0;
const TILT_WEIGHT: f64 = 2.0;
/// Distances are counted in this many metres.
const DISTANCE_SCALE: f64 = 5.0;
/// Tilts are counted in this many degrees.
const TILT_SCALE: f64 = 10.0;

/// A lander should meet the ground at this many m/s.
const TOUCHDOWN_SINK: f64 = 0.7;
/// It should sink faster by this many m/s for each metre of altitude.
const SINK_PER_METRE: f64 = 0.1;

/// The point that the centre of mass should reach.
pub(super) fn goal(simulation: &Simulation) -> DVec3 {
    let setup = simulation.setup();
    let scenario = setup.scenario();
    let clearance = match scenario.goal {
        Goal::Hover => scenario.start.height,
        _ => 0.0,
    };
    DVec3::Z * (setup.vehicle().standing_height(simulation.state()) + clearance)
}

pub(super) fn potential(simulation: &Simulation, has_touched: bool) -> f64 {
    let setup = simulation.setup();
    let state = simulation.state();
    let distance = state.position.distance(goal(simulation));
    let wanted_sink = match setup.scenario().goal {
        Goal::Drive | Goal::Roam => return -ROVER_COST_OF_A_METRE * distance,
        Goal::Hover => 0.0,
        _ if has_touched => 0.0,
        _ => TOUCHDOWN_SINK + SINK_PER_METRE * state.altitude.max(0.0),
    };
    let frame = simulation.frame();
    let velocity_error = state.velocity + frame.up(state.position) * wanted_sink;
    let tilt = frame.motion(state).tilt;

    let distance_cost = DISTANCE_WEIGHT * (distance / DISTANCE_SCALE).asinh();
    let velocity_cost = VELOCITY_WEIGHT * velocity_error.length().asinh();
    let tilt_cost = TILT_WEIGHT * (tilt / TILT_SCALE).asinh();
    -(distance_cost + velocity_cost + tilt_cost)
}

pub(super) fn for_verdict(outcome: Outcome) -> f64 {
    match outcome {
        Outcome::Timeout | Outcome::Roamed => 0.0,
        Outcome::Crashed | Outcome::TippedOver => WRECK,
        _ if outcome.is_success() => SUCCESS,
        _ => OTHER_FAILURE,
    }
}
