//! The world file: everything that decides the ground.

mod contradictions;
mod features;
mod fine_relief;
mod layers;
mod limits;

pub(crate) use features::{Blend, Boulder, Pad, Profile};
pub use features::{ElevationFile, PlacedCrater};
pub(crate) use layers::*;
pub use limits::LIMITS;

use crate::files::{self, Format, Key, Lists, Source};
use crate::{Error, Result, refuse};
use serde::{Deserialize, Serialize};
use std::path::Path;
use toml::Table;

/// The built-in worlds, by name.
pub const PRESETS: &[(&str, &str)] = &[
    ("moon", include_str!("../../assets/worlds/moon.toml")),
    ("mare", include_str!("../../assets/worlds/mare.toml")),
    (
        "highland",
        include_str!("../../assets/worlds/highland.toml"),
    ),
    (
        "regolith",
        include_str!("../../assets/worlds/regolith.toml"),
    ),
    (
        "crater-yard",
        include_str!("../../assets/worlds/crater-yard.toml"),
    ),
];

const FORMAT: Format = Format {
    version: 1,
    limits: &[("", LIMITS)],
};

/// The settings of a Moon. Those that are not fields here are set through [`World::parse`], with
/// the keys of a world file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct World {
    version: u32,
    #[serde(skip_serializing, deserialize_with = "known_preset")]
    preset: Option<String>,
    /// Chooses one Moon among those with these statistics.
    pub seed: u64,
    /// Stretches the noise layers and micro-craters.
    pub scale: f64,
    /// Multiplies the height of the noise layers.
    pub roughness: f64,
    /// Multiplies domain warp and the unevenness of crater outlines.
    pub distortion: f64,
    /// Multiplies the number of craters.
    pub crater_density: f64,
    /// Power curve on albedo and fine relief.
    pub contrast: f64,
    /// Whether ground is added below the resolution of elevation files.
    pub detail: bool,
    pub(crate) ground: Ground,
    pub(crate) age: Age,
    pub(crate) relief: Relief,
    pub(crate) craters: Craters,
    pub(crate) cracks: Cracks,
    pub(crate) fbm: Fbm,
    pub(crate) ridged: Ridged,
    pub(crate) micro_craters: MicroCraters,
    pub(crate) levels: Levels,
    pub(crate) rocks: Rocks,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub crater: Vec<PlacedCrater>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) boulder: Vec<Boulder>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) pad: Vec<Pad>,
    /// Real elevation models laid over the generated ground.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dem: Vec<ElevationFile>,
}

/// Checked as it is read, so that the error has its line.
fn known_preset<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Option<String>, D::Error> {
    let name = String::deserialize(text)?;
    files::built_in("preset", &name, PRESETS)
        .map(|_| Some(name))
        .map_err(serde::de::Error::custom)
}

impl Default for World {
    /// The `moon` preset.
    fn default() -> Self {
        Self {
            version: FORMAT.version,
            preset: None,
            seed: 1,
            scale: 1.0,
            roughness: 1.0,
            distortion: 1.0,
            crater_density: 1.0,
            contrast: 1.0,
            detail: true,
            ground: Ground::Mixed,
            age: Age::default(),
            relief: Relief::default(),
            craters: Craters::default(),
            cracks: Cracks::default(),
            fbm: Fbm::default(),
            ridged: Ridged::default(),
            micro_craters: MicroCraters::default(),
            levels: Levels::default(),
            rocks: Rocks::default(),
            crater: Vec::new(),
            boulder: Vec::new(),
            pad: Vec::new(),
            dem: Vec::new(),
        }
    }
}

impl World {
    /// A built-in world: `moon`, `mare`, `highland`, `regolith` or `crater-yard`.
    pub fn preset(name: &str) -> Result<Self> {
        Self::parse(files::built_in("preset", name, PRESETS)?, name)
    }

    /// Reads a world file. Elevation files that it names are found relative to it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut world = Self::parse(&files::read_text(path)?, &path.display().to_string())?;
        world.find_files_in(files::folder_of(path));
        Ok(world)
    }

    /// Parses the text of a world file; `origin` names it in errors.
    pub fn parse(text: &str, origin: &str) -> Result<Self> {
        let source = Source::new(origin, text);
        // The file is first read alone, so that each mistake is found on its own line.
        FORMAT.parse::<Self>(&source)?;
        Self::default().with_keys(FORMAT.parse(&source)?, &source, &Key::default())
    }

    /// This world with `changes` laid over it. Their placed features and elevation models are added
    /// to its own, and a `preset` among them stands for that preset's keys.
    ///
    /// The changes come from the table `within` of `source`, which errors point at.
    #[doc(hidden)]
    pub fn with_keys(&self, changes: Table, source: &Source, within: &Key) -> Result<Self> {
        let unwritten = Source::new(source.origin(), "");
        let mut changes = Self::spell_out_preset(changes)?;
        // With its defaults filled in, a feature that this world has already is seen to be the same.
        let in_full = FORMAT.read::<Self>(changes.clone(), &unwritten)?.to_table();
        changes.extend(in_full.into_iter().filter(|(_, value)| value.is_array()));
        let mut table = self.to_table();
        files::lay_over(&mut table, changes, Lists::Added);
        let world: Self = FORMAT.read(table, &unwritten)?;
        world.check_contradictions(source, within)?;
        Ok(world)
    }

    /// The world that `table` gives in full, as [`Self::to_table`] writes it.
    #[doc(hidden)]
    pub fn from_table(table: Table) -> Result<Self> {
        Self::default().with_keys(table, &Source::new("world", ""), &Key::default())
    }

    /// Puts a preset's keys in the place of its name, beneath the other `keys`.
    fn spell_out_preset(mut keys: Table) -> Result<Table> {
        let Some(name) = keys.remove("preset") else {
            return Ok(keys);
        };
        let name = name.as_str().unwrap_or_default();
        let mut table = FORMAT.parse(&Source::new(
            name,
            files::built_in("preset", name, PRESETS)?,
        ))?;
        // In a version 1 world, features of its own take the place of its preset's.
        files::lay_over(&mut table, keys, Lists::Replaced);
        Ok(table)
    }

    /// Whether there is relief too small to draw, which darkens ground that is seen at a slant.
    #[doc(hidden)]
    pub fn has_regolith(&self) -> bool {
        self.fbm.enabled || self.ridged.enabled || self.micro_craters.enabled
    }

    pub(crate) fn with_models(self, dem: Vec<ElevationFile>) -> Self {
        Self { dem, ..self }
    }

    fn find_files_in(&mut self, folder: &Path) {
        for model in &mut self.dem {
            model.file = folder.join(&model.file);
        }
    }

    #[doc(hidden)]
    pub fn to_table(&self) -> Table {
        Table::try_from(self).unwrap_or_default()
    }

    /// The text of a world file that holds every setting.
    pub fn to_toml(&self) -> Result<String> {
        toml::to_string(self)
            .map_err(|error| Error::Invalid(format!("the world cannot be written: {error}")))
    }

    /// Writes a world file, with elevation files named so that they are found from anywhere.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write_bytes(path.as_ref(), self.portable().to_toml()?)
    }

    #[doc(hidden)]
    pub fn portable(&self) -> Self {
        let mut world = self.clone();
        world.find_files_in(&std::env::current_dir().unwrap_or_default());
        world
    }

    #[doc(hidden)]
    pub fn validate(&self) -> Result<()> {
        if self.seed > i64::MAX as u64 {
            refuse!("seed {} is too large; use 0 to {}", self.seed, i64::MAX);
        }
        FORMAT.validate(self, "world")?;
        self.check_contradictions(&Source::new("world", ""), &Key::default())
    }
}
