//! How an episode ended.

use serde::{Deserialize, Serialize};

/// The verdict on an episode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// At rest, inside the touchdown envelope, on safe ground.
    Landed,
    /// Held the hover point to the end.
    Hovered,
    /// The rover reached its goal.
    Arrived,
    /// With nothing to reach, it was still in one piece when time was up.
    Roamed,
    /// A good landing outside the target's radius, or a hover that strayed.
    Missed,
    /// Upright, but on too steep a slope or over too tall a rock.
    UnsafeGround,
    /// Upright, but the touchdown was outside the envelope.
    HardLanding,
    /// Time ran out.
    Timeout,
    /// The lander toppled or the rover rolled over.
    TippedOver,
    /// A lander's hull struck or a leg broke, or a rover hit the ground or a rock too fast.
    Crashed,
}

impl Outcome {
    /// Whether the scenario's goal was met.
    pub fn is_success(self) -> bool {
        matches!(
            self,
            Self::Landed | Self::Hovered | Self::Arrived | Self::Roamed
        )
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(
            serde_json::to_value(self)
                .unwrap_or_default()
                .as_str()
                .unwrap_or_default(),
        )
    }
}

/// How a lander met the ground; after a bounce, the worst time that it did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Touchdown {
    /// In m/s, positive down.
    pub sink_speed: f64,
    /// In m/s.
    pub lateral_speed: f64,
    /// Degrees from upright.
    pub tilt: f64,
    /// Degrees a second.
    pub rate: f64,
}

/// What is reported of a finished episode.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EpisodeResult {
    /// The episode's seed.
    pub seed: u64,
    /// The verdict.
    pub outcome: Outcome,
    /// The verdict's grounds, in words.
    pub reason: String,
    /// Physics ticks run.
    pub ticks: u64,
    /// A hash of every state, in hexadecimal.
    pub state_hash: String,
    /// Metres from the scenario's target at the end.
    pub miss_distance: f64,
    /// Metres from the spot that the controller chose, if it says.
    pub aim_error: Option<f64>,
    /// Metres east and north of the scenario's site at the end.
    pub place: [f64; 2],
    /// Kilograms of propellant.
    pub fuel_used: f64,
    /// The Δv of the engines and thrusters, in m/s.
    pub delta_v: f64,
    /// For a lander; if it never touched, its motion at the end.
    #[serde(flatten)]
    pub touchdown: Option<Touchdown>,
}

pub(crate) type Verdict = (Outcome, String);

/// A figure beside the most that it may be.
pub(crate) struct Check {
    pub name: &'static str,
    pub value: f64,
    pub limit: f64,
    /// With the space that stands before it, if one does.
    pub unit: &'static str,
}

impl Check {
    const USUAL_DECIMALS: usize = 2;
    const MOST_DECIMALS: usize = 9;

    /// The figure and its limit in words, if it is over. They get enough decimals to tell them apart.
    pub fn breach(&self) -> Option<String> {
        let Self {
            name,
            value,
            limit,
            unit,
        } = self;
        if value <= limit {
            return None;
        }
        let differ =
            |&decimals: &usize| format!("{value:.decimals$}") != format!("{limit:.decimals$}");
        let decimals = (Self::USUAL_DECIMALS..Self::MOST_DECIMALS)
            .find(differ)
            .unwrap_or(Self::MOST_DECIMALS);
        Some(format!(
            "{name} {value:.decimals$}{unit} (limit {limit:.decimals$})"
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_that_is_just_over_is_not_printed_as_its_limit() {
        let breach = |value| {
            Check {
                name: "turn rate",
                value,
                limit: 2.0,
                unit: "°/s",
            }
            .breach()
        };
        assert_eq!(breach(2.0), None);
        assert_eq!(breach(2.5).unwrap(), "turn rate 2.50°/s (limit 2.00)");
        assert_eq!(breach(2.003).unwrap(), "turn rate 2.003°/s (limit 2.000)");
    }
}
