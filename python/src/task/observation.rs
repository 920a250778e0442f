//! What a policy sees, as a row of numbers of about unit size.
//!
//! Vectors are in the body frame, and come from the onboard estimate. Values that have no natural
//! limit pass through asinh, which is linear near zero and logarithmic far from it.

use super::reward::goal;
use glam::DVec3;
use lowgate_sim::{Role, Setup, Simulation};
use lowgate_terrain::RADIUS;
use std::slice::IterMut;

const LANDER_SIZE: usize = 18;
const ROVER_SIZE: usize = 28;
/// No value is further from zero than this. python/lowgate/_environments.py has the same number.
const BOUND: f64 = 20.0;

/// The way to the goal is counted in this many metres.
const DISTANCE_SCALE: f64 = 5.0;
/// Altitude is counted in this many metres.
const ALTITUDE_SCALE: f64 = 2.0;
// These multiply values that are usually far less than 1.
const LEAN_GAIN: f64 = 5.0;
const TURN_RATE_GAIN: f64 = 10.0;
const PROPELLANT_GAIN: f64 = 10.0;

/// A rover looks at the ground this many metres ahead.
const PROBES_AHEAD: [f64; 3] = [2.0, 4.0, 7.0];
/// At each of those distances, it looks this many metres to the left.
const PROBES_LEFT: [f64; 5] = [-3.0, -1.0, 0.0, 1.0, 3.0];
/// It sees ground that is sampled this many metres apart.
const PROBE_SPACING: f64 = 0.4;

/// The number of values in an observation.
pub fn size(setup: &Setup) -> usize {
    match setup.role() {
        Role::Lander(_) => LANDER_SIZE,
        Role::Rover(_) => ROVER_SIZE,
    }
}

/// Fills `out`, which has [`size`] values.
pub fn write(simulation: &mut Simulation, out: &mut [f32]) {
    let mut row = Row(out.iter_mut());
    write_motion(simulation, &mut row);
    match simulation.setup().role() {
        Role::Lander(_) => write_lander(simulation, &mut row),
        Role::Rover(_) => write_rover(simulation, &mut row),
    }
}

/// The places of an observation that are still to be filled.
struct Row<'a>(IterMut<'a, f32>);

impl Row<'_> {
    fn push(&mut self, value: f64) {
        if let Some(place) = self.0.next() {
            *place = value.clamp(-BOUND, BOUND) as f32;
        }
    }

    fn push_vector(&mut self, vector: DVec3) {
        for value in vector.to_array() {
            self.push(value);
        }
    }
}

fn write_motion(simulation: &Simulation, row: &mut Row) {
    let estimate = simulation.observation().estimate;
    let to_body = estimate.attitude.inverse();
    let to_goal = to_body * (goal(simulation) - estimate.position);
    let velocity = to_body * estimate.velocity;
    let up = to_body * simulation.frame().up(estimate.position);

    row.push_vector((to_goal / DISTANCE_SCALE).map(f64::asinh));
    row.push_vector(velocity.map(f64::asinh));
    row.push_vector(LEAN_GAIN * (up - DVec3::Z));
    row.push_vector((TURN_RATE_GAIN * estimate.rate).map(f64::asinh));
}

fn write_lander(simulation: &Simulation, row: &mut Row) {
    let seen = simulation.observation();
    row.push((seen.estimate.altitude / ALTITUDE_SCALE).asinh());
    row.push(PROPELLANT_GAIN * seen.propellant / seen.mass);
    for is_down in seen.contacts {
        row.push(f64::from(is_down));
    }
}

/// The steering, and then the true height of the ground above the plane of the wheels.
fn write_rover(simulation: &mut Simulation, row: &mut Row) {
    let state = *simulation.state();
    let frame = *simulation.frame();
    let standing_height = simulation.setup().vehicle().standing_height(&state);
    row.push(state.steering);
    for ahead in PROBES_AHEAD {
        for left in PROBES_LEFT {
            let arm = state.attitude * DVec3::new(ahead, left, -standing_height);
            let spot = frame.to_moon(state.position + arm);
            let top = simulation.ground().top(spot, PROBE_SPACING);
            row.push(top + RADIUS - spot.length());
        }
    }
}
