//! What an attempt is flown for, and by whom.

use bevy::prelude::*;
use lowgate_sim::ControllerKind;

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
