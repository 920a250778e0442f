//! Turns Moon-fixed positions into transforms.
//!
//! Scenery is measured from the origin of its own camera. Any other object is measured from that of
//! the nearest camera, and is put on the layers of all the cameras that share that origin.

use super::origin::Origin;
use super::slot::{Scenery, Slot, is_apps_layer};
use super::viewpoint::Viewpoint;
use bevy::camera::visibility::RenderLayers;
use bevy::math::DVec3;
use bevy::prelude::*;

/// The layer that Bevy puts everything on unless told otherwise.
const DEFAULT_LAYER: usize = 0;

/// The Moon-fixed position of an entity with no parent, from which its `Transform`'s translation is
/// written. Its rotation is the app's to set, in Moon-fixed axes.
///
/// The entity and its descendants are seen by the nearest camera and by those that share that
/// camera's [`Origin`], which are the ones within 1 km of it near the ground, and up to 8 km higher
/// up. To that end they are moved from render layer 0 to those cameras' layers.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[require(Transform)]
pub struct Placed(pub DVec3);

pub fn place_scenery(
    cameras: Query<(Entity, Ref<Origin>)>,
    mut scenery: Query<(&Scenery, Ref<Placed>, &mut Transform)>,
) {
    for (camera, origin) in &cameras {
        for (scenery, place, mut transform) in &mut scenery {
            if scenery.camera() == camera && (origin.is_changed() || place.is_changed()) {
                transform.translation = origin.to_world(place.0);
            }
        }
    }
}

/// A camera, and the layers of all that share its origin.
struct Onlooker {
    eye: DVec3,
    origin: Origin,
    layers: RenderLayers,
}

pub fn place_objects(
    mut commands: Commands,
    cameras: Query<(&Viewpoint, &Origin, &Slot)>,
    mut objects: Query<(Entity, &Placed, &mut Transform), Without<Scenery>>,
    children: Query<&Children>,
    layers: Query<Option<&RenderLayers>, Without<Camera>>,
) {
    let onlookers = onlookers(&cameras);
    for (object, place, mut transform) in &mut objects {
        let distance = |onlooker: &Onlooker| onlooker.eye.distance_squared(place.0);
        let nearer = |a: &&Onlooker, b: &&Onlooker| distance(a).total_cmp(&distance(b));
        let Some(nearest) = onlookers.iter().min_by(nearer) else {
            return;
        };
        let translation = nearest.origin.to_world(place.0);
        if transform.translation != translation {
            transform.translation = translation;
        }
        for part in std::iter::once(object).chain(children.iter_descendants(object)) {
            if let Ok(present) = layers.get(part)
                && let Some(wanted) = moved_to(&nearest.layers, present.unwrap_or_default())
            {
                let mut part = commands.entity(part);
                part.insert(wanted);
                // Bevy's shadow passes learn of a mesh's layers only when the mesh changes.
                part.entry::<Mesh3d>()
                    .and_modify(|mut mesh| mesh.set_changed());
            }
        }
    }
}

fn onlookers(cameras: &Query<(&Viewpoint, &Origin, &Slot)>) -> Vec<Onlooker> {
    let mut onlookers = Vec::new();
    for (viewpoint, &origin, _) in cameras {
        let sharers = cameras.iter().filter(|(_, other, _)| **other == origin);
        onlookers.push(Onlooker {
            eye: viewpoint.position,
            origin,
            layers: sharers.map(|(_, _, slot)| slot.layer()).collect(),
        });
    }
    onlookers
}

/// The layers that an entity should change to, if any. Those that the app chose are kept, and an
/// entity that is on those alone is left there.
fn moved_to(cameras: &RenderLayers, present: &RenderLayers) -> Option<RenderLayers> {
    let is_chosen = |layer: &usize| *layer != DEFAULT_LAYER && is_apps_layer(*layer);
    if present == cameras || present.iter().all(|layer| is_chosen(&layer)) {
        return None;
    }
    let chosen = present.iter().filter(is_chosen);
    let wanted: RenderLayers = chosen.chain(cameras.iter()).collect();
    (wanted != *present).then_some(wanted)
}
