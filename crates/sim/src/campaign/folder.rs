//! A campaign's folder: its journal, and the table and the report that are written from it.

use super::identity::Identity;
use super::journal::Journal;
use super::report;
use super::summary::Summary;
use crate::{EpisodeResult, Error, Result, Setup};
use lowgate_terrain::refuse;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// A folder that one campaign holds until this is dropped.
pub struct CampaignFolder {
    path: PathBuf,
    setup: Setup,
    controller: String,
    journal: Journal,
    results: BTreeMap<u64, EpisodeResult>,
}

impl CampaignFolder {
    /// Makes the folder, or opens it if it holds this same campaign. `controller` names the controller.
    pub fn open(path: &Path, setup: &Setup, controller: &str) -> Result<Self> {
        std::fs::create_dir_all(path).map_err(Error::file(path))?;
        let reports = own_reports(path)?;
        // With no journal there is no telling which campaign these came from, and no way to write them again.
        if !Journal::path_in(path).exists() {
            set_aside(&reports, "has no journal beside it")?;
        }
        let (journal, results) = Journal::open(path, &Identity::new(setup, controller, path))?;
        Ok(Self {
            path: path.into(),
            setup: setup.clone(),
            controller: controller.into(),
            journal,
            results,
        })
    }

    /// Every result in the folder, by seed.
    pub fn results(&self) -> &BTreeMap<u64, EpisodeResult> {
        &self.results
    }

    /// Whether the folder has another result for this seed, which shows that the controller has changed.
    pub fn contradicts(&self, result: &EpisodeResult) -> bool {
        self.results
            .get(&result.seed)
            .is_some_and(|stored| stored.state_hash != result.state_hash)
    }

    /// Sets all that the folder holds aside, under other names, and begins it again.
    pub fn start_afresh(self) -> Result<Self> {
        let Self {
            path,
            setup,
            controller,
            journal,
            ..
        } = self;
        drop(journal);
        let mut files = own_reports(&path)?;
        files.push(Journal::path_in(&path));
        set_aside(&files, "is from a controller that flew differently")?;
        Self::open(&path, &setup, &controller)
    }

    /// Stores a result, unless the folder has one for its seed.
    pub fn keep(&mut self, result: EpisodeResult) -> Result<()> {
        if !self.results.contains_key(&result.seed) {
            self.journal.append(&result)?;
            self.results.insert(result.seed, result);
        }
        Ok(())
    }

    /// Writes the table and the report of every result in the folder, and tells `latest`, the summary of
    /// this run, how many others there are. In `replay`, `{seed}` stands for an episode's seed.
    pub fn write_report(self, latest: &mut Summary, replay: &str) -> Result<()> {
        // A file may have been put there while the episodes ran.
        own_reports(&self.path)?;
        let whole = Summary {
            error: latest.error.clone(),
            ..Summary::new(self.results.into_values().collect())
        };
        latest.others = whole.episodes.saturating_sub(latest.episodes);
        report::write_report(&self.path, &self.setup, &whole, &self.controller, replay)
    }
}

/// The table and the report that are in `folder`. Anything else under their names is refused.
fn own_reports(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for (name, start) in report::FILES {
        let path = folder.join(name);
        if !path.exists() {
            continue;
        }
        if !starts_with(&path, start)? {
            refuse!(
                "{}: this file is not as a campaign writes it, and would be overwritten; move it, or use another folder",
                path.display()
            );
        }
        found.push(path);
    }
    Ok(found)
}

fn starts_with(path: &Path, start: &str) -> Result<bool> {
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(Error::file(path))?;
    file.take(start.len() as u64)
        .read_to_end(&mut bytes)
        .map_err(Error::file(path))?;
    Ok(bytes == start.as_bytes())
}

/// Renames `results.csv` to `results.earlier-1.csv`, and so on, and says why. The files get one number.
fn set_aside(files: &[PathBuf], why: &str) -> Result<()> {
    let renamed = |file: &Path, copy: u32| {
        file.with_extension(format!("earlier-{copy}"))
            .with_added_extension(file.extension().unwrap_or_default())
    };
    let is_free = |&copy: &u32| files.iter().all(|file| !renamed(file, copy).exists());
    let copy = (1..).find(is_free).unwrap_or_default();
    for file in files {
        let aside = renamed(file, copy);
        std::fs::rename(file, &aside).map_err(Error::file(file))?;
        eprintln!(
            "note: {} {why}, and is kept as {}",
            file.display(),
            aside.display()
        );
    }
    Ok(())
}
