//! Wheels that skid, steer on one axle, or are named one by one.

use crate::{BARE, SIX_WHEELER, hold, setup_with};
use lowgate_sim::{Command, Simulation};

const FRONT_STEERED: &str = "version = 2
base = 'lrv'
wheel = [{ name = 'rear-left', lock = 0.0 }, { name = 'rear-right', lock = 0.0 }]";

fn parked(vehicle: &str) -> Simulation {
    let scenario = format!("goal = 'roam'\nstart.heading = 90.0\n{BARE}");
    let mut simulation = Simulation::new(&setup_with(vehicle, &scenario), 1);
    hold(&mut simulation, Command::drive(0.0, 0.0, 1.0), 2.0);
    simulation
}

#[test]
fn six_wheels_all_bear_and_drive_straight_at_nearly_their_top_speed() {
    let mut simulation = parked(SIX_WHEELER);
    assert!(simulation.state().altitude.abs() < 0.01);
    hold(&mut simulation, Command::drive(1.0, 0.0, 0.0), 10.0);
    let state = simulation.state();
    assert_eq!(*simulation.observation().all_contacts, [true; 6]);
    assert!(
        (1.5..1.6).contains(&state.velocity.x) && state.position.y.abs() < 0.05,
        "{state:?}"
    );
}

#[test]
fn a_rover_that_skids_turns_left_on_the_spot_more_slowly_than_its_wheels_say() {
    let mut simulation = parked(SIX_WHEELER);
    let start = simulation.state().position;
    hold(&mut simulation, Command::drive(0.0, 1.0, 0.0), 6.0);
    let state = simulation.state();
    let speeds: Vec<_> = state
        .parts
        .wheels
        .iter()
        .map(|wheel| (100.0 * wheel.speed).round())
        .collect();
    assert_eq!(speeds, [-80.0, 80.0].repeat(3));
    let without_slip = 0.8 / 0.76;
    assert!(
        (0.3..0.9).contains(&(state.rate.z / without_slip)),
        "{}",
        state.rate
    );
    assert!(state.position.distance(start) < 0.2);
}

#[test]
fn a_rover_that_steers_in_front_turns_about_a_point_abreast_of_its_rear_axle() {
    let mut simulation = parked(FRONT_STEERED);
    hold(&mut simulation, Command::drive(0.1, 1.0, 0.0), 8.0);
    let state = simulation.state();
    let radius = 2.29 / 24_f64.to_radians().tan();
    let forward = (state.attitude.inverse() * state.velocity).x;
    assert!(
        (forward / state.rate.z / radius - 1.0).abs() < 0.1,
        "{state:?}"
    );
    let angles: Vec<_> = state.parts.wheels.iter().map(|wheel| wheel.angle).collect();
    let [inner, outer] = [-0.915, 0.915].map(|side| (2.29 / (radius + side)).atan());
    assert!((angles[0] - inner).abs() < 1e-9 && (angles[1] - outer).abs() < 1e-9);
    assert_eq!(angles[2..], [0.0; 2]);
}

#[test]
fn wheels_that_are_named_can_crab_and_go_back_to_the_steering_at_its_rate() {
    let mut simulation = parked("version = 2\nbase = 'lrv'");
    let mut crab = Command::default();
    crab.steering = [0.7; 4].into();
    crab.wheels = [0.1; 4].into();
    hold(&mut simulation, crab, 6.0);
    let velocity = simulation.state().attitude.inverse() * simulation.state().velocity;
    assert!(
        (velocity.y.atan2(velocity.x) - 0.7).abs() < 0.02,
        "{velocity}"
    );

    hold(&mut simulation, Command::default(), 0.5);
    let angle = simulation.state().parts.wheels[0].angle;
    assert!((angle - (0.7 - 20_f64.to_radians())).abs() < 1e-9);
}
