//! Which missions there are, and the ways to ask for one.

use crate::game::flight::Mission;
use bevy::prelude::*;
use lowgate_sim::Setup;
use lowgate_terrain::Site;
use serde::Deserialize;
use std::sync::LazyLock;

/// The contents of assets/missions.toml.
pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/missions.toml"))
        .expect("the tests read this built-in file")
});
/// The name that the endless series keeps its scores under.
pub const ENDLESS: &str = "endless";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Catalogue {
    missions: Vec<String>,
    pub endless: Series,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    pub title: String,
    pub description: String,
}

/// The names of the menu's missions, in its order.
pub fn mission_names() -> impl Iterator<Item = &'static str> {
    CATALOGUE.missions.iter().map(String::as_str)
}

/// An order to start a flight or a drive.
#[derive(Message, Clone)]
pub enum Start {
    Prepared(Mission, Setup),
    /// One of [`mission_names`].
    Named(&'static str),
    /// A round of the endless series, with the points so far.
    Endless(u32, u32),
    /// On the Moon that is on show, under its sun.
    LandAt(Site),
    /// At a site, facing a heading.
    DriveAt(Site, f64),
    /// From where the lander stands.
    Hop,
    /// A rover, from beside the lander.
    RollOut,
}

/// The name that a mission's scores are kept under, if they are kept.
pub fn score_name(mission: &Mission) -> Option<&str> {
    if mission.series.is_some() {
        Some(ENDLESS)
    } else {
        mission.name.as_deref()
    }
}

/// The mission that follows this one in the menu.
pub fn following(mission: &Mission) -> Option<&'static str> {
    let name = mission.name.as_deref()?;
    mission_names().skip_while(|&listed| listed != name).nth(1)
}
