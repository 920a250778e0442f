//! Results, appended as they come to a file whose first line says which campaign they belong to.
//! A line cut short by a crash is dropped when the campaign resumes.

use super::identity::Identity;
use crate::{EpisodeResult, Error, Result};
use lowgate_terrain::files::write_bytes;
use lowgate_terrain::{FolderConflict, refuse};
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
    pub fn path_in(folder: &Path) -> PathBuf {
        folder.join(NAME)
    }

    /// Opens or begins the journal, and gives its results by seed.
    pub fn open(
        folder: &Path,
        identity: &Identity,
    ) -> Result<(Self, BTreeMap<u64, EpisodeResult>)> {
        let path = Self::path_in(folder);
        if !path.exists() {
            write_bytes(&path, format!("{}\n", identity.header()))?;
        }
        let mut file = File::options()
            .read(true)
            .append(true)
            .open(&path)
            .map_err(Error::file(&path))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(in_use(folder));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(Error::file(&path))?;
        let whole_lines = bytes
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |last| last + 1);
        let mut lines = bytes[..whole_lines].split_inclusive(|&byte| byte == b'\n');

        let header: Value =
            serde_json::from_slice(lines.next().unwrap_or_default()).unwrap_or_default();
        Identity::check_format(&header).map_err(|error| error.within(&path))?;
        // A journal with no results binds the folder to nothing: its controller may just have been misspelt.
        if lines.clone().next().is_none() {
            let mut journal = Self { path, file };
            journal
                .file
                .set_len(0)
                .map_err(Error::file(&journal.path))?;
            journal.append_line(identity.header())?;
            return Ok((journal, BTreeMap::new()));
        }
        if let Some(part) = identity.difference(&header) {
            return Err(held_by_another(folder, &part));
        }
        let mut results = BTreeMap::new();
        for (line, number) in lines.zip(2..) {
            match serde_json::from_slice::<EpisodeResult>(line) {
                Ok(result) => drop(results.insert(result.seed, result)),
                Err(error) => {
                    refuse!(
                        "{}, line {number}: {error}; delete that line to run its episode again",
                        path.display()
                    )
                }
            }
        }
        file.set_len(whole_lines as u64)
            .map_err(Error::file(&path))?;
        Ok((Self { path, file }, results))
    }

    pub fn append(&mut self, result: &EpisodeResult) -> Result<()> {
        self.append_line(&json!(result))
    }

    fn append_line(&mut self, line: &Value) -> Result<()> {
        self.file
            .write_all(format!("{line}\n").as_bytes())
            .map_err(Error::file(&self.path))
    }
}

fn in_use(folder: &Path) -> Error {
    Error::CampaignFolder {
        conflict: FolderConflict::InUse,
        path: folder.into(),
        message: format!(
            "{}: another campaign is running in this folder; wait for it, or use another",
            folder.display()
        ),
    }
}

/// `part` names what differs between the two campaigns.
fn held_by_another(folder: &Path, part: &str) -> Error {
    Error::CampaignFolder {
        conflict: FolderConflict::OtherCampaign,
        path: folder.into(),
        message: format!(
            "{}: this folder holds a campaign with another {part}; use a new folder, or resume it with the settings on this file's first line",
            Journal::path_in(folder).display()
        ),
    }
}
