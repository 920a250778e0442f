//! Lets any number of cameras draw one Moon in f32, wherever each of them is.
//!
//! Bevy has one space of f32 transforms, which cannot hold two distant places exactly. So each
//! camera has a render layer of its own, from its [`slot`], and an [`origin`] near it. The ground is
//! spawned once for each camera, on that layer and about that origin. Cameras that are close
//! together share an origin, so that [`placing`] can show them the same objects.

mod lens;
mod origin;
mod placing;
mod slot;
mod viewpoint;

pub use origin::Origin;
pub use placing::Placed;
pub use slot::{SLOTS, Scenery, Slot, strip};
pub use viewpoint::Viewpoint;

use super::ground::Ground;
use super::schedule::{self, MoonUpdate, Phase, require};
use bevy::prelude::*;

/// Makes a camera show the Moon from its [`Viewpoint`].
///
/// Up to 256 cameras can have it at once, anywhere on or above the Moon. They may be spawned and
/// despawned at any time, and may draw to windows, viewports or images.
///
/// The plugins write the camera's `Transform`, its perspective but for the near plane, its `Msaa`,
/// `Tonemapping` and `MipBias`, and its render layers from 32 up.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Camera3d, Viewpoint, Origin)]
pub struct MoonCamera;

pub fn plugin(app: &mut App) {
    require(app, schedule::plugin);
    let cameras = (
        slot::vacate::<MoonCamera>,
        slot::assign::<MoonCamera>,
        lens::fit,
        origin::follow_cameras,
        lens::aim,
    );
    let placing = (placing::place_scenery, placing::place_objects);
    app.init_resource::<Ground>()
        .add_observer(slot::despawn_scenery)
        .add_systems(MoonUpdate, cameras.chain().in_set(Phase::Cameras))
        .add_systems(MoonUpdate, placing.in_set(Phase::Place));
}
