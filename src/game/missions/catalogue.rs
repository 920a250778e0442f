//! Which missions there are, and the ways to ask for one.

use crate::game::flight::Mission;
use bevy::prelude::*;
use lowgate_sim::Setup;
use lowgate_terrain::Site;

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
/// The name that the endless series keeps its scores under.
pub const ENDLESS: &str = "endless";

/// An order to start a flight or a drive.
#[derive(Message, Clone)]
pub enum Start {
    Prepared(Mission, Setup),
    /// One of [`MISSIONS`].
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
    let index = MISSIONS.iter().position(|&listed| listed == name)?;
    MISSIONS.get(index + 1).copied()
}
