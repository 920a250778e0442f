//! What the game was started with.

use bevy::prelude::*;
use lowgate_sim::{Scenario, Setup, Vehicle};
use lowgate_terrain::{Moon, Site};
use std::path::PathBuf;
use std::sync::Arc;

/// What the command line asked for.
#[derive(Resource)]
pub struct Launch {
    pub moon: Arc<Moon>,
    pub site: Option<Site>,
    /// The terrain flags, as they would be typed again.
    pub flags: Vec<String>,
    pub world_file: Option<PathBuf>,
    /// Where to write each flight's recording.
    pub record: Option<PathBuf>,
}

impl Launch {
    /// Sets a scenario on the command line's Moon. One that changes the world needs a Moon of its own.
    pub fn setup(&self, mut scenario: Scenario) -> lowgate_sim::Result<Setup> {
        scenario.site = scenario.site.or(self.site);
        if !scenario.world.is_empty() {
            return Setup::new(scenario, self.moon.world().clone());
        }
        let vehicle = Vehicle::load(&scenario.vehicle)?;
        Setup::on(self.moon.clone(), scenario, vehicle)
    }
}
