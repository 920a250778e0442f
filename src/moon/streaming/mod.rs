//! Streams the ground as a quadtree of tiles, finer towards the camera.
//!
//! A coordinator thread owns the tree and keeps rayon workers busy, so detail arrives at their pace
//! and not the frame rate's. The main thread only says where it is looking and picks up the latest
//! selection, which it shows once every tile of it has been uploaded.
//!
//! Each frame, an [`order`] goes through the [`streamer`] to the [`coordinator`]. That asks the
//! [`tree`] which tiles are wanted and has them [`built`]. Back on the main thread, [`draw`] passes
//! the new ones to [`upload`] and shows them with their [`rocks`].

mod built;
mod coordinator;
mod counters;
mod draw;
mod order;
mod rock_meshes;
mod rocks;
mod settings;
mod streamer;
mod tree;
mod upload;

#[cfg(test)]
mod tests;

pub use draw::Drawn;
pub use rocks::{DrawnRock, rock_load};
pub use settings::Streaming;
pub use upload::TileEntity;

use super::jobs::Failures;
use super::quality::Quality;
use super::stage::{Stage, Step, Viewpoint};
use bevy::prelude::*;
use order::Order;
use streamer::Streamer;

pub fn plugin(app: &mut App) {
    let workers = app.world_mut().get_resource_or_init::<Streaming>().workers;
    app.insert_resource(Streamer::start(workers))
        .init_resource::<Drawn>()
        .init_resource::<rocks::RockAssets>()
        .add_systems(
            Update,
            (send_order, draw::show, rocks::refine)
                .chain()
                .in_set(Step::Dress),
        );
}

fn send_order(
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
        camera_may_move: !streaming.still,
    });
}
