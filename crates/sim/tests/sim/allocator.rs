//! Commands for the whole vehicle are shared out, and commands that name actuators are obeyed.

use crate::{
    BARE, BARE_LANDER, CENTRAL_TANK, ENGINE, SIX_WHEELER, TRIPOD, aloft, hold, setup_with,
};
use lowgate_sim::glam::DVec3;
use lowgate_sim::terrain::random::Random;
use lowgate_sim::{Command, Recording, Simulation};

fn tripod_aloft() -> Simulation {
    let scenario = format!("start = {{ height = 5000.0, propellant = 1125.0 }}\n{BARE}");
    Simulation::new(&setup_with(TRIPOD, &scenario), 1)
}

/// The torque that turned the vehicle while `command` was held for a further half second.
fn torque_of(simulation: &mut Simulation, command: Command) -> DVec3 {
    hold(simulation, command, 0.5);
    let before = simulation.state().rate;
    hold(simulation, command, 0.5);
    let inertia = simulation
        .setup()
        .flight()
        .unwrap()
        .inertia_at(simulation.state().mass);
    inertia * (simulation.state().rate - before) / 0.5
}

#[test]
fn a_torque_about_any_axis_is_delivered_with_the_engine_lit_or_out() {
    for throttle in [0.0, 0.3, 1.0] {
        for axis in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            let mut simulation = tripod_aloft();
            let wanted = 0.25 * axis * simulation.setup().flight().unwrap().authority;
            let torque = torque_of(&mut simulation, Command::fly(throttle, 0.25 * axis));
            assert!(
                torque.distance(wanted) < 0.1 * wanted.length(),
                "{throttle}: {torque} for {wanted}"
            );
        }
    }
}

#[test]
fn thrusters_that_can_fire_in_pairs_turn_the_vehicle_without_pushing_it() {
    for axis in DVec3::AXES {
        let [mut turning, mut falling] = [tripod_aloft(), tripod_aloft()];
        hold(&mut turning, Command::fly(0.0, 0.3 * axis), 2.0);
        hold(&mut falling, Command::default(), 2.0);
        assert!(turning.state().rate.dot(axis) > 0.05);
        assert!(turning.state().velocity.distance(falling.state().velocity) < 2e-3);
    }
}

#[test]
fn the_gimbal_takes_a_steady_torque_over_from_the_thrusters() {
    let mut simulation = tripod_aloft();
    hold(&mut simulation, Command::fly(0.4, DVec3::Y * 0.3), 1.5);
    let mut fired = 0.0;
    for _ in 0..25 {
        simulation.step(&Command::fly(0.4, DVec3::Y * 0.3)).unwrap();
        fired += simulation.state().parts.thrusters.iter().sum::<f64>();
    }
    assert!(simulation.state().parts.engines[0].gimbal.y < -0.01);
    assert!(fired < 3.0, "{fired}");
}

#[test]
fn an_off_centre_mass_is_trimmed_out_unless_the_engines_are_named() {
    let tank = "tank = [{ place = [0.1, 0, 0], capacity = 1000.0 }]";
    let gimballed = format!(
        "engine = [{{ place = [0, 0, -1], gimbal = {{ angle = 6.0, rate = 30.0 }}, {ENGINE} }}]"
    );
    let pair = format!(
        "engine = [{{ place = [1, 0, -1], {ENGINE} }}, {{ place = [-1, 0, -1], {ENGINE} }}]"
    );
    for engines in [gimballed, pair] {
        let parts = format!("{tank}\n{engines}");
        let trimmed = torque_of(&mut aloft(&parts), Command::fly(0.5, DVec3::ZERO));
        let mut simulation = aloft(&parts);
        let count = simulation.state().parts.engines.len();
        let mut named = Command::default();
        named.engines = std::iter::repeat_n(0.5, count).collect();
        let untrimmed = torque_of(&mut simulation, named);
        let expected = 0.05 * 2500.0 * count as f64;
        assert!((untrimmed.y / expected - 1.0).abs() < 0.01, "{untrimmed}");
        assert!(trimmed.length() < 0.01 * expected, "{trimmed}");
    }
}

#[test]
fn whatever_torque_is_asked_the_engines_together_keep_to_the_throttle() {
    for seed in 0..60 {
        let mut random = Random::new(seed, "engines");
        let mut parts = format!("{CENTRAL_TANK}\nengine = [");
        for number in 0..2 + seed % 4 {
            // The first layouts are pairs beside the centre of mass, which cannot give any pitch.
            let across = if number % 2 == 0 { 0.8 } else { -0.8 };
            let ahead = if seed % 4 == 0 {
                0.05
            } else {
                random.range(-1.0, 1.0)
            };
            let gimbal = if seed % 3 == 1 {
                "gimbal = { angle = 3.0, rate = 20.0 },"
            } else {
                ""
            };
            parts += &format!("{{ place = [{ahead:?}, {across:?}, -1], {gimbal} {ENGINE} }},");
        }
        let mut simulation = aloft(&format!("{parts}]"));
        let throttle = random.range(0.05, 0.98);
        hold(
            &mut simulation,
            Command::fly(throttle, random.direction()),
            0.04,
        );
        let given = simulation.state().throttle;
        assert!(
            (given - throttle).abs() < 1e-6,
            "seed {seed}: {given} for {throttle}"
        );
    }
}

#[test]
fn any_layout_of_thrusters_gives_the_torque_that_it_claims_or_claims_none() {
    let mut able = 0;
    for seed in 0..40 {
        let mut random = Random::new(seed, "layout");
        let mut parts =
            format!("{CENTRAL_TANK}\nengine = [{{ place = [0, 0, -1], {ENGINE} }}]\nthruster = [");
        for _ in 0..1 + seed % 24 {
            let [place, direction] = [2.0 * random.direction(), random.direction()];
            parts += &format!(
                "{{ place = {place}, direction = {direction}, thrust = 20.0, exhaust_speed = 2e3, minimum_pulse = 0.001 }},"
            );
        }
        let mut simulation = aloft(&format!("{parts}]"));
        let authority = simulation.setup().flight().unwrap().authority;
        let shares = 0.3 * random.direction();
        let torque = torque_of(&mut simulation, Command::fly(0.0, shares));
        let error = torque.distance(shares * authority);
        assert!(
            error <= 0.04 * authority.max_element(),
            "seed {seed}: {torque} for {shares} of {authority}"
        );
        able += u32::from(authority.min_element() > 0.0);
    }
    assert!((20..40).contains(&able), "{able}");
}

#[test]
fn a_command_that_does_not_fit_the_vehicle_is_refused_and_changes_nothing() {
    let fixed =
        format!("{BARE_LANDER}{CENTRAL_TANK}\nengine = [{{ place = [0, 0, -1], {ENGINE} }}]");
    for (vehicle, command, words) in [
        (
            TRIPOD,
            r#"{"engines": [1, 1]}"#,
            "2 value(s) in `engines`, and the vehicle has 1",
        ),
        (TRIPOD, r#"{"thrusters": [1]}"#, "has 12 placed thruster(s)"),
        (TRIPOD, r#"{"wheels": [1]}"#, "leave it out"),
        (
            TRIPOD,
            r#"{"engines": [1], "throttle": 0.5}"#,
            "both `throttle` and `engines`",
        ),
        (
            &fixed,
            r#"{"engines": [1], "torque": [1, 0, 0]}"#,
            "both `torque`",
        ),
        (
            SIX_WHEELER,
            r#"{"wheels": [1, 1, 1, 1, 1, 1], "drive": 1}"#,
            "both `drive`",
        ),
        (
            SIX_WHEELER,
            r#"{"wheels": [1, 1, 1, 1, 1, 1], "steer": 1}"#,
            "both `steer`",
        ),
    ] {
        let mut simulation =
            Simulation::new(&setup_with(vehicle, &format!("goal = 'roam'\n{BARE}")), 1);
        let error = simulation
            .step(&serde_json::from_str(command).unwrap())
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(simulation.state().tick, 0);
    }
    let mut not_finite = Command::default();
    not_finite.engines = [f64::NAN].into();
    assert!(tripod_aloft().step(&not_finite).is_err());
}

#[test]
fn random_named_commands_keep_the_state_finite_and_their_recording_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("named.jsonl");
    for (seed, vehicle) in [(1, TRIPOD), (2, SIX_WHEELER)] {
        let mut random = Random::new(seed, "named");
        let setup = setup_with(
            vehicle,
            &format!("goal = 'roam'\nstart.height = 1.0\n{BARE}"),
        );
        let mut simulation = Simulation::new(&setup, seed);
        let mut recording = Recording::begin(&simulation);
        let parts = simulation.state().parts;
        for _ in 0..200 {
            let mut command = Command::default();
            command.engines = parts
                .engines
                .iter()
                .map(|_| random.range(-0.5, 1.0))
                .collect();
            command.gimbals = parts
                .engines
                .iter()
                .map(|_| random.direction().truncate())
                .collect();
            command.thrusters = parts
                .thrusters
                .iter()
                .map(|_| random.range(-1.0, 2.0))
                .collect();
            command.wheels = parts
                .wheels
                .iter()
                .map(|_| random.range(-2.0, 2.0))
                .collect();
            simulation.step(&command).unwrap();
            recording.push(&command, &simulation);
        }
        assert!(simulation.state().position.is_finite());
        recording.save(&path).unwrap();
        assert_eq!(Recording::load(&path).unwrap().verify().unwrap(), None);

        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.starts_with(r#"{"format":"lowgate-recording","version":2,"#));
        std::fs::write(
            &path,
            text.replace(r#""tanks":["#, r#""tanks_":["#)
                .replace(r#""wheels":[{"#, r#""wheels_":[{"#),
        )
        .unwrap();
        assert!(
            Recording::load(&path)
                .err()
                .unwrap()
                .to_string()
                .contains("damaged")
        );
    }
}
