//! Streams the quadtree.
//!
//! A coordinator thread owns the tree and keeps rayon workers busy, so detail arrives at their pace
//! and not the frame rate's. The main thread only says where it is looking and picks up the latest
//! selection, which it shows once every tile of it has been uploaded.

mod coordinator;
mod draw;
mod rock_meshes;
mod rocks;
mod tree;
mod upload;

#[cfg(test)]
mod tests;

pub use draw::Drawn;
pub use rocks::{DrawnRock, rock_load};
pub use upload::TileEntity;

use crate::jobs::Failures;
use crate::quality::Quality;
use crate::stage::{Stage, Step, Viewpoint};
use bevy::prelude::*;
use coordinator::{Order, Streamer};

pub fn plugin(app: &mut App) {
    let workers = app.world_mut().get_resource_or_init::<Streaming>().workers;
    app.insert_resource(Streamer::start(workers))
        .init_resource::<Drawn>()
        .init_resource::<rocks::RockAssets>()
        .add_systems(
            Update,
            (order, draw::show, rocks::refine)
                .chain()
                .in_set(Step::Dress),
        );
}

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

fn order(
    mut streamer: ResMut<Streamer>,
    streaming: Res<Streaming>,
    stage: Res<Stage>,
    viewpoint: Res<Viewpoint>,
    quality: Res<Quality>,
    mut failures: ResMut<Failures>,
) {
    streamer.watch(&mut failures);
    if streaming.workers == 0 {
        return;
    }
    let viewpoint = streaming.frozen.unwrap_or(*viewpoint);
    streamer.order(Order {
        moon: stage.moon().clone(),
        sun: stage.sun,
        quality: *quality,
        viewpoint,
        look_around: !streaming.still,
    });
}
