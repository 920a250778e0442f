//! How the ground is to be streamed.

use crate::moon::stage::Viewpoint;
use bevy::prelude::*;

#[derive(Resource)]
pub struct Streaming {
    /// With none, no ground is streamed.
    pub workers: usize,
    /// Keeps the detail chosen for this viewpoint, to be inspected from elsewhere.
    pub frozen: Option<Viewpoint>,
    /// For still pictures: nothing out of view is fetched, and nothing is budgeted or faded in.
    pub still: bool,
}

impl Default for Streaming {
    fn default() -> Self {
        Self {
            workers: std::thread::available_parallelism()
                .map_or(1, |cores| (cores.get() - 1).clamp(2, 12)),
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
