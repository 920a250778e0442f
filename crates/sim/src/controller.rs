//! Whatever turns observations into commands.

use crate::{Command, Observation, Result, State};
use glam::DVec3;

/// Flies or drives one episode.
pub trait Controller: Send {
    /// Called at 50 Hz. A controller meant for a real vehicle looks only at `observation`; `truth`
    /// is there for experiments. An error ends the run.
    fn command(&mut self, observation: &Observation, truth: &State) -> Result<Command>;

    /// The spot that it is making for, if it chooses one.
    fn aim(&self) -> Option<DVec3> {
        None
    }

    /// Called once, after the verdict. An error makes the episode's result void.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }
}
