//! Quick samples. docs/performance.md has the figures over 500 seeds.

use crate::setup;
use lowgate_sim::{Autopilot, Campaign, Controller, Outcome, Setup, Simulation, Summary};

fn campaign(setup: &Setup, episodes: u64) -> Summary {
    let mut campaign = Campaign::new(episodes);
    campaign.first_seed = 5000;
    campaign
        .run(setup, |_| Ok(Box::new(Autopilot::new(setup))), |_| ())
        .unwrap()
}

#[test]
fn the_autopilot_flies_every_scenario() {
    for name in [
        "hover",
        "touchdown",
        "low-gate",
        "high-gate",
        "crater-rim",
        "polar",
        "low-fuel",
        "engine-fault",
    ] {
        let summary = campaign(&setup(&format!("base = '{name}'")), 8);
        assert!(
            summary.successes == 8
                && summary
                    .results
                    .iter()
                    .all(|result| result.aim_error.unwrap() < 5.0),
            "{name}: {summary:?}"
        );
    }
}

#[test]
fn powered_descent_costs_what_apollo_11s_did() {
    let summary = campaign(&setup("base = 'powered-descent'"), 20);
    assert!(
        summary.successes >= 19
            && summary
                .results
                .iter()
                .all(|result| (result.delta_v / 2065.0 - 1.0).abs() < 0.1)
    );
}

#[test]
fn hazard_avoidance_is_what_lands_in_a_boulder_field() {
    let [with, without] = [true, false].map(|avoid| {
        campaign(
            &setup(&format!("base = 'boulder-field'\navoid_hazards = {avoid}")),
            60,
        )
        .successes
    });
    assert!(with >= 57 && without <= 36, "{with} and {without}");
}

#[test]
fn it_lands_without_its_radar() {
    assert_eq!(
        campaign(
            &setup("base = 'low-gate'\nfault = [{ kind = 'radar_loss', time = 10.0 }]"),
            6
        )
        .successes,
        6
    );
}

#[test]
fn both_rovers_reach_their_goals() {
    assert_eq!(campaign(&setup("base = 'rover-traverse'"), 8).successes, 8);
    assert_eq!(
        campaign(
            &setup("base = 'rover-traverse'\nvehicle = 'viper'\nstart.range = 30.0"),
            2
        )
        .successes,
        2
    );
}

#[test]
fn the_autopilot_does_not_look_at_the_truth() {
    let setup = setup("base = 'boulder-field'");
    let (mut blind, mut autopilot) = (Simulation::new(&setup, 2), Autopilot::new(&setup));
    while blind.result().is_none() {
        blind
            .step(
                &autopilot
                    .command(blind.observation(), &Default::default())
                    .unwrap(),
            )
            .unwrap();
    }
    assert_eq!(
        blind.state_hash(),
        Simulation::new(&setup, 2)
            .run(&mut Autopilot::new(&setup))
            .unwrap()
            .state_hash
    );
}

#[test]
fn a_reused_simulation_equals_a_fresh_one_even_after_a_crash() {
    let setup = setup("base = 'low-gate'");
    let crash = |simulation: &mut Simulation| {
        crate::hold(simulation, Default::default(), 20.0);
        assert_eq!(simulation.result().unwrap().outcome, Outcome::Crashed);
        simulation.state_hash()
    };
    let mut reused = Simulation::new(&setup, 1);
    crash(&mut reused);
    reused.reset(2);
    assert_eq!(crash(&mut reused), crash(&mut Simulation::new(&setup, 2)));
}
