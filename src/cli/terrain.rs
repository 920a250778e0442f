//! The flags that choose the ground, which every command shares.

use super::flag;
use super::model_hints::ModelHints;
use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use lowgate_sim::{Scenario, Setup};
use lowgate_terrain::{ElevationFile, Moon, Site, World};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Ground")]
pub struct TerrainArgs {
    /// Which Moon [default: the world file's, or 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=i64::MAX as u64))]
    pub seed: Option<u64>,
    /// moon, mare, highland, regolith or crater-yard [default: moon]
    #[arg(long, value_name = "NAME", conflicts_with = "world")]
    preset: Option<String>,
    /// A world file
    #[arg(long, value_name = "FILE.toml")]
    pub world: Option<PathBuf>,
    /// Degrees north and east, or a name such as apollo15 [default: the elevation model's middle, or apollo11]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub site: Option<Site>,
    /// A real elevation model; give it again to stack more
    #[arg(long, value_name = "FILE")]
    dem: Vec<PathBuf>,
    /// Whether craters, regolith and rocks are added below the model's resolution
    #[arg(long)]
    detail: Option<Switch>,
    #[command(flatten)]
    pub hints: ModelHints,
}

impl TerrainArgs {
    pub fn to_world(&self) -> Result<World> {
        let mut world = match &self.world {
            Some(path) => World::load(path)?,
            None => World::preset(self.preset.as_deref().unwrap_or("moon"))?,
        };
        world.seed = self.seed.unwrap_or(world.seed);
        world.detail = self.detail.map_or(world.detail, |detail| detail == Switch::On);
        match self.dem.split_last() {
            Some((last, others)) => {
                world.dem.extend(others.iter().map(ElevationFile::new).chain([self.hints.describe(last)]))
            }
            None if !self.hints.flags().is_empty() => {
                bail!("{} describes an elevation file; name one with --dem", self.hints.flags()[0])
            }
            None => {}
        }
        Ok(world)
    }

    pub fn moon(&self) -> Result<(Moon, Site)> {
        let moon = Moon::new(self.to_world()?)?;
        let site = self.site.or(moon.measured_site()).unwrap_or_default();
        Ok((moon, site))
    }

    pub fn setup(&self, mut scenario: Scenario) -> Result<Setup> {
        scenario.site = self.site.or(scenario.site);
        if self.seed.is_some() {
            scenario.world.remove("seed");
        }
        Ok(Setup::new(scenario, self.to_world()?)?)
    }

    /// The flags that would choose this ground again, without the site.
    pub fn flags(&self) -> Vec<String> {
        let models = self.dem.iter().flat_map(|path| flag("dem", Some(path.display()))).collect();
        let detail = self.detail.map(|detail| if detail == Switch::On { "on" } else { "off" });
        [
            flag("seed", self.seed),
            flag("preset", self.preset.as_ref()),
            flag("world", self.world.as_ref().map(|path| path.display())),
            models,
            flag("detail", detail),
            self.hints.flags(),
        ]
        .concat()
    }
}
