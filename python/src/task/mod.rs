//! A simulation as a learning task. docs/python.md defines its actions, observations and rewards.
//!
//! A step turns an action into a command, holds that action for some control steps, and rewards the
//! progress that they made.

pub mod action;
pub mod observation;
mod reward;

use action::Action;
use lowgate_sim::{Outcome, Result, STEP, Setup, Simulation};

pub struct Task {
    pub simulation: Simulation,
    /// The potential after the last step.
    potential: f64,
    /// Whether a vehicle that started above the ground has met it.
    has_touched: bool,
}

/// What one step led to, in Gymnasium's terms.
#[derive(Default)]
pub struct Transition {
    pub reward: f64,
    /// The episode reached a verdict.
    pub terminated: bool,
    /// The episode ran out of time.
    pub truncated: bool,
}

impl Task {
    pub fn new(setup: &Setup) -> Self {
        Self {
            simulation: Simulation::new(setup, 0),
            potential: 0.0,
            has_touched: false,
        }
    }

    pub fn reset(&mut self, seed: u64) {
        self.simulation.reset(seed);
        self.has_touched = false;
        self.potential = reward::potential(&self.simulation, self.has_touched);
    }

    /// Holds `action` for `repeat` control steps, or until the verdict.
    pub fn step(&mut self, action: &Action, repeat: u32) -> Result<Transition> {
        let mut reward = 0.0;
        for _ in 0..repeat {
            if self.simulation.result().is_some() {
                break;
            }
            let command = action::command(&self.simulation, action, self.has_touched);
            self.simulation.step(&command)?;
            self.has_touched |= self.is_touching_down();
            reward -= reward::COST_OF_A_SECOND * STEP;
        }

        let potential = reward::potential(&self.simulation, self.has_touched);
        reward += potential - self.potential;
        self.potential = potential;

        let outcome = self.simulation.result().map(|result| result.outcome);
        reward += outcome.map_or(0.0, reward::for_verdict);
        let truncated = matches!(outcome, Some(Outcome::Timeout | Outcome::Roamed));
        Ok(Transition {
            reward,
            terminated: outcome.is_some() && !truncated,
            truncated,
        })
    }

    fn is_touching_down(&self) -> bool {
        let started_aloft = self.simulation.setup().scenario().start.height > 0.0;
        started_aloft && self.simulation.state().is_touching()
    }
}
