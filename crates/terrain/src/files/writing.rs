//! Files that are either complete or as they were before.

use super::paths::folder_of;
use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A file that is wholly on disk under a temporary name, and is deleted unless it is published.
/// Files that belong together are all drafted first, so that a full disk replaces none of them.
#[must_use]
pub(crate) struct Draft {
    temporary: TempPath,
    path: PathBuf,
}

impl Draft {
    pub fn new<T>(
        path: &Path,
        write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<T>,
    ) -> Result<(Self, T)> {
        let folder = folder_of(path);
        if !folder.is_dir() {
            refuse!(
                "{}: the folder {} does not exist; create it first",
                path.display(),
                folder.display()
            );
        }
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            refuse!(
                "{}: exists and is not a regular file; give a file's name",
                path.display()
            );
        }
        let attempt = || {
            // Created as any file is, so that it gets the usual permissions.
            let create = |name: &Path| {
                File::options()
                    .read(true)
                    .write(true)
                    .create_new(true)
                    .open(name)
            };
            let file = tempfile::Builder::new()
                .prefix(".lowgate-")
                .suffix(".partial")
                .make_in(folder, create)?;
            let mut out = BufWriter::with_capacity(1 << 18, file.as_file());
            let value = write(&mut out)?;
            out.flush()?;
            drop(out);
            file.as_file().sync_all()?;
            Ok((
                Self {
                    temporary: file.into_temp_path(),
                    path: path.into(),
                },
                value,
            ))
        };
        attempt().map_err(Error::file(path))
    }

    pub fn of_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::new(path, |out| out.write_all(bytes.as_ref()))?.0)
    }

    pub fn publish(self) -> Result<()> {
        self.temporary
            .persist(&self.path)
            .map_err(|failure| Error::file(&self.path)(failure.error))
    }
}

/// Lets `write` fill a temporary file, which then takes the place of `path`. After an error, `path`
/// is as it was.
pub fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<T>,
) -> Result<T> {
    let (draft, value) = Draft::new(path, write)?;
    draft.publish().map(|()| value)
}

/// [`write_atomically`] for bytes already in memory.
pub fn write_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    Draft::of_bytes(path, bytes)?.publish()
}
