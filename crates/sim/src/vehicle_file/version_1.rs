//! Reads a vehicle file of version 1.

use super::contradictions::MOST_HULL_PIECES;
use super::places::within;
use crate::parts::{
    DrivingLimits, Engine, Envelope, HullPiece, IdealThrusters, Leg, check_crush, check_throttle,
};
use crate::refusal::{Checked, contradiction, refuse_key};
use crate::vehicle::Vehicle;
use crate::vehicle::version_1::{Figures, Lander, Rover, VERSION};
use lowgate_terrain::files::{Format, Key, MistakeKind, Source};
use serde::Deserialize;
use toml::Table;

const FORMAT: Format = Format {
    version: VERSION,
    limits: &[
        ("lander.", Lander::LIMITS),
        ("lander.hull.", HullPiece::LIMITS),
        ("lander.engine.", Engine::LIMITS),
        ("lander.thrusters.", IdealThrusters::LIMITS),
        ("lander.gear.", Leg::LIMITS),
        ("lander.envelope.", Envelope::LIMITS),
        ("rover.", Rover::LIMITS),
        ("rover.", DrivingLimits::LIMITS),
        ("rover.hull.", HullPiece::LIMITS),
    ],
};

/// Keys that show a file to be written for version 2.
const LATER_KEYS: [&str; 6] = ["model", "base", "dry_mass", "engine", "leg", "wheel"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    lander: Option<Lander>,
    rover: Option<Rover>,
}

pub(super) fn parse(source: &Source) -> Checked<Vehicle> {
    if let Some(key) = LATER_KEYS.into_iter().find(|&key| source.gives(key)) {
        let words = "is a key of version 2; begin the file with `version = 2`";
        return refuse_key(source, key, MistakeKind::UnknownKey, words);
    }
    let figures = figures_in(FORMAT.parse_detailed(source)?, source)?;
    if let Figures::Lander(lander) = &figures {
        check_contradictions(lander, source)?;
    }
    convert(figures, source)
}

/// Refuses the tables of version 1 in a file of a later version.
pub(super) fn check_is_not_mixed_in(source: &Source) -> Checked {
    match ["lander", "rover"]
        .into_iter()
        .find(|&key| source.gives(key))
    {
        Some(key) => {
            let words =
                "is a table of version 1; write `version = 1`, or list the vehicle's parts instead";
            refuse_key(source, key, MistakeKind::UnknownKey, words)
        }
        None => Ok(()),
    }
}

/// Refuses only what the physics cannot run, so that any vehicle that was recorded still plays.
pub(super) fn restore(keys: Table, source: &Source) -> Checked<Vehicle> {
    let figures = figures_in(FORMAT.read_detailed(keys, source)?, source)?;
    if let Figures::Lander(lander) = &figures {
        let full_throttle = None;
        let range = check_throttle(lander.engine.throttle_range, full_throttle);
        within("lander.engine", range, source)?;
    }
    convert(figures, source)
}

fn figures_in(file: File, source: &Source) -> Checked<Figures> {
    match (file.lander, file.rover) {
        (Some(lander), None) => Ok(Figures::Lander(lander)),
        (None, Some(rover)) => Ok(Figures::Rover(rover)),
        _ => {
            let message =
                "a vehicle file of version 1 needs exactly one of the tables [lander] and [rover]";
            Err(source.mistake_at(Key::default(), MistakeKind::MissingKey, message))
        }
    }
}

fn convert(figures: Figures, source: &Source) -> Checked<Vehicle> {
    let design = figures.to_design();
    let key = match figures {
        Figures::Lander(_) => "lander.hull",
        Figures::Rover(_) => "rover.hull",
    };
    let has_a_hull = (1..=MOST_HULL_PIECES).contains(&design.hull.len());
    match Vehicle::new(design, Some(figures)) {
        Some(vehicle) if has_a_hull => Ok(vehicle),
        _ => contradiction(source, key, &format!("needs 1 to {MOST_HULL_PIECES} boxes")),
    }
}

fn check_contradictions(lander: &Lander, source: &Source) -> Checked {
    let throttle = check_throttle(lander.engine.throttle_range, lander.engine.full_throttle);
    within("lander.engine", throttle, source)?;
    let crush = check_crush(lander.gear.stroke, lander.gear.first_stage);
    within("lander.gear", crush, source)?;
    within("lander.envelope", lander.envelope.check(), source)
}
