//! What the game was started with.

use bevy::prelude::*;
use lowgate_sim::{Scenario, Setup, Vehicle};
use lowgate_terrain::sky::Date;
use lowgate_terrain::{Moon, Site};
use std::path::PathBuf;
use std::sync::Arc;

/// What the command line asked for.
#[derive(Resource)]
pub struct Launch {
    /// The Moon behind the menu and in the explorer.
    pub moon: Arc<Moon>,
    /// The Moon that the menu's missions are set on. They were made for the default world, and keep
    /// it when the game opens on `luna` by itself.
    pub mission_moon: Arc<Moon>,
    pub date: Option<Date>,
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
        scenario.date = self.date.or(scenario.date);
        if !scenario.world.is_empty() {
            return Setup::new(scenario, self.mission_moon.world().clone());
        }
        let vehicle = Vehicle::load(&scenario.vehicle)?;
        Setup::on(self.mission_moon.clone(), scenario, vehicle)
    }
}
