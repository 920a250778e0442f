//! Engines, thrusters, tanks and legs push and weigh as mechanics says that they should.

use crate::{BARE, BARE_LANDER, CENTRAL_TANK, ENGINE, TRIPOD, aloft, hold, setup_with};
use lowgate_sim::glam::{DMat3, DVec2, DVec3};
use lowgate_sim::{Command, Outcome, Simulation, State};

const INERTIA: DVec3 = DVec3::new(800.0, 900.0, 1000.0);

fn engines<const COUNT: usize>(throttles: [f64; COUNT]) -> Command {
    let mut command = Command::default();
    command.engines = throttles.into();
    command
}

/// The velocity that `command` adds to that of free fall, in the body frame of the start.
fn gained(parts: &str, command: Command, seconds: f64) -> (DVec3, State) {
    let [mut driven, mut falling] = [aloft(parts), aloft(parts)];
    let start = driven.state().attitude;
    hold(&mut driven, command, seconds);
    hold(&mut falling, Command::default(), seconds);
    let gain = driven.state().velocity - falling.state().velocity;
    (start.inverse() * gain, *driven.state())
}

fn assert_near(found: DVec3, expected: DVec3, share: f64) {
    assert!(
        found.distance(expected) <= share * expected.length(),
        "{found} is not {expected}"
    );
}

#[test]
fn a_lone_thruster_pushes_as_well_as_turns_and_burns_what_it_should() {
    let parts = format!(
        "{CENTRAL_TANK}\nengine = [{{ place = [0, 0, -1], {ENGINE} }}]
        thruster = [{{ place = [2, 0, 0], direction = [0, 5, 0], thrust = 100.0, exhaust_speed = 2000.0, minimum_pulse = 0.01 }}]"
    );
    let mut command = Command::default();
    command.thrusters = [0.5].into();
    let (velocity, state) = gained(&parts, command, 0.4);
    let impulse = 100.0 * 0.5 * 0.4;
    assert_near(velocity, DVec3::Y * impulse / 2000.0, 0.01);
    assert_near(state.rate, DVec3::Z * 2.0 * impulse / INERTIA.z, 1e-6);
    assert!((1000.0 - state.propellant - impulse / 2000.0).abs() < 1e-9);
}

#[test]
fn canted_engines_lose_the_cosine_together_and_one_alone_pushes_sideways() {
    let parts = format!(
        "{CENTRAL_TANK}\nengine = [
            {{ name = 'left', place = [0, 1, 0], direction = [0, -3, 4], {ENGINE} }},
            {{ like = 'left', place = [0, -1, 0], direction = [0, 3, 4] }},
        ]"
    );
    let (velocity, state) = gained(&parts, engines([1.0, 1.0]), 0.1);
    assert_near(velocity, DVec3::Z * 2.0 * 0.8 * 500.0 / 2000.0, 1e-3);
    assert!(state.rate.length() < 1e-12);

    let (velocity, state) = gained(&parts, engines([1.0, 0.0]), 0.02);
    assert_near(velocity, DVec3::new(0.0, -0.6, 0.8) * 100.0 / 2000.0, 1e-3);
    assert_near(state.rate, DVec3::X * 0.8 * 100.0 / INERTIA.x, 1e-3);
    assert_eq!(state.throttle, 0.5);
}

#[test]
fn a_gimbal_slews_at_its_rate_stops_at_its_limit_and_turns_the_vehicle() {
    let mut simulation = aloft(&format!(
        "{CENTRAL_TANK}\nengine = [{{ place = [0, 0, -1], gimbal = {{ angle = 4.0, rate = 10.0 }}, {ENGINE} }}]"
    ));
    let degrees =
        |simulation: &Simulation| simulation.state().parts.engines[0].gimbal.y.to_degrees();
    let mut command = Command::default();
    command.gimbals = [DVec2::Y * 1e300].into();
    hold(&mut simulation, command, 0.2);
    assert!((degrees(&simulation) - 2.0).abs() < 1e-9);
    hold(&mut simulation, command, 1.0);
    assert!((degrees(&simulation) - 4.0).abs() < 1e-9);

    command.throttle = 1.0;
    hold(&mut simulation, command, 0.1);
    let torque = -5000.0 * 4_f64.to_radians().sin();
    assert_near(
        simulation.state().rate,
        DVec3::Y * torque * 0.1 / INERTIA.y,
        1e-6,
    );
}

#[test]
fn the_centre_of_mass_moves_as_a_tank_drains_and_the_body_does_not_jump() {
    let parts = format!(
        "tank = [{{ name = 'top', place = [0, 0, 2], capacity = 500.0 }}, {{ name = 'spare', place = [0, 0, -1], capacity = 100.0 }}]
        engine = [{{ place = [0, 0, -1], tanks = ['top'], {} }}]",
        ENGINE.replace("3000.0", "20.0").replace("5000.0", "2000.0")
    );
    let [mut burning, mut falling] = [aloft(&parts), aloft(&parts)];
    let centre = |simulation: &Simulation| simulation.state().parts.centre_of_mass;
    assert_near(
        centre(&burning),
        DVec3::Z * (1000.0 - 100.0) / 1600.0,
        1e-12,
    );

    hold(&mut burning, engines([1.0]), 6.0);
    hold(&mut falling, Command::default(), 6.0);
    let state = burning.state();
    assert_eq!(
        (&state.parts.tanks[..], state.throttle),
        (&[0.0, 100.0][..], 0.0)
    );
    assert_near(centre(&burning), DVec3::Z * -100.0 / 1100.0, 1e-9);

    // The rocket equation, integrated: 5 s of burning 100 kg/s at 20 m/s, and then 1 s of coasting.
    let delta_v = 20.0 * (1600.0_f64 / 1100.0).ln();
    let climb = (20.0 * 5.0 - 11.0 * delta_v) + delta_v;
    let rise = state.altitude - falling.state().altitude;
    assert!(
        (rise - climb).abs() < 0.02,
        "the feet rose by {rise} m, and not {climb}"
    );
}

#[test]
fn a_lopsided_vehicle_tumbles_with_its_angular_momentum_kept() {
    let place = DVec3::new(1.0, 0.5, 0.8);
    let mut simulation = aloft(&format!(
        "tank = [{{ place = {place}, capacity = 1000.0 }}]\nengine = [{{ place = [0, 0, -1], {} }}]",
        ENGINE.replace("3000.0", "1e9")
    ));
    hold(&mut simulation, engines([1.0]), 0.5);
    hold(&mut simulation, Command::default(), 0.02);

    // Two masses of 1,000 kg add what their reduced mass, 500 kg, would at their separation.
    let outer = DMat3::from_cols(place * place.x, place * place.y, place * place.z);
    let inertia = DMat3::from_diagonal(INERTIA + 500.0 * place.length_squared()) - outer * 500.0;
    let momentum = |state: &State| state.attitude * (inertia * state.rate);
    let before = *simulation.state();
    hold(&mut simulation, Command::default(), 10.0);
    assert!(before.rate.distance(simulation.state().rate) > 0.05);
    assert_near(momentum(simulation.state()), momentum(&before), 1e-6);
}

#[test]
fn a_lander_stands_on_three_legs_or_on_six_at_its_standing_height() {
    let six_legs = format!(
        "{}{CENTRAL_TANK}\nengine = [{{ place = [0, 0, -1], {ENGINE} }}]",
        BARE_LANDER.replace(
            "]\nenvelope",
            "{ like = 'a', foot = [-2, 0, -1.5] }, { like = 'a', foot = [1, 1.7, -1.5] }, { like = 'a', foot = [1, -1.7, -1.5] }]\nenvelope"
        )
    );
    for (vehicle, legs) in [(TRIPOD, 3), (&six_legs, 6)] {
        let scenario = format!("start.height = 0.5\n{BARE}");
        let mut simulation = Simulation::new(&setup_with(vehicle, &scenario), 1);
        hold(&mut simulation, Command::default(), 15.0);
        let outcome = simulation.result().map(|result| result.outcome);
        assert_eq!(outcome, Some(Outcome::Landed), "{:?}", simulation.state());
        assert_eq!(*simulation.observation().all_contacts, vec![true; legs]);
        assert_eq!(simulation.state().contacts, [true, true, true, legs > 3]);
        let crushed = simulation.state().parts.legs[0].stroke;
        assert!((simulation.state().altitude + crushed).abs() < 0.03);
    }
}

#[test]
fn a_toppled_vehicle_lies_on_its_hull_wherever_its_origin_is() {
    let scenario = format!("start = {{ height = 3.0, pitch = 180.0 }}\n{BARE}");
    let flat_topped = TRIPOD
        .replace("[0.06, 1.9, 1.5]", "[0.06, 1.9, 0.06]")
        .replace("3.87", "3.2");
    let mut simulation = Simulation::new(&setup_with(&flat_topped, &scenario), 1);
    hold(&mut simulation, Command::default(), 30.0);
    assert!(simulation.state().velocity.length() < 0.05);
    assert!(
        simulation.hull_gap().abs() < 0.03,
        "{}",
        simulation.hull_gap()
    );
}
