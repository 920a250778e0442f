//! Keeps a value in a TOML file, and never loses what the file held.

use bevy::prelude::*;
use lowgate_terrain::files::{self, Format, Source};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

const MOST_ERRORS_SHOWN: usize = 3;

/// A value kept in a TOML file.
#[derive(Resource)]
pub struct Stored<T> {
    pub value: T,
    /// What the file holds, if it is whole.
    saved: Option<T>,
    /// `None` when saving could lose something.
    path: Option<PathBuf>,
}

pub trait Storable:
    Serialize + DeserializeOwned + Default + Clone + PartialEq + Send + Sync + 'static
{
    const FORMAT: Format;
}

impl<T: Storable> Stored<T> {
    /// Reads `path`. Of a damaged file, all that can be read is kept and the file is set aside; `problems`
    /// says so. A file from a newer release is left alone.
    pub fn open(path: Option<PathBuf>, problems: &mut Vec<String>) -> Self {
        let Some(file) = path.clone().filter(|file| file.exists()) else {
            return Self {
                value: T::default(),
                saved: Some(T::default()),
                path,
            };
        };
        let text = files::read_text(&file);
        let is_newer = text
            .as_ref()
            .is_ok_and(|text| version_of(text) > Some(T::FORMAT.version.into()));
        let (value, mut errors) = match text {
            Ok(text) => T::FORMAT.salvage::<T>(&Source::new(&file.display().to_string(), &text)),
            Err(error) => (T::default(), vec![error]),
        };
        if errors.is_empty() {
            return Self {
                saved: Some(value.clone()),
                value,
                path,
            };
        }
        errors.truncate(if is_newer { 1 } else { MOST_ERRORS_SHOWN });
        let errors = errors
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join("\n");
        let aside = if is_newer { None } else { set_aside(&file) };
        problems.push(match &aside {
            Some(aside) => {
                format!(
                    "{errors}\nWhat could be read is kept, and the file has been set aside as {}.",
                    aside.display()
                )
            }
            None => format!("{errors}\nIt is left as it is, and changes will not be saved."),
        });
        // Saving is safe only once the original is out of the way.
        Self {
            value,
            saved: None,
            path: aside.and(path),
        }
    }

    pub fn save(&mut self) -> anyhow::Result<()> {
        if let Some(path) = self
            .path
            .as_ref()
            .filter(|_| self.saved.as_ref() != Some(&self.value))
        {
            self.saved = Some(self.value.clone());
            std::fs::create_dir_all(files::folder_of(path))?;
            files::write_bytes(path, toml::to_string(&self.value)?)?;
        }
        Ok(())
    }
}

fn version_of(text: &str) -> Option<i64> {
    text.parse::<toml::Table>()
        .ok()?
        .get("version")?
        .as_integer()
}

/// Renames a file to `NAME.damaged-N`, and gives that name.
fn set_aside(file: &Path) -> Option<PathBuf> {
    let aside = files::first_free(|copy| file.with_added_extension(format!("damaged-{copy}")));
    std::fs::rename(file, &aside).ok()?;
    Some(aside)
}
