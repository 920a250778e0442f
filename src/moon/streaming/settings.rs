//! How the ground is to be streamed.

use crate::moon::stage::Viewpoint;
use bevy::prelude::*;

const FEWEST_WORKERS: usize = 2;
const MOST_WORKERS: usize = 12;

#[derive(Resource)]
pub struct Streaming {
    /// Threads that build tiles. With none, no ground is streamed.
    pub workers: usize,
    /// Keeps the detail chosen for this viewpoint, to be inspected from elsewhere.
    pub frozen: Option<Viewpoint>,
    /// For still pictures: nothing out of view is fetched, and nothing is budgeted or faded in.
    pub still: bool,
}

impl Default for Streaming {
    fn default() -> Self {
        let workers = match std::thread::available_parallelism() {
            // One core is left for the frames.
            Ok(cores) => (cores.get() - 1).clamp(FEWEST_WORKERS, MOST_WORKERS),
            Err(_) => 1,
        };
        Self {
            workers,
            frozen: None,
            still: false,
        }
    }
}

impl Streaming {
    pub fn for_stills() -> Self {
        Self {
            workers: std::thread::available_parallelism().map_or(1, usize::from),
            frozen: None,
            still: true,
        }
    }
}
