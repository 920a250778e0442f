//! Keeps a command from writing over a file that it reads.

use anyhow::{Result, bail};
use lowgate_terrain::World;
use lowgate_terrain::files::is_same_entry;
use std::path::{Path, PathBuf};

/// The files that a command reads. A name that is no file's, such as a built-in scenario's, does no harm.
#[derive(Default)]
pub struct Inputs(Vec<PathBuf>);

impl Inputs {
    pub fn with(mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.0.extend(paths.into_iter().map(Into::into));
        self
    }

    pub fn with_models_of(self, world: &World) -> Self {
        self.with(world.dem.iter().map(|model| &model.file))
            .with(&world.albedo)
    }

    /// Refuses an `output`, which `flag` names, that is one of these files.
    pub fn check_spared_by(&self, flag: &str, output: &Path) -> Result<()> {
        if output.exists() && self.0.iter().any(|input| is_same_entry(input, output)) {
            bail!(
                "{}: this command reads that file, and {flag} would overwrite it; give another name",
                output.display()
            );
        }
        Ok(())
    }
}
