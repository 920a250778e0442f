//! Many episodes on every core.

mod journal;
mod plot;
mod report;

pub use report::write_report;

use crate::{Controller, EpisodeResult, Error, Result, Setup, Simulation};
use journal::Journal;
use lowgate_terrain::refuse;
use rayon::prelude::*;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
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
    /// `results.csv` and `report.html`.
    pub folder: Option<PathBuf>,
    /// Names the controller, so that one campaign is not resumed with another's.
    pub controller: String,
    /// The shell command that replays an episode, with `{seed}` standing for its seed.
    pub replay: String,
}

/// What a campaign found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Episodes finished.
    pub episodes: usize,
    /// Episodes that met the goal.
    pub successes: usize,
    /// Wilson's 95% interval for the success rate.
    pub interval: [f64; 2],
    /// Why the campaign stopped early, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// In order of seed.
    pub results: Vec<EpisodeResult>,
}

impl Summary {
    /// Counts `results`.
    pub fn new(results: Vec<EpisodeResult>) -> Self {
        const Z: f64 = 1.959_964;
        let successes = results.iter().filter(|result| result.outcome.is_success()).count();
        let (n, k) = (results.len() as f64, successes as f64);
        let (middle, half) = (k + 0.5 * Z * Z, Z * (k * (n - k) / n.max(1.0) + 0.25 * Z * Z).sqrt());
        let interval = [middle - half, middle + half].map(|end| (end / (n + Z * Z)).clamp(0.0, 1.0));
        Self { episodes: results.len(), successes, interval, error: None, results }
    }
}

impl Campaign {
    /// `episodes` episodes from seed 1, with nothing written.
    pub fn new(episodes: u64) -> Self {
        Self { first_seed: 1, episodes, folder: None, controller: String::new(), replay: String::new() }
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
        self.run_with(setup, |simulation| simulation.run(&mut *controller(simulation.seed())?), progress)
    }

    /// [`Self::run`], with `fly` taking each fresh simulation to its verdict.
    pub fn run_with(
        &self,
        setup: &Setup,
        fly: impl Fn(&mut Simulation) -> Result<EpisodeResult> + Sync,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Summary> {
        let Some(end) =
            self.first_seed.checked_add(self.episodes).filter(|_| (1..=MAX_EPISODES).contains(&self.episodes))
        else {
            refuse!("{} episodes from seed {} is out of range; use 1 to {MAX_EPISODES}", self.episodes, self.first_seed)
        };
        let (journal, mut done) = match &self.folder {
            Some(folder) => {
                Journal::open(folder, setup, &self.controller).map(|(journal, done)| (Some(journal), done))?
            }
            None => (None, BTreeMap::new()),
        };
        done.retain(|seed, _| (self.first_seed..end).contains(seed));
        progress(done.len());
        let (shared, next) = (Mutex::new((journal, done, None::<Error>)), AtomicU64::new(self.first_seed));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            let mut simulation: Option<Simulation> = None;
            let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&seed| (self.first_seed..end).contains(&seed) && lock().2.is_none());
            for seed in seeds.filter(|seed| !lock().1.contains_key(seed)) {
                simulation.iter_mut().for_each(|used| used.reset(seed));
                let flown = fly(simulation.get_or_insert_with(|| Simulation::new(setup, seed)));
                let (journal, done, failure) = &mut *lock();
                match flown.and_then(|result| {
                    journal.iter_mut().try_for_each(|journal| journal.append(&result)).map(|()| result)
                }) {
                    Ok(result) => drop(done.insert(seed, result)),
                    Err(error) => drop(failure.get_or_insert(Error::Invalid(format!("episode {seed}: {error}")))),
                }
                progress(done.len());
            }
        });
        let (_, done, failure) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        let summary =
            Summary { error: failure.map(|error| error.to_string()), ..Summary::new(done.into_values().collect()) };
        if let Some(folder) = &self.folder {
            write_report(folder, setup, &summary, &self.controller, &self.replay)?;
        }
        Ok(summary)
    }
}
