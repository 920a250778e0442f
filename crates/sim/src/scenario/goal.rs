//! Holds what a vehicle has done against the scenario's goal.

use super::{Goal, Scenario};
use crate::outcome::{Check, Verdict};
use crate::{Outcome, State};
use glam::DVec3;

/// The radius in metres of a hover or of a rover's goal, where the scenario gives none.
const DEFAULT_RADIUS: f64 = 3.0;
/// The highest speed, in m/s, that counts as hovering.
const HOVER_SPEED: f64 = 0.5;

/// How an episode stands after a step.
pub(crate) struct Progress<'a> {
    /// What the vehicle makes of it, whatever the goal: that it has landed or crashed, say.
    pub own_verdict: Option<Verdict>,
    pub is_on_its_wheels: bool,
    /// Metres over the ground to the target.
    pub miss_distance: f64,
    pub standing_height: f64,
    pub state: &'a State,
}

impl Scenario {
    /// The verdict, if the episode is over.
    pub(crate) fn judge(&self, mut progress: Progress) -> Option<Verdict> {
        match progress.own_verdict.take() {
            Some((Outcome::Landed, reason)) => {
                return Some(self.judge_landing(reason, progress.miss_distance));
            }
            Some(mishap) => return Some(mishap),
            None => {}
        }
        let time = progress.state.time();
        let is_at_the_goal = progress.is_on_its_wheels && progress.miss_distance < self.radius();
        if self.goal == Goal::Drive && is_at_the_goal {
            return Some((
                Outcome::Arrived,
                format!("Reached the goal in {time:.0} s."),
            ));
        }
        (time >= self.time_limit).then(|| self.judge_at_time_limit(&progress))
    }

    fn radius(&self) -> f64 {
        self.target.radius.unwrap_or(DEFAULT_RADIUS)
    }

    /// The landing was a safe one, for the `reason` given.
    fn judge_landing(&self, reason: String, miss_distance: f64) -> Verdict {
        let breach = |limit| {
            Check {
                name: "distance",
                value: miss_distance,
                limit,
                unit: " m",
            }
            .breach()
        };
        match (self.goal, self.target.radius.and_then(breach)) {
            (Goal::Hover, _) => (Outcome::Missed, "It landed instead of hovering.".into()),
            (Goal::Land, Some(breach)) => (
                Outcome::Missed,
                format!("A safe landing, but off the target: {breach}."),
            ),
            _ => (Outcome::Landed, reason),
        }
    }

    fn judge_at_time_limit(&self, progress: &Progress) -> Verdict {
        let allowed = self.time_limit;
        match self.goal {
            Goal::Hover => self.judge_hover(progress),
            Goal::Roam => (
                Outcome::Roamed,
                format!("It roamed for the {allowed} s allowed without a mishap."),
            ),
            Goal::Land | Goal::Drive => {
                let miss = progress.miss_distance;
                (
                    Outcome::Timeout,
                    format!("The {allowed} s allowed ran out, {miss:.0} m from the target."),
                )
            }
        }
    }

    fn judge_hover(&self, progress: &Progress) -> Verdict {
        let hover_point = DVec3::Z * (self.start.height + progress.standing_height);
        let distance = progress.state.position.distance(hover_point);
        let speed = progress.state.velocity.length();
        let checks = [
            Check {
                name: "distance",
                value: distance,
                limit: self.radius(),
                unit: " m",
            },
            Check {
                name: "speed",
                value: speed,
                limit: HOVER_SPEED,
                unit: " m/s",
            },
        ];
        let breaches: Vec<_> = checks.iter().filter_map(Check::breach).collect();
        if breaches.is_empty() {
            (
                Outcome::Hovered,
                format!("Ended {distance:.1} m from the hover point at {speed:.2} m/s."),
            )
        } else {
            (
                Outcome::Missed,
                format!("It did not hold the hover point: {}.", breaches.join(", ")),
            )
        }
    }
}
