use crate::{edited_lander, hold, on_bare_ground, setup, slope};
use lowgate_sim::glam::DVec3;
use lowgate_sim::terrain::random::Random;
use lowgate_sim::terrain::{GM, RADIUS, Site};
use lowgate_sim::{
    Assist, Autopilot, Command, ControllerKind, EpisodeResult, Outcome, STEP, Scenario, Setup,
    Simulation, Stick,
};
use rayon::prelude::*;

const GRAVITY: f64 = GM / (RADIUS * RADIUS);

fn close(value: f64, expected: f64, share: f64) -> bool {
    (value / expected - 1.0).abs() < share
}

fn dropped(start: &str, features: &str) -> (EpisodeResult, Simulation) {
    let mut simulation = on_bare_ground(
        &format!("start = {{ propellant = 300.0, {start} }}"),
        features,
    );
    let mut idle = ControllerKind::None
        .start(simulation.setup(), 1, Default::default())
        .unwrap();
    (simulation.run(&mut *idle).unwrap(), simulation)
}

#[test]
fn free_fall_matches_its_closed_form() {
    let mut simulation = on_bare_ground("start.height = 200.0", "");
    let start = simulation.state().position.z;
    hold(&mut simulation, Command::default(), 10.0);
    assert!(
        close(
            start - simulation.state().position.z,
            0.5 * GRAVITY * 100.0,
            1e-3
        ) && close(-simulation.state().velocity.z, 10.0 * GRAVITY, 1e-3)
    );
}

#[test]
fn a_burn_matches_the_rocket_equation_and_ends_when_the_tanks_are_dry() {
    let mut simulation = on_bare_ground(
        "start = { height = 500000.0, propellant = 4000.0, throttle = 0.925 }",
        "",
    );
    let mut lost_to_gravity = 0.0;
    for _ in 0..15_000 {
        lost_to_gravity -= simulation.frame().gravity(simulation.state().position).z * STEP;
        simulation.step(&Command::fly(1.0, DVec3::ZERO)).unwrap();
    }
    let state = simulation.state();
    assert!(close(
        state.velocity.z + lost_to_gravity,
        2955.9 * (11022.0_f64 / 7022.0).ln(),
        1e-3
    ));
    assert!(state.propellant == 0.0 && state.throttle == 0.0 && close(state.mass, 7022.0, 1e-9));
}

#[test]
fn an_orbit_keeps_its_energy_over_a_revolution() {
    let mut simulation = on_bare_ground(
        "time_limit = 20000.0\nstart = { height = 15000.0, speed = 1695.0, heading = 270.0 }",
        "",
    );
    let energy = |simulation: &Simulation| {
        0.5 * simulation.state().velocity.length_squared()
            - GM / simulation
                .frame()
                .to_moon(simulation.state().position)
                .length()
    };
    let (start, period) = (
        energy(&simulation),
        std::f64::consts::TAU * GM / (-2.0 * energy(&simulation)).powf(1.5),
    );
    while simulation.state().time() < period {
        simulation.step(&Command::default()).unwrap();
        assert!(close(energy(&simulation), start, 1e-9));
    }
    assert!(simulation.state().position.distance(DVec3::Z * 15_000.0) < 50.0);
}

/// Dymos's moon landing, in units of 100 s, lunar gravity and 10 t.
#[test]
fn the_published_fuel_optimal_landing_is_reproduced() {
    let (folder, speed) = (tempfile::tempdir().unwrap(), 10.0 * GRAVITY);
    let (thrust, exhaust) = (
        format!("thrust = {}", 1.227 * 10_000.0 * GRAVITY),
        format!("exhaust_speed = {}", 2.349 * speed),
    );
    let changes = [
        ("7022.0", "3000.0"),
        ("thrust = 46700.0", &thrust),
        ("[0.10, 0.65]", "[0.0, 1.0]"),
        ("full_throttle = 0.925", ""),
        ("exhaust_speed = 2955.9", &exhaust),
        ("lag = 0.2", "lag = 0.0"),
    ];
    let start = format!(
        "start = {{ height = {}, sink = {}, propellant = 7000.0 }}",
        10.0 * speed,
        0.783 * speed
    );
    let mut simulation = on_bare_ground(
        &format!("vehicle = '{}'\n{start}", edited_lander(&folder, &changes)),
        "",
    );
    while simulation.state().velocity.z < 0.0 {
        simulation
            .step(&Command::fly(
                ((simulation.state().time() + STEP - 2.392_59) / STEP).clamp(0.0, 1.0),
                DVec3::ZERO,
            ))
            .unwrap();
    }
    let state = simulation.state();
    println!(
        "final mass {:.5}, time {:.4}, height {:.5}",
        state.mass / 1e4,
        state.time() / 10.0,
        state.altitude / speed / 10.0
    );
    assert!(
        close(state.mass, 3953.0, 0.005)
            && close(state.time(), 13.968, 0.005)
            && state.altitude.abs() < 0.005 * 10.0 * speed
    );
}

#[test]
fn the_engine_lags_and_has_only_its_own_settings() {
    let mut simulation = on_bare_ground("start.height = 5000.0", "");
    hold(&mut simulation, Command::fly(0.5, DVec3::ZERO), 0.2);
    assert!(close(simulation.state().throttle, 0.5 * 0.632, 0.03));
    for (asked, setting) in [(0.07, 0.10), (0.7, 0.65), (0.85, 0.925), (0.02, 0.0)] {
        hold(&mut simulation, Command::fly(asked, DVec3::ZERO), 3.0);
        assert!((simulation.state().throttle - setting).abs() < 1e-4);
    }
}

#[test]
fn thrusters_turn_a_full_lander_more_slowly_than_an_empty_one() {
    let [empty, full] = [305.0, 8129.0].map(|propellant| {
        let mut simulation = on_bare_ground(
            &format!("start = {{ height = 5000.0, propellant = {propellant:?} }}"),
            "",
        );
        hold(&mut simulation, Command::fly(0.0, DVec3::Y), 1.0);
        simulation.state().rate.y
    });
    assert!(close(empty, 4.0 * 445.0 * 1.68 / 18_801.0, 0.01) && full < 0.65 * empty);
}

#[test]
fn the_verdict_follows_the_envelope_and_says_why() {
    for (start, ground, outcome, why) in [
        ("height = 0.02, sink = 2.9", String::new(), Outcome::Landed, "inside"),
        ("height = 0.02, sink = 3.3", String::new(), Outcome::HardLanding, "sink 3.3"),
        ("height = 0.02, sink = 1.0, speed = 1.1", String::new(), Outcome::Landed, "1.1 m/s sideways"),
        ("height = 0.02, sink = 2.8, speed = 1.1", String::new(), Outcome::HardLanding, "drift"),
        ("height = 0.7, pitch = 8.0", String::new(), Outcome::HardLanding, "tilt 8"),
        ("height = 0.02, sink = 9.0", String::new(), Outcome::Crashed, "m/s"),
        ("height = 3.0, pitch = 170.0", String::new(), Outcome::Crashed, "hull"),
        ("height = 0.3", "boulder = [{ offset = [1.7, 1.7], diameter = 1.0, height = 0.9 }]".into(), Outcome::UnsafeGround, "rock"),
        ("height = 1.2, heading = 90.0", slope(14.0), Outcome::UnsafeGround, "leaning"),
        ("height = 0.5, speed = 5.0, heading = 45.0", "boulder = [{ offset = [3.0, 9.0], diameter = 4.0, height = 1.5 }, { offset = [9.0, 3.0], diameter = 4.0, height = 1.5 }]".into(), Outcome::TippedOver, "tipped"),
    ] {
        let result = dropped(start, &ground).0;
        assert!(result.outcome == outcome && result.reason.contains(why), "{start}: {}, {}", result.outcome, result.reason);
    }
}

#[test]
fn legs_absorb_the_energy_of_a_fall_and_pads_slide_by_their_friction() {
    let state = *dropped("height = 0.02, sink = 2.0", "").1.state();
    let (absorbed, fallen) = (
        4.0 * 20_000.0 * state.stroke[0],
        state.mass * (2.0 + GRAVITY * (0.02 + state.stroke[0])),
    );
    assert!(
        (0.75..1.0).contains(&(absorbed / fallen)),
        "{absorbed} J of {fallen}"
    );
    let slid = dropped("height = 0.001, speed = 3.0", "").0.miss_distance;
    assert!(close(slid, 9.0 / (2.0 * 0.4 * GRAVITY), 0.05), "{slid}");
}

#[test]
fn a_landed_lander_does_not_creep_on_a_slope() {
    let mut simulation = dropped("height = 0.9", &slope(9.0)).1;
    hold(&mut simulation, Command::default(), 15.0);
    let parked = simulation.state().position;
    hold(&mut simulation, Command::default(), 60.0);
    assert!(
        simulation.state().position.distance(parked) < 1e-3,
        "{parked} to {:?}",
        simulation.state()
    );
}

#[test]
fn nothing_tunnels_at_up_to_orbital_speed() {
    for (speed, sink) in [
        (0.0, 30.0),
        (0.0, 300.0),
        (0.0, 1700.0),
        (1695.0, 15.0),
        (1200.0, 1200.0),
        (90.0, 5.0),
    ] {
        let mut simulation = Simulation::new(
            &setup(&format!(
                "start = {{ height = 60.0, speed = {speed:?}, sink = {sink:?} }}\nworld.preset = 'highland'"
            )),
            1,
        );
        while simulation
            .result()
            .is_none_or(|result| simulation.state().tick < result.ticks + 600)
        {
            simulation.step(&Command::default()).unwrap();
            assert!(simulation.hull_gap() > -0.25, "{speed}, {sink}");
        }
        assert_eq!(simulation.result().unwrap().outcome, Outcome::Crashed);
    }
}

const AWKWARD_SITES: [[f64; 2]; 5] = [
    [90.0, 0.0],
    [-90.0, 0.0],
    [35.264_389_68, 45.0],
    [0.0, 180.0],
    [0.0, -45.0],
];

#[test]
fn a_landing_is_the_same_at_the_poles_a_cube_corner_and_the_far_side() {
    let land = |site: [f64; 2]| {
        let mut simulation = on_bare_ground(
            &format!(
                "base = 'low-gate'\nsite = {site:?}\ntarget = {{ survey = 0.0, scatter = 0.0 }}"
            ),
            "",
        );
        simulation
            .run(&mut Autopilot::new(simulation.setup()))
            .unwrap()
    };
    let home = land([0.7, 23.5]);
    for result in AWKWARD_SITES.map(land) {
        assert!(
            result.outcome == Outcome::Landed
                && result.ticks.abs_diff(home.ticks) < 10
                && (result.miss_distance - home.miss_distance).abs() < 0.01
        );
    }
}

#[test]
fn the_assist_levels_on_release_holds_a_low_hover_and_lifts_off_again() {
    let mut simulation = on_bare_ground(
        "start = { height = 12.0, propellant = 1500.0, throttle = 0.3 }",
        "",
    );
    let mut assist = Assist::new(
        simulation.setup().flight().unwrap(),
        simulation.observation(),
        0.3,
    );
    let mut press = |stick: Stick, seconds: f64| {
        for step in 0..(seconds / STEP) as u32 {
            simulation
                .step(&assist.command(
                    &Stick {
                        hover: stick.hover && step == 0,
                        ..stick
                    },
                    simulation.observation(),
                ))
                .unwrap();
        }
        (
            simulation.frame().motion(simulation.state()),
            *simulation.state(),
        )
    };
    assert!(
        press(
            Stick {
                forward: 1.0,
                ..Stick::default()
            },
            4.0
        )
        .0
        .tilt
            > 15.0
    );
    let coasting = press(Stick::default(), 6.0).0;
    assert!(
        coasting.tilt < 0.5 && coasting.lateral_speed > 1.0 && coasting.sink_speed.abs() < 0.1,
        "{coasting:?}"
    );
    press(
        Stick {
            lift: -1.0,
            ..Stick::default()
        },
        0.5,
    );
    while press(Stick::default(), 0.1).1.altitude > 1.8 {}
    let (motion, state) = press(
        Stick {
            hover: true,
            ..Stick::default()
        },
        40.0,
    );
    assert!(
        motion.lateral_speed < 0.1 && (1.0..2.0).contains(&state.altitude),
        "{motion:?} at {}",
        state.altitude
    );
    press(
        Stick {
            lift: -1.0,
            ..Stick::default()
        },
        0.5,
    );
    assert_eq!(press(Stick::default(), 10.0).1.contacts, [true; 4]);
    assert!(
        press(
            Stick {
                lift: 1.0,
                ..Stick::default()
            },
            5.0
        )
        .1
        .altitude
            > 3.0
    );
}

/// `LOWGATE_SOAK_EPISODES` makes the run longer.
#[test]
fn random_commands_never_give_nan_or_put_a_vehicle_underground() {
    let moon = setup("").moon().clone();
    (0..std::env::var("LOWGATE_SOAK_EPISODES").map_or(120, |count| count.parse().unwrap())).into_par_iter().for_each(
        |seed: u64| {
            let mut random = Random::new(seed, "soak");
            let start = format!(
                "start = {{ height = {:?}, speed = {:?}, propellant = 200.0 }}\ndispersion.attitude = 60.0",
                random.range(1.0, 25.0),
                60.0 * random.unit().powi(4)
            );
            let mut scenario = Scenario::parse(
                &if seed % 4 == 3 {
                    format!("vehicle = '{}'\ngoal = 'roam'", ["lrv", "viper"][seed as usize / 4 % 2])
                } else {
                    start
                },
                "soak",
            )
            .unwrap();
            scenario.site = Some(
                AWKWARD_SITES
                    .get(seed as usize % 15)
                    .map_or(Site::beneath(random.direction()), |site| Site::new(site[0], site[1]).unwrap()),
            );
            let vehicle = lowgate_sim::Vehicle::load(&scenario.vehicle).unwrap();
            let mut simulation = Simulation::new(&Setup::on(moon.clone(), scenario, vehicle).unwrap(), seed);
            for _ in 0..30 {
                let mut command =
                    Command::drive(random.range(-0.5, 1.5), random.range(-1.5, 1.5), random.range(-2.0, 1.0));
                (command.throttle, command.torque) = (random.range(-0.3, 0.6), 2.0 * random.direction());
                for _ in 0..25 {
                    simulation.step(&command).unwrap();
                    let state = *simulation.state();
                    assert!(
                        state.position.is_finite()
                            && state.velocity.length() < 200.0
                            && state.attitude.is_normalized()
                            && state.rate.is_finite(),
                        "seed {seed}: {state:?}"
                    );
                    assert!(state.altitude > 8.0 || simulation.hull_gap() > -0.25, "seed {seed} is underground");
                }
            }
        },
    );
}
