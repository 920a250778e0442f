//! Starts missions, and judges them when they end.
//!
//! Any screen asks for a mission by writing a [`Start`] message, which `start` turns into a session.
//! Once that has a verdict, `score` marks it and `debrief_panel` shows the marks.

mod catalogue;
mod debrief_panel;
mod endless;
mod free_play;
mod score;
mod start;

pub use catalogue::{CATALOGUE, ENDLESS, Start, mission_names};

use super::flight::{Session, is_flying};
use super::ui::Layer;
use crate::step::Step;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub fn plugin(app: &mut App) {
    let starting = start::obey.after(Step::Input).before(Step::Simulate);
    let judging = score::judge
        .after(Step::Simulate)
        .before(Step::Look)
        .run_if(resource_exists::<Session>);
    let debriefing = debrief_panel::show.in_set(Layer::Debrief).run_if(is_flying);
    app.add_message::<Start>()
        .add_systems(Update, (starting, judging))
        .add_systems(EguiPrimaryContextPass, debriefing);
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::{Autopilot, Controller, KeyPilot, Scenario, Setup, Simulation};
    use rayon::prelude::*;

    /// The player takes over a powered descent at high gate, at about this speed in m/s.
    const TAKEOVER_SPEED: f64 = 160.0;
    const REACTION_SECONDS: f64 = 0.3;

    /// With the seed that the menu gives it, on-off keys, and 300 ms to react.
    #[test]
    fn every_mission_can_be_won_from_the_keyboard() {
        let named: Vec<_> = mission_names()
            .map(|name| (Scenario::load(name).unwrap(), 1))
            .collect();
        let rounds =
            [1, 2, 3, 6, 12].map(|round| (endless::scenario(1, round).unwrap(), round.into()));
        named
            .into_par_iter()
            .chain(rounds)
            .for_each(|(scenario, seed)| assert_won_with_keys(scenario, seed));
    }

    fn assert_won_with_keys(scenario: Scenario, seed: u64) {
        let setup = Setup::new(scenario, default()).unwrap();
        let mut simulation = Simulation::new(&setup, seed);
        let mut autopilot = Autopilot::new(&setup);
        while simulation.state().velocity.length() > TAKEOVER_SPEED {
            let seen = simulation.observation();
            let command = autopilot.command(seen, simulation.state()).unwrap();
            simulation.step(&command).unwrap();
        }
        let mut player = KeyPilot::new(&setup, REACTION_SECONDS);
        let result = simulation.run(&mut player).unwrap();
        let title = &setup.scenario().title;
        assert!(result.outcome.is_success(), "{title}: {}", result.reason);
    }
}
