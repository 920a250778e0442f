//! Results, appended as they come. A line cut short by a crash is dropped when the campaign resumes.

use crate::{EpisodeResult, Error, Result, Setup};
use lowgate_terrain::files::write_bytes;
use lowgate_terrain::refuse;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

pub(super) struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    pub fn open(folder: &Path, setup: &Setup, controller: &str) -> Result<(Self, BTreeMap<u64, EpisodeResult>)> {
        let path = folder.join("journal.jsonl");
        let header = json!({
            "format": "lowgate-campaign",
            "version": 1,
            "controller": controller,
            "scenario": setup.scenario(),
            "vehicle": setup.vehicle(),
            "world": setup.moon().world().portable(),
        });
        std::fs::create_dir_all(folder).map_err(Error::file(folder))?;
        if !path.exists() {
            write_bytes(&path, format!("{header}\n"))?;
        }
        let (mut file, mut bytes) =
            (File::options().read(true).append(true).open(&path).map_err(Error::file(&path))?, Vec::new());
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            refuse!("{}: another campaign is running in this folder; wait for it, or use another", folder.display());
        }
        file.read_to_end(&mut bytes).map_err(Error::file(&path))?;
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let mut lines = bytes[..whole].split_inclusive(|&byte| byte == b'\n');
        let stored: Value = serde_json::from_slice(lines.next().unwrap_or_default()).unwrap_or_default();
        if let Some(key) = ["format", "version", "controller", "scenario", "vehicle", "world"]
            .into_iter()
            .find(|&key| !agrees(&stored[key], &header[key]))
        {
            refuse!(
                "{}: this folder holds a campaign with another {key}; use a new folder, or the same options to resume it",
                path.display()
            );
        }
        let read = |(line, number): (&[u8], usize)| match serde_json::from_slice::<EpisodeResult>(line) {
            Ok(result) => Ok((result.seed, result)),
            Err(error) => {
                refuse!("{}, line {number}: {error}; delete that line to run its episode again", path.display())
            }
        };
        let done = lines.zip(2..).map(read).collect::<Result<_>>()?;
        file.set_len(whole as u64).map_err(Error::file(&path))?;
        Ok((Self { path, file }, done))
    }

    pub fn append(&mut self, result: &EpisodeResult) -> Result<()> {
        self.file.write_all(format!("{}\n", json!(result)).as_bytes()).map_err(Error::file(&self.path))
    }
}

/// Keys that a later release adds do not make it a different campaign.
fn agrees(stored: &Value, now: &Value) -> bool {
    match (stored, now) {
        (Value::Object(stored), Value::Object(now)) => {
            stored.iter().all(|(key, value)| now.get(key).is_some_and(|other| agrees(value, other)))
                && now.iter().all(|(key, value)| !value.is_array() || stored.contains_key(key))
        }
        _ => stored == now,
    }
}
