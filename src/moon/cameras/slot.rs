//! Numbers the cameras. A camera's number gives it a render layer and a place in the shaders' data.
//!
//! A camera is served for as long as it has a [`Slot`]. The plugins equip it when that is added, and
//! clear up when it is removed.

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;

/// How many cameras are served at once. Any more wait for a slot to fall free.
pub const SLOTS: usize = 256;
/// Render layers below this are the app's.
const FIRST_LAYER: usize = 32;

#[derive(Component, Clone, Copy)]
pub struct Slot(usize);

/// Marks the tiles, rocks, sky and sunlight that the plugins have spawned for one camera.
#[derive(Component, Clone, Copy, Debug)]
pub struct Scenery {
    camera: Entity,
}

impl Scenery {
    /// The only camera that sees this entity.
    pub fn camera(&self) -> Entity {
        self.camera
    }
}

impl Slot {
    pub fn index(self) -> usize {
        self.0
    }

    pub fn layer(self) -> usize {
        FIRST_LAYER + self.0
    }

    /// Shows an entity to this slot's camera alone, and has it go when that does.
    pub fn scenery(self, camera: Entity) -> (Scenery, RenderLayers) {
        (Scenery { camera }, RenderLayers::none().with(self.layer()))
    }
}

pub fn is_apps_layer(layer: usize) -> bool {
    layer < FIRST_LAYER
}

fn apps_layers(layers: Option<&RenderLayers>) -> RenderLayers {
    let layers = layers.unwrap_or_default().iter();
    layers.filter(|&layer| is_apps_layer(layer)).collect()
}

/// Gives a slot to each camera that has the `Marker`, and keeps its layer among the camera's.
pub fn assign<Marker: Component>(
    mut commands: Commands,
    cameras: Query<(Entity, Option<&Slot>, Option<&RenderLayers>), With<Marker>>,
    taken: Query<&Slot>,
) {
    let is_free = |index: &usize| taken.iter().all(|slot| slot.0 != *index);
    let mut free = (0..SLOTS).filter(is_free).map(Slot);
    for (camera, held, layers) in &cameras {
        let Some(slot) = held.copied().or_else(|| free.next()) else {
            warn_once!("only {SLOTS} cameras can show the Moon at once");
            continue;
        };
        if held.is_none() {
            commands.entity(camera).insert(slot);
        }
        let wanted = apps_layers(layers).with(slot.layer());
        if layers != Some(&wanted) {
            commands.entity(camera).insert(wanted);
        }
    }
}

/// Takes the slot from each camera that has lost its `Marker`.
pub fn vacate<Marker: Component>(
    mut commands: Commands,
    cameras: Query<(Entity, Option<&RenderLayers>), (With<Slot>, Without<Marker>)>,
) {
    for (camera, layers) in &cameras {
        let mut camera = commands.entity(camera);
        camera.remove::<Slot>().insert(apps_layers(layers));
    }
}

pub fn despawn_scenery(
    vacated: On<Remove, Slot>,
    mut commands: Commands,
    scenery: Query<(Entity, &Scenery)>,
) {
    for (entity, scenery) in &scenery {
        if scenery.camera == vacated.entity {
            commands.entity(entity).try_despawn();
        }
    }
}

/// An observer that takes a plugin's `Equipment` off a camera that is no longer served.
pub fn strip<Equipment: Bundle>(vacated: On<Remove, Slot>, mut commands: Commands) {
    commands.entity(vacated.entity).try_remove::<Equipment>();
}
