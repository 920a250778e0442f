//! Starts missions, and judges them when they end.

mod catalogue;
mod debrief_panel;
mod free_play;
mod score;

pub use catalogue::{ENDLESS, MISSIONS, Start};

use super::camera::Rig;
use super::flight::is_flying;
use super::launch::Launch;
use super::notices::Notices;
use super::screen::Screen;
use super::ui::Layer;
use crate::craft::{Parked, Shown};
use crate::game::flight::{Mission, Session};
use crate::game::store::{Scores, Stored};
use crate::moon::stage::{Stage, Step};
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use catalogue::endless;
use lowgate_sim::{Error, Result, Scenario, Setup};

pub fn plugin(app: &mut App) {
    let judging = judge
        .after(Step::Simulate)
        .before(Step::Look)
        .run_if(resource_exists::<Session>);
    app.add_message::<Start>().add_systems(
        Update,
        (start.after(Step::Input).before(Step::Simulate), judging),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        debrief_panel::show.in_set(Layer::Debrief).run_if(is_flying),
    );
}

fn prepare(
    order: &Start,
    launch: &Launch,
    stage: &Stage,
    session: Option<&Session>,
) -> Result<(Mission, Setup)> {
    let unscored = Mission::unscored(launch.moon.world().seed);
    let landed = || {
        session
            .map(|session| &session.simulation)
            .ok_or(Error::Invalid("nothing has landed yet".into()))
    };
    Ok(match *order {
        Start::Prepared(ref mission, ref setup) => (mission.clone(), setup.clone()),
        Start::Named(name) => {
            let mission = Mission {
                name: Some(name.into()),
                controller: Mission::first_pilot(name),
                ..unscored
            };
            (mission, launch.setup(Scenario::load(name)?)?)
        }
        Start::Endless(round, points) => {
            let mission = Mission {
                series: Some((round, points)),
                ..Mission::unscored(round.into())
            };
            (mission, launch.setup(endless(unscored.seed, round)?)?)
        }
        Start::LandAt(site) => (unscored, free_play::landing(stage, site)?),
        Start::DriveAt(site, heading) => (unscored, free_play::drive(stage, site, heading)?),
        Start::Hop => (unscored, free_play::hop(stage, landed()?)?),
        Start::RollOut => (unscored, free_play::roll_out(stage, landed()?)?),
    })
}

fn start(
    mut commands: Commands,
    mut orders: MessageReader<Start>,
    launch: Res<Launch>,
    mut stage: ResMut<Stage>,
    session: Option<Res<Session>>,
    mut screen: ResMut<NextState<Screen>>,
    mut rig: ResMut<Rig>,
    mut notices: ResMut<Notices>,
    shown: Res<Shown>,
    mut parked: ResMut<Parked>,
) {
    let Some(order) = orders.read().last() else {
        return;
    };
    match prepare(order, &launch, &stage, session.as_deref()) {
        Ok((mission, setup)) => {
            let session = Session::new(mission, &setup);
            stage.set_moon(setup.moon());
            stage.sun = session
                .simulation
                .frame()
                .site
                .toward(setup.scenario().sun.azimuth, setup.scenario().sun.elevation);
            parked.0 = shown.0.clone().filter(|_| matches!(order, Start::RollOut));
            rig.reset();
            commands.insert_resource(session);
            screen.set(Screen::Flight);
        }
        Err(error) => notices.problem(error.to_string()),
    }
}

fn judge(mut session: ResMut<Session>, mut scores: ResMut<Stored<Scores>>) {
    if session.debrief.is_some() {
        return;
    }
    let Some(mut debrief) = score::debrief(&session) else {
        return;
    };
    let total = session.mission.series.map_or(0, |series| series.1) + debrief.score;
    let name = session
        .mission
        .series
        .map(|_| ENDLESS)
        .or(session.mission.name.as_deref());
    if let Some(name) = name.filter(|_| debrief.score > 0) {
        debrief.new_best = scores.value.record(name, total);
    }
    session.debrief = Some(debrief);
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::Simulation;
    use lowgate_sim::internal::KeyPilot;
    use rayon::prelude::*;

    /// With the seed that the menu gives it, on-off keys, and 300 ms to react.
    #[test]
    fn every_mission_can_be_won_from_the_keyboard() {
        let named = MISSIONS.map(|name| (Scenario::load(name).unwrap(), 1));
        let rounds = [1, 2, 3, 6, 12].map(|round| (endless(1, round).unwrap(), round.into()));
        named
            .into_par_iter()
            .chain(rounds)
            .for_each(|(scenario, seed)| {
                let setup = Setup::new(scenario, default()).unwrap();
                let mut simulation = Simulation::new(&setup, seed);
                // The player takes over a powered descent at high gate.
                let mut autopilot = lowgate_sim::Autopilot::new(&setup);
                while simulation.state().velocity.length() > 160.0 {
                    let command = lowgate_sim::Controller::command(
                        &mut autopilot,
                        simulation.observation(),
                        simulation.state(),
                    )
                    .unwrap();
                    simulation.step(&command).unwrap();
                }
                let result = simulation.run(&mut KeyPilot::new(&setup, 0.3)).unwrap();
                assert!(
                    result.outcome.is_success(),
                    "{}: {}",
                    setup.scenario().title,
                    result.reason
                );
            });
    }
}
