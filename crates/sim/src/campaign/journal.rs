//! Results, appended as they come to a file whose first line says which campaign they belong to.
//! A line cut short by a crash is dropped when the campaign resumes.

use super::identity::Identity;
use crate::{EpisodeResult, Error, Result};
use lowgate_terrain::files::write_bytes;
use lowgate_terrain::refuse;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

const NAME: &str = "journal.jsonl";

pub(super) struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    pub fn is_in(folder: &Path) -> bool {
        folder.join(NAME).exists()
    }

    /// Opens or begins the journal, and gives its results by seed. Of two with one seed, the later stands.
    pub fn open(folder: &Path, identity: &Identity) -> Result<(Self, BTreeMap<u64, EpisodeResult>)> {
        let path = folder.join(NAME);
        if !path.exists() {
            write_bytes(&path, format!("{}\n", identity.header()))?;
        }
        let mut file = File::options().read(true).append(true).open(&path).map_err(Error::file(&path))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            refuse!("{}: another campaign is running in this folder; wait for it, or use another", folder.display());
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(Error::file(&path))?;
        let whole_lines = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let mut lines = bytes[..whole_lines].split_inclusive(|&byte| byte == b'\n');

        let header: Value = serde_json::from_slice(lines.next().unwrap_or_default()).unwrap_or_default();
        identity.check(&header).map_err(|error| error.within(&path))?;
        let mut results = BTreeMap::new();
        for (line, number) in lines.zip(2..) {
            match serde_json::from_slice::<EpisodeResult>(line) {
                Ok(result) => drop(results.insert(result.seed, result)),
                Err(error) => {
                    refuse!("{}, line {number}: {error}; delete that line to run its episode again", path.display())
                }
            }
        }
        file.set_len(whole_lines as u64).map_err(Error::file(&path))?;
        Ok((Self { path, file }, results))
    }

    pub fn append(&mut self, result: &EpisodeResult) -> Result<()> {
        self.file.write_all(format!("{}\n", json!(result)).as_bytes()).map_err(Error::file(&self.path))
    }
}
