//! What an attempt is flown for, and by whom.

use lowgate_sim::ControllerKind;

/// Seconds that an outside controller has for each reply, unless the player says otherwise.
const DEFAULT_PATIENCE: f64 = 10.0;

/// How far the endless series has got.
#[derive(Clone, Copy)]
pub struct Series {
    /// Counted from 1.
    pub round: u32,
    /// Earned in the rounds before this one.
    pub points: u32,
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
    /// `None` unless it is a round of the endless series.
    pub series: Option<Series>,
}

impl Mission {
    /// The autopilot starts a powered descent, since nobody wants to hold the keys for eight minutes of braking.
    pub fn first_pilot(scenario: &str) -> Option<ControllerKind> {
        (scenario == "powered-descent").then_some(ControllerKind::Autopilot)
    }

    pub fn unscored(seed: u64) -> Self {
        Self {
            name: None,
            seed,
            controller: None,
            patience: DEFAULT_PATIENCE,
            series: None,
        }
    }
}
