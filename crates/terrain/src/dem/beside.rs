//! Finds and reads the small files that lie beside a raster.
//!
//! Archives and the tools that unpack them change the case of names, so names match in any case.

use super::bands::SharedFile;
use crate::Result;
use crate::files::folder_of;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// No label, header or companion is longer.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// The files in one folder, listed once.
pub(super) struct Folder {
    path: PathBuf,
    names: Vec<OsString>,
}

impl Folder {
    /// The folder that holds `file`.
    pub fn of(file: &Path) -> Self {
        let entries = std::fs::read_dir(folder_of(file))
            .into_iter()
            .flatten()
            .flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
        names.sort();
        Self {
            path: file.parent().unwrap_or(Path::new("")).into(),
            names,
        }
    }

    /// The file called `name`. Folders in `name` are ignored, so a label cannot point out of its own.
    pub fn find(&self, name: impl AsRef<Path>) -> Option<PathBuf> {
        let name = name.as_ref().file_name()?;
        let alike = self
            .names
            .iter()
            .filter(|found| found.eq_ignore_ascii_case(name));
        let mut candidates = std::iter::once(name).chain(alike.map(OsString::as_os_str));
        candidates
            .find_map(|candidate| Some(self.path.join(candidate)).filter(|path| path.is_file()))
    }

    /// The file named as `file` is, with `extension` in place of its own or added to it.
    pub fn companion(&self, file: &Path, extension: &str) -> Option<PathBuf> {
        self.find(file.with_extension(extension))
            .or_else(|| self.find(file.with_added_extension(extension)))
    }
}

/// The text at the start of a file. Bytes that are not text, such as samples after a label, do no harm.
pub(super) fn leading_text(path: &Path) -> Result<String> {
    let bytes = SharedFile::open(path)?.read_start(MAX_TEXT_BYTES)?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// The extension in lower case, or an empty string.
pub(super) fn extension_of(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
