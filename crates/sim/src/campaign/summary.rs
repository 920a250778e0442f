//! A campaign's results, counted.

use crate::EpisodeResult;
use lowgate_terrain::ErrorKind;
use serde::Serialize;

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
    /// How many of the results were taken from the campaign's folder, and not flown again.
    #[serde(skip_serializing_if = "is_zero")]
    pub reused: usize,
    /// How many results of other seeds the folder holds. Its files list those too.
    #[serde(skip_serializing_if = "is_zero")]
    pub others: usize,
    /// Why the campaign stopped early, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// The kind of that error, if a [`Campaign`](crate::Campaign) met it.
    #[serde(skip)]
    pub error_kind: Option<ErrorKind>,
    /// In order of seed.
    pub results: Vec<EpisodeResult>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Summary {
    /// Counts `results`.
    pub fn new(results: Vec<EpisodeResult>) -> Self {
        let episodes = results.len();
        let successes = results
            .iter()
            .filter(|result| result.outcome.is_success())
            .count();
        let interval = wilson_interval(successes as f64, episodes as f64);
        Self {
            episodes,
            successes,
            interval,
            reused: 0,
            others: 0,
            error: None,
            error_kind: None,
            results,
        }
    }
}

fn wilson_interval(successes: f64, trials: f64) -> [f64; 2] {
    /// Standard deviations either side of the mean that hold 95% of a normal distribution.
    const Z: f64 = 1.959_964;
    let middle = successes + 0.5 * Z * Z;
    let half_width = Z * (successes * (trials - successes) / trials.max(1.0) + 0.25 * Z * Z).sqrt();
    [middle - half_width, middle + half_width].map(|end| (end / (trials + Z * Z)).clamp(0.0, 1.0))
}
