//! The flags that choose the ground, which every command shares.

use super::model_hints::ModelHints;
use super::output::flag;
use super::values::whole;
use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use lowgate_sim::Choices;
use lowgate_terrain::places::{self, Kind};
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
    #[arg(long, value_name = "N", value_parser = whole(0..=i64::MAX as u64))]
    pub seed: Option<u64>,
    /// luna, moon, mare, highland, regolith or crater-yard [default: moon; the menu and the explorer open on luna]
    #[arg(long, value_name = "NAME", conflicts_with = "world")]
    preset: Option<String>,
    /// A world file
    #[arg(long, value_name = "FILE.toml")]
    pub world: Option<PathBuf>,
    /// Which model makes the ground; 2 is closer to the real Moon [default: the preset's or the world file's, or 1]
    #[arg(long, value_name = "1|2", value_parser = whole(1..=2_u32))]
    geology: Option<u32>,
    /// Degrees north and east (also as 26.1N,3.6E), or a name such as apollo15 [default: the elevation model's middle, or apollo11]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub site: Option<Site>,
    /// A real elevation model; give it again to stack more
    #[arg(long, value_name = "FILE")]
    dem: Vec<PathBuf>,
    /// A real map of brightness or colour, to drape over the ground
    #[arg(long, value_name = "FILE")]
    pub albedo: Option<PathBuf>,
    /// Whether craters, regolith and rocks are added below the resolution of a model or a map
    #[arg(long)]
    detail: Option<Switch>,
    #[command(flatten)]
    pub hints: ModelHints,
}

impl TerrainArgs {
    pub fn choices(&self) -> Result<Choices> {
        let mut models: Vec<_> = self.dem.iter().map(ElevationFile::new).collect();
        match (models.last_mut(), self.hints.flags().first()) {
            (Some(last), _) => *last = self.hints.describe(&last.file),
            (None, Some(hint)) => bail!("{hint} describes an elevation file; name one with --dem"),
            (None, None) => {}
        }
        let mut choices = Choices::default();
        choices.preset.clone_from(&self.preset);
        choices.world_file.clone_from(&self.world);
        choices.seed = self.seed;
        choices.geology = self.geology;
        choices.albedo.clone_from(&self.albedo);
        choices.detail = self.detail.map(|detail| detail == Switch::On);
        choices.models = models;
        choices.site = self.site;
        Ok(choices)
    }

    /// The first flag that was given to choose the ground, if any was.
    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--seed", self.seed.is_some()),
            ("--preset", self.preset.is_some()),
            ("--world", self.world.is_some()),
            ("--geology", self.geology.is_some()),
            ("--albedo", self.albedo.is_some()),
            ("--site", self.site.is_some()),
            ("--dem", self.has_model()),
            ("--detail", self.detail.is_some()),
        ];
        flags
            .into_iter()
            .find_map(|(name, is_given)| is_given.then_some(name))
    }

    /// These flags with the preset `luna`, unless any of them shapes other ground. A seed, a site and
    /// an albedo map suit any ground.
    #[cfg(feature = "game")]
    pub fn or_luna(&self) -> Self {
        let shapes_ground = self.preset.is_some()
            || self.world.is_some()
            || self.geology.is_some()
            || self.has_model()
            || self.detail.is_some();
        let mut flags = self.clone();
        if !shapes_ground {
            flags.preset = Some("luna".into());
        }
        flags
    }

    pub fn has_model(&self) -> bool {
        !self.dem.is_empty()
    }

    pub fn to_world(&self) -> Result<World> {
        Ok(self.choices()?.world()?)
    }

    pub fn moon(&self) -> Result<(Moon, Site)> {
        let moon = Moon::new(self.to_world()?)?;
        let site = self.site.or(moon.measured_site()).unwrap_or_default();
        warn_if_off_the_models(&moon, &site);
        warn_if_the_place_is_missing(&moon, &site);
        Ok((moon, site))
    }

    /// The flags that would choose this ground again, without the site.
    pub fn flags(&self) -> Vec<String> {
        let models = self
            .dem
            .iter()
            .flat_map(|path| flag("dem", Some(path.display())))
            .collect();
        let detail = self
            .detail
            .map(|detail| if detail == Switch::On { "on" } else { "off" });
        [
            flag("seed", self.seed),
            flag("preset", self.preset.as_ref()),
            flag("world", self.world.as_ref().map(|path| path.display())),
            flag("geology", self.geology),
            flag("albedo", self.albedo.as_ref().map(|path| path.display())),
            models,
            flag("detail", detail),
            self.hints.flags(),
        ]
        .concat()
    }
}

/// Whoever gives an elevation model expects to be on it.
pub fn warn_if_off_the_models(moon: &Moon, site: &Site) {
    if let Some(middle) = moon.measured_site().filter(|_| !moon.is_measured_at(site)) {
        eprintln!(
            "warning: the site {site} is not on any elevation model, so the ground there is generated; the model's middle is at --site {:.4},{:.4}",
            middle.latitude(),
            middle.longitude()
        );
    }
}

/// Whoever names a real crater or mountain expects to see it.
fn warn_if_the_place_is_missing(moon: &Moon, site: &Site) {
    if moon.has_real_places() || moon.is_measured_at(site) {
        return;
    }
    let mut features = places::all()
        .iter()
        .filter(|place| place.kind != Kind::Landing);
    if let Some(place) = features.find(|place| place.site == *site) {
        eprintln!(
            "warning: this Moon is all generated, so {} is not on it; give --preset luna to see it",
            place.name
        );
    }
}
