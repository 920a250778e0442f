//! Turns an order for a mission into a session, and sets the stage for it.

use super::catalogue::Start;
use super::free_play::Light;
use super::{endless, free_play};
use crate::craft::{Parked, Shown};
use crate::game::camera::Rig;
use crate::game::clock::{Clock, sun_of};
use crate::game::flight::{Mission, Series, Session};
use crate::game::launch::Launch;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun};
use lowgate_sim::{Error, Result, Scenario, Setup, Simulation};
use lowgate_terrain::sky::night_warning;

/// Of several orders in one frame, only the last is obeyed.
pub fn obey(
    mut commands: Commands,
    mut orders: MessageReader<Start>,
    launch: Res<Launch>,
    mut ground: ResMut<Ground>,
    mut sun: ResMut<Sun>,
    mut clock: ResMut<Clock>,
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
    let light = Light {
        sun: *sun,
        date: clock.date,
    };
    let (mission, setup) = match prepare(order, &launch, &ground, light, session.as_deref()) {
        Ok(prepared) => prepared,
        Err(error) => {
            notices.problem(error.to_string());
            return;
        }
    };
    let session = Session::new(mission, &setup);
    let site = &session.simulation.frame().site;
    let date = setup.scenario().date;
    ground.set_moon(setup.moon());
    sun.0 = sun_of(setup.scenario(), site);
    *clock = Clock::stopped_at(date);
    if let Some(warning) = date.and_then(|date| night_warning(site, date)) {
        notices.tell(format!("Take care: {warning}"));
    }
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
    light: Light,
    session: Option<&Session>,
) -> Result<(Mission, Setup)> {
    let seed = launch.moon.world().seed;
    let free_setup = match *order {
        Start::Prepared(ref mission, ref setup) => return Ok((mission.clone(), setup.clone())),
        Start::Named(name) => return named(launch, seed, name),
        Start::Endless(round, points) => return next_round(launch, seed, Series { round, points }),
        Start::LandAt(site) => free_play::landing(ground, light, site)?,
        Start::DriveAt(site, heading) => free_play::drive(ground, light, site, heading)?,
        Start::Hop => free_play::hop(ground, light, landed(session)?)?,
        Start::RollOut => free_play::roll_out(ground, light, landed(session)?)?,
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
