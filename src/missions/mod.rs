//! Missions: which there are, how one starts, and what follows from it.

mod free_play;
mod score;
mod tutorial;

pub use score::Debrief;
pub use tutorial::prompt;

use crate::app::{Launch, Screen};
use crate::camera::Rig;
use crate::flight::Session;
use crate::stage::{Stage, Step};
use crate::store::{Scores, Stored};
use crate::ui::Notices;
use bevy::prelude::*;
use lowgate_sim::{ControllerKind, Error, Result, Scenario, Setup};
use lowgate_terrain::Site;
use lowgate_terrain::random::Random;

/// The menu's missions, easiest first. Each is a built-in scenario.
pub const MISSIONS: [&str; 10] = [
    "tutorial",
    "low-gate",
    "crater-rim",
    "boulder-field",
    "low-fuel",
    "engine-fault",
    "polar",
    "high-gate",
    "powered-descent",
    "rover-traverse",
];
pub const ENDLESS: &str = "endless";

pub fn plugin(app: &mut App) {
    let judging = (tutorial::advance, judge)
        .chain()
        .after(Step::Simulate)
        .before(Step::Look)
        .run_if(resource_exists::<Session>);
    app.add_message::<Start>().add_systems(
        Update,
        (start.after(Step::Input).before(Step::Simulate), judging),
    );
}

#[derive(Clone)]
pub struct Mission {
    /// What its scores are kept under, if they are.
    pub name: Option<String>,
    pub seed: u64,
    /// Who flies first, unless the player does.
    pub controller: Option<ControllerKind>,
    /// Seconds that an outside controller has for each reply.
    pub patience: f64,
    /// In the endless series: the round, and the points so far.
    pub series: Option<(u32, u32)>,
}

impl Mission {
    /// Nobody wants to hold the keys for eight minutes of braking.
    pub fn first_pilot(scenario: &str) -> Option<ControllerKind> {
        (scenario == "powered-descent").then_some(ControllerKind::Autopilot)
    }

    pub fn unscored(seed: u64) -> Self {
        Self {
            name: None,
            seed,
            controller: None,
            patience: 10.0,
            series: None,
        }
    }
}

#[derive(Message, Clone)]
pub enum Start {
    Prepared(Mission, Setup),
    Named(&'static str),
    /// A round of the endless series, with the points so far.
    Endless(u32, u32),
    /// On the Moon that is on stage, under its sun.
    LandAt(Site),
    /// At a site, facing a heading.
    DriveAt(Site, f64),
    /// From where the lander stands.
    Hop,
    RollOut,
}

/// Round `round` of the series that `seed` picks: further, faster, rockier and with less fuel.
pub fn endless(seed: u64, round: u32) -> Result<Scenario> {
    let (mut random, hardness) = (
        Random::new(seed, ENDLESS).fork(round.into()),
        1.0 - 0.88_f64.powi(round as i32 - 1),
    );
    let mut scenario = Scenario::load("low-gate")?;
    let site = Site::beneath(random.direction());
    let range = random.range(200.0, 400.0 + 400.0 * hardness);
    (scenario.title, scenario.site) = (format!("Endless, round {round}"), Some(site));
    (
        scenario.target.scatter,
        scenario.target.survey,
        scenario.target.radius,
    ) = (0.0, 150.0, Some((120.0 - 90.0 * hardness).round()));
    let start = &mut scenario.start;
    (start.range, start.height, start.speed, start.sink) = (
        range,
        70.0 + 0.16 * range,
        0.68 * range.sqrt(),
        0.16 * range.sqrt(),
    );
    (start.heading, start.propellant) = (random.range(0.0, 360.0), Some(1100.0 - 380.0 * hardness));
    scenario.sun.azimuth = (start.heading + random.range(90.0, 270.0)) % 360.0;
    scenario.sun.elevation = random.range(14.0, 30.0) - 7.0 * hardness;
    Ok(scenario)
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
    shown: Res<crate::flight::Shown>,
    mut parked: ResMut<crate::vehicles::Parked>,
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
    let Some(mut debrief) = Debrief::new(&session) else {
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
