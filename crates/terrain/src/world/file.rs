//! Reads, checks and writes world files.
//!
//! Worlds are combined as plain tables: a preset's keys, then a file's, then any that a scenario
//! changes. The result is read and checked as a whole.

use super::limits::LIMITS;
use super::presets::PRESETS;
use super::settings::{VERSION, World};
use crate::files::{self, Format, Key, Lists, Mistake, MistakeKind, Source};
use crate::{Error, Result, refuse};
use std::path::Path;
use toml::Table;

const FORMAT: Format = Format {
    version: VERSION,
    limits: &[("", LIMITS)],
};

impl World {
    /// A built-in world: `luna`, `moon`, `mare`, `highland`, `regolith` or `crater-yard`.
    pub fn preset(name: &str) -> Result<Self> {
        Self::parse(files::built_in("preset", name, PRESETS)?, name)
    }

    /// Reads a world file. The files that it names are found relative to it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut world = Self::parse(&files::read_text(path)?, &path.display().to_string())?;
        world.find_files_in(files::folder_of(path));
        Ok(world)
    }

    /// Parses the text of a world file; `origin` names it in errors.
    pub fn parse(text: &str, origin: &str) -> Result<Self> {
        Ok(Self::parse_detailed(text, origin)?)
    }

    /// [`Self::parse`], with any mistake as data: its line, its key and its kind.
    pub fn parse_detailed(text: &str, origin: &str) -> Result<Self, Mistake> {
        let source = Source::new(origin, text);
        // The file is first read alone, so that each mistake is found on its own line.
        FORMAT.parse_detailed::<Self>(&source)?;
        let keys = Self::spell_out_preset(FORMAT.parse_detailed(&source)?).map_err(|error| {
            source.mistake_at("preset", MistakeKind::BadValue, error.to_string())
        })?;
        Self::default().beneath(keys, &source, &Key::default())
    }

    /// This world with `changes` laid over it. Their placed features and elevation models are added
    /// to its own, and a `preset` among them stands for that preset's keys.
    ///
    /// The changes come from the table `within` of `source`, which errors point at.
    pub fn with_keys(&self, changes: Table, source: &Source, within: &Key) -> Result<Self> {
        let changes = Self::spell_out_preset(changes)?;
        Ok(self.beneath(changes, source, within)?)
    }

    /// [`Self::with_keys`], for `changes` that name no preset.
    fn beneath(&self, mut changes: Table, source: &Source, within: &Key) -> Result<Self, Mistake> {
        let unwritten = Source::new(source.origin(), "");
        // With its defaults filled in, a feature that this world has already is seen to be the same.
        let in_full = FORMAT.read_detailed::<Self>(changes.clone(), &unwritten)?;
        let in_full = in_full.to_table();
        changes.extend(in_full.into_iter().filter(|(_, value)| value.is_array()));
        let mut table = self.to_table();
        files::lay_over(&mut table, changes, Lists::Added);
        let world: Self = FORMAT.read_detailed(table, &unwritten)?;
        world.check_contradictions(source, within)?;
        Ok(world)
    }

    /// The world that `table` gives in full, as [`Self::to_table`] writes it.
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

    fn find_files_in(&mut self, folder: &Path) {
        for model in &mut self.dem {
            model.file = folder.join(&model.file);
        }
        if let Some(map) = &mut self.albedo {
            *map = folder.join(&map);
        }
    }

    /// Every setting, under the keys of a world file. An editor can change any of them, and read the
    /// table back with [`Self::from_table`].
    pub fn to_table(&self) -> Table {
        Table::try_from(self).unwrap_or_default()
    }

    /// The text of a world file that holds every setting.
    pub fn to_toml(&self) -> Result<String> {
        toml::to_string(self)
            .map_err(|error| Error::Invalid(format!("the world cannot be written: {error}")))
    }

    /// Writes a world file, with its elevation files and albedo map named so that they are found from anywhere.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write_bytes(path.as_ref(), self.portable().to_toml()?)
    }

    /// This world with its elevation files and albedo map named in full, so that it can be stored anywhere.
    pub fn portable(&self) -> Self {
        let mut world = self.clone();
        world.find_files_in(&std::env::current_dir().unwrap_or_default());
        world
    }

    /// Holds a world whose fields were set in code to the rules of a world file, without opening its
    /// files. [`Moon::new`](crate::Moon::new) does this itself.
    pub fn validate(&self) -> Result<()> {
        if self.seed > i64::MAX as u64 {
            refuse!("seed {} is too large; use 0 to {}", self.seed, i64::MAX);
        }
        FORMAT.validate(self, "world")?;
        Ok(self.check_contradictions(&Source::new("world", ""), &Key::default())?)
    }
}
