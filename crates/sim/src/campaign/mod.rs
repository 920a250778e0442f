//! Many episodes on every core.

mod charts;
mod folder;
mod identity;
mod journal;
mod plot;
mod report;
mod summary;

pub use folder::CampaignFolder;
pub use summary::Summary;

use crate::{Controller, EpisodeResult, Error, Result, Setup, Simulation};
use lowgate_terrain::refuse;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

const MAX_EPISODES: u64 = 1_000_000;

/// A run of consecutive seeds. Start from [`Campaign::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// The first episode's seed.
    pub first_seed: u64,
    /// How many episodes.
    pub episodes: u64,
    /// Where to keep results as they come, so that the campaign can resume, and to write
    /// `results.csv` and `report.html`. Those two cover every episode that the folder holds.
    pub folder: Option<PathBuf>,
    /// Names the controller, so that one campaign is not resumed with another's.
    pub controller: String,
    /// The shell command that replays an episode, with `{seed}` standing for its seed.
    pub replay: String,
}

impl Campaign {
    /// `episodes` episodes from seed 1, with nothing written.
    pub fn new(episodes: u64) -> Self {
        Self {
            first_seed: 1,
            episodes,
            folder: None,
            controller: String::new(),
            replay: String::new(),
        }
    }

    /// Runs on the current rayon pool, with a controller from `controller` for each seed. `progress`
    /// is told how many are done. A controller's error stops the campaign and is in the summary,
    /// beside the results so far.
    pub fn run(
        &self,
        setup: &Setup,
        controller: impl Fn(u64) -> Result<Box<dyn Controller>> + Sync,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Summary> {
        self.run_with(
            setup,
            |simulation| simulation.run(&mut *controller(simulation.seed())?),
            progress,
        )
    }

    /// [`Self::run`], with `fly` taking each fresh simulation to its verdict.
    pub fn run_with(
        &self,
        setup: &Setup,
        fly: impl Fn(&mut Simulation) -> Result<EpisodeResult> + Sync,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Summary> {
        let seeds = self.seeds()?;
        let folder = self
            .folder
            .as_ref()
            .map(|path| CampaignFolder::open(path, setup, &self.controller))
            .transpose()?;
        let ledger = Ledger::new(seeds, folder);
        let reused = ledger.done.len();
        progress(reused);

        let ledger = Mutex::new(ledger);
        let lock = || ledger.lock().unwrap_or_else(PoisonError::into_inner);
        let next_seed = || lock().next_seed();
        (0..rayon::current_num_threads())
            .into_par_iter()
            .for_each(|_| {
                // Each thread keeps one simulation, and with it the ground that it has cached.
                let mut simulation: Option<Simulation> = None;
                while let Some(seed) = next_seed() {
                    if let Some(used) = &mut simulation {
                        used.reset(seed);
                    }
                    let flown = fly(simulation.get_or_insert_with(|| Simulation::new(setup, seed)));
                    let mut ledger = lock();
                    ledger.enter(seed, flown);
                    progress(ledger.done.len());
                }
            });

        let Ledger {
            done,
            folder,
            failure,
            ..
        } = ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut summary = Summary {
            reused,
            error_kind: failure.as_ref().map(|(_, error)| error.kind()),
            error: failure.map(|(seed, error)| format!("episode {seed}: {error}")),
            ..Summary::new(done.into_values().collect())
        };
        if let Some(folder) = folder {
            folder.write_report(&mut summary, &self.replay)?;
        }
        Ok(summary)
    }

    fn seeds(&self) -> Result<Range<u64>> {
        match self.first_seed.checked_add(self.episodes) {
            Some(end) if (1..=MAX_EPISODES).contains(&self.episodes) => Ok(self.first_seed..end),
            _ => {
                refuse!(
                    "{} episodes from seed {} is out of range; use 1 to {MAX_EPISODES}",
                    self.episodes,
                    self.first_seed
                )
            }
        }
    }
}

/// What the threads of a campaign share: the seeds still to be flown, and the results so far.
struct Ledger {
    waiting: Range<u64>,
    done: BTreeMap<u64, EpisodeResult>,
    folder: Option<CampaignFolder>,
    /// The first error, which stops the campaign, with its episode's seed.
    failure: Option<(u64, Error)>,
}

impl Ledger {
    fn new(seeds: Range<u64>, folder: Option<CampaignFolder>) -> Self {
        let stored = folder
            .iter()
            .flat_map(|folder| folder.results().range(seeds.clone()));
        let done = stored
            .map(|(&seed, result)| (seed, result.clone()))
            .collect();
        Self {
            waiting: seeds,
            done,
            folder,
            failure: None,
        }
    }

    fn next_seed(&mut self) -> Option<u64> {
        if self.failure.is_some() {
            return None;
        }
        self.waiting.find(|seed| !self.done.contains_key(seed))
    }

    fn enter(&mut self, seed: u64, flown: Result<EpisodeResult>) {
        if let Err(error) = flown.and_then(|result| self.keep(seed, result)) {
            self.failure.get_or_insert((seed, error));
        }
    }

    fn keep(&mut self, seed: u64, result: EpisodeResult) -> Result<()> {
        if let Some(folder) = &mut self.folder {
            folder.keep(result.clone())?;
        }
        self.done.insert(seed, result);
        Ok(())
    }
}
