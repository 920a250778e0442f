//! What a command line or a Python call says about the ground, the date and the vehicle, and how that is
//! combined with a scenario. docs/scenarios.md gives the order of precedence.

use super::{Scenario, Setup};
use crate::Result;
use lowgate_terrain::files::same_name;
use lowgate_terrain::sky::Date;
use lowgate_terrain::{ElevationFile, Site, World, refuse};
use std::path::PathBuf;

/// Settings that are given outside any file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Choices {
    /// The built-in world to start from.
    pub preset: Option<String>,
    /// The world file to start from instead.
    pub world_file: Option<PathBuf>,
    /// Which Moon.
    pub seed: Option<u64>,
    /// Which model makes the ground: 1 or 2.
    pub geology: Option<u32>,
    /// A map of brightness or colour, instead of any that the files name.
    pub albedo: Option<PathBuf>,
    /// Whether ground is added below the resolution of elevation models.
    pub detail: Option<bool>,
    /// Elevation models, besides those that the files name.
    pub models: Vec<ElevationFile>,
    /// Where the scenario happens.
    pub site: Option<Site>,
    /// When it happens. This takes the place of the scenario's own `date` or `sun`.
    pub date: Option<Date>,
    /// The vehicle to use instead of the scenario's.
    pub vehicle: Option<String>,
}

impl Choices {
    /// The world, where there is no scenario.
    pub fn world(&self) -> Result<World> {
        let mut world = self.starting_world()?;
        self.apply_overrides(&mut world);
        Ok(world)
    }

    /// The scenario laid over the preset or the world file, with the other choices on top.
    pub fn setup(&self, mut scenario: Scenario) -> Result<Setup> {
        let mut world = self.starting_world()?;
        // The scenario's keys are checked against the geology, so that is chosen before them too.
        world.geology = self.geology.unwrap_or(world.geology);
        self.check_preset_is_kept(&scenario)?;
        scenario.site = self.site.or(scenario.site);
        scenario.date = self.date.or(scenario.date);
        scenario.vehicle = self.vehicle.clone().unwrap_or(scenario.vehicle);
        // The scenario goes to recordings and to outside controllers, so it keeps no key that has lost.
        let overridden = [
            ("seed", self.seed.is_some()),
            ("geology", self.geology.is_some()),
            ("albedo", self.albedo.is_some()),
            ("detail", self.detail.is_some()),
        ];
        for (key, is_overridden) in overridden {
            if is_overridden {
                scenario.world.remove(key);
            }
        }
        Setup::with_overrides(scenario, &world, |world| self.apply_overrides(world))
    }

    fn starting_world(&self) -> Result<World> {
        match (&self.preset, &self.world_file) {
            (Some(preset), Some(file)) => refuse!(
                "both the preset `{preset}` and the world file {} are given; write `preset = \"{preset}\"` in the file instead",
                file.display()
            ),
            (Some(preset), None) => World::preset(preset),
            (None, Some(file)) => World::load(file),
            (None, None) => Ok(World::default()),
        }
    }

    fn apply_overrides(&self, world: &mut World) {
        world.seed = self.seed.unwrap_or(world.seed);
        world.geology = self.geology.unwrap_or(world.geology);
        world.albedo = self.albedo.clone().or(world.albedo.take());
        world.detail = self.detail.unwrap_or(world.detail);
        world.dem.extend(self.models.iter().cloned());
    }

    /// A preset lies beneath the scenario, which would silently undo it by naming other ground.
    fn check_preset_is_kept(&self, scenario: &Scenario) -> Result<()> {
        let Some(preset) = &self.preset else {
            return Ok(());
        };
        let preset_keys = World::preset(preset)?.to_table();
        let preset_ground = preset_keys
            .get("ground")
            .and_then(toml::Value::as_str)
            .unwrap_or_default();
        for (key, chosen) in [("preset", preset.as_str()), ("ground", preset_ground)] {
            let written = scenario.world.get(key).and_then(toml::Value::as_str);
            if let Some(written) = written.filter(|written| !same_name(written, chosen)) {
                let key = format!("world.{key}");
                let message = format!(
                    "`{key}` is `{written}`, which would override --preset {preset}; remove one of them"
                );
                return Err(scenario.source.error_at(key.as_str(), message));
            }
        }
        Ok(())
    }
}
