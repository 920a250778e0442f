//! Streams the ground as a quadtree of tiles, finer towards each camera.
//!
//! A coordinator thread owns the tree and keeps rayon workers busy, so detail arrives at their pace
//! and not the frame rate's. The main thread only says where the cameras are and picks up the latest
//! selections, which it shows once every tile of them has been uploaded. All cameras share the one
//! tree, so a tile that several want is built and uploaded once.
//!
//! Each frame, an [`order`] goes through the [`streamer`] to the [`coordinator`]. That asks the
//! [`tree`] which tiles are wanted and has them [`built`]. Back on the main thread, [`draw`] passes
//! the new ones to [`upload`], shows them with their [`rocks`], and tells each camera's [`detail`].

mod allowance;
mod built;
mod coordinator;
mod counters;
mod detail;
mod draw;
mod drawn;
mod fade;
mod order;
mod rock_meshes;
mod rocks;
mod streamer;
mod sun_steps;
mod tree;
mod upload;

#[cfg(test)]
mod tests;

pub use counters::Counters;
pub use detail::{Detail, FrozenDetail};

use super::cameras::{MoonCamera, Slot, Viewpoint, strip};
use super::failure::MoonFailure;
use super::ground::Ground;
use super::quality::Quality;
use super::schedule::{MoonUpdate, Phase, require};
use super::settings::Streaming;
use super::shading;
use super::sun::Sun;
use bevy::prelude::*;
use drawn::Drawn;
use order::{Order, View};
use streamer::Streamer;
use sun_steps::SunSteps;

/// Gives each [`MoonCamera`] the tiles and rocks that it needs, and a [`Detail`] that says how far
/// that has got. It brings [`MoonShadingPlugin`](crate::moon::MoonShadingPlugin)'s work along.
#[derive(Clone, Copy, Debug, Default)]
pub struct MoonStreamingPlugin;

impl Plugin for MoonStreamingPlugin {
    fn build(&self, app: &mut App) {
        require(app, shading::plugin);
        let update = (
            send_order,
            draw::show,
            draw::follow_reach,
            detail::assess,
            rocks::refine,
        );
        app.init_resource::<upload::Uploads>()
            .init_resource::<rocks::RockAssets>()
            .add_observer(add_detail)
            .add_observer(strip::<(Drawn, Detail)>)
            .add_systems(MoonUpdate, equip.in_set(Phase::Equip))
            .add_systems(MoonUpdate, update.chain().in_set(Phase::Choose));
    }
}

/// A camera can be asked about its detail from the moment that it is spawned.
fn add_detail(added: On<Add, MoonCamera>, mut commands: Commands) {
    let mut camera = commands.entity(added.entity);
    camera.try_insert_if_new(Detail::default());
}

fn equip(
    mut commands: Commands,
    cameras: Query<Entity, Added<Slot>>,
    streamer: Option<Res<Streamer>>,
    streaming: Res<Streaming>,
) {
    for camera in &cameras {
        commands.entity(camera).insert(Drawn::default());
    }
    if streamer.is_none() && !cameras.is_empty() && streaming.workers > 0 {
        commands.insert_resource(Streamer::start(streaming.workers));
    }
}

fn send_order(
    mut streamer: If<ResMut<Streamer>>,
    cameras: Query<(Entity, &Viewpoint, Option<&FrozenDetail>), With<Drawn>>,
    streaming: Res<Streaming>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    quality: Res<Quality>,
    time: Res<Time<Real>>,
    mut sun_steps: Local<SunSteps>,
    mut failures: MessageWriter<MoonFailure>,
) {
    if let Some(error) = streamer.failure() {
        failures.write(MoonFailure::logged(&error));
    }
    let views = cameras.iter().map(|(camera, viewpoint, frozen)| View {
        camera,
        viewpoint: frozen.map_or(*viewpoint, |frozen| frozen.0),
    });
    if streaming.still {
        // Each still picture wants its own sun exactly, whatever came before.
        *sun_steps = SunSteps::default();
    }
    sun_steps.follow(sun.0, time.elapsed());
    streamer.order(Order {
        moon: ground.moon().clone(),
        sun: sun_steps.stepped,
        sun_is_moving: sun_steps.is_moving,
        quality: *quality,
        views: views.collect(),
        cameras_may_move: !streaming.still,
    });
}
