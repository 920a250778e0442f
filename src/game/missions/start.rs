//! Turns an order for a mission into a session, and sets the stage for it.

use super::catalogue::Start;
use super::{endless, free_play};
use crate::craft::{Parked, Shown};
use crate::game::camera::Rig;
use crate::game::flight::{Mission, Series, Session};
use crate::game::launch::Launch;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun};
use lowgate_sim::{Error, Result, Scenario, Setup, Simulation};

/// Of several orders in one frame, only the last is obeyed.
pub fn obey(
    mut commands: Commands,
    mut orders: MessageReader<Start>,
    launch: Res<Launch>,
    mut ground: ResMut<Ground>,
    mut sun: ResMut<Sun>,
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
    let (mission, setup) = match prepare(order, &launch, &ground, *sun, session.as_deref()) {
        Ok(prepared) => prepared,
        Err(error) => {
            notices.problem(error.to_string());
            return;
        }
    };
    let session = Session::new(mission, &setup);
    let site = &session.simulation.frame().site;
    let light = &setup.scenario().sun;
    ground.set_moon(setup.moon());
    sun.0 = site.toward(light.azimuth, light.elevation);
    // The lander stays in view when its rover rolls out.
    parked.0 = match order {
        Start::RollOut => shown.0.clone(),
        _ => None,
    };
    rig.reset();
    commands.insert_resource(session);
    screen.set(Screen::Flight);
}

fn prepare(
    order: &Start,
    launch: &Launch,
    ground: &Ground,
    sun: Sun,
    session: Option<&Session>,
) -> Result<(Mission, Setup)> {
    let seed = launch.moon.world().seed;
    let free_setup = match *order {
        Start::Prepared(ref mission, ref setup) => return Ok((mission.clone(), setup.clone())),
        Start::Named(name) => return named(launch, seed, name),
        Start::Endless(round, points) => return next_round(launch, seed, Series { round, points }),
        Start::LandAt(site) => free_play::landing(ground, sun, site)?,
        Start::DriveAt(site, heading) => free_play::drive(ground, sun, site, heading)?,
        Start::Hop => free_play::hop(ground, sun, landed(session)?)?,
        Start::RollOut => free_play::roll_out(ground, sun, landed(session)?)?,
    };
    Ok((Mission::unscored(seed), free_setup))
}

fn named(launch: &Launch, seed: u64, name: &str) -> Result<(Mission, Setup)> {
    let mission = Mission {
        name: Some(name.into()),
        controller: Mission::first_pilot(name),
        ..Mission::unscored(seed)
    };
    let setup = launch.setup(Scenario::load(name)?)?;
    Ok((mission, setup))
}

fn next_round(launch: &Launch, seed: u64, series: Series) -> Result<(Mission, Setup)> {
    let mission = Mission {
        series: Some(series),
        ..Mission::unscored(series.round.into())
    };
    let setup = launch.setup(endless::scenario(seed, series.round)?)?;
    Ok((mission, setup))
}

fn landed(session: Option<&Session>) -> Result<&Simulation> {
    match session {
        Some(session) => Ok(&session.simulation),
        None => Err(Error::Invalid("nothing has landed yet".into())),
    }
}
