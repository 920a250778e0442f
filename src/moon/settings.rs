//! How the ground is to be streamed.

use bevy::prelude::*;

const FEWEST_WORKERS: usize = 2;
const MOST_WORKERS: usize = 12;

/// How the ground is streamed. The default suits a game.
#[derive(Resource, Clone, Debug)]
#[non_exhaustive]
pub struct Streaming {
    /// Threads that build tiles, for all cameras together. With none, no ground is streamed. They
    /// are started when the first camera appears, and a later change has no effect.
    pub workers: usize,
    /// Makes pictures repeatable: nothing out of view is fetched, tiles show at once and do not
    /// fade in, the exposure does not lag, and the clock of flames and dust stands still.
    pub still: bool,
}

impl Default for Streaming {
    fn default() -> Self {
        let workers = match std::thread::available_parallelism() {
            // One core is left for the frames.
            Ok(cores) => (cores.get() - 1).clamp(FEWEST_WORKERS, MOST_WORKERS),
            Err(_) => 1,
        };
        Self::with_workers(workers)
    }
}

impl Streaming {
    /// For moving pictures, with this many threads building tiles.
    pub fn with_workers(workers: usize) -> Self {
        Self {
            workers,
            still: false,
        }
    }

    /// For still pictures, with every core building tiles.
    pub fn for_stills() -> Self {
        Self {
            workers: std::thread::available_parallelism().map_or(1, usize::from),
            still: true,
        }
    }
}
