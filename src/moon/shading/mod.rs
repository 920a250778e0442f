//! Materials, the light and the camera that draws them. The shaders are in shaders/.
//!
//! The shaders do their own lighting. Each frame, [`scene`] writes the sun, the [`exposure`] and the
//! vehicle's lamp to one buffer that all [`materials`] read. Bevy's light serves only to cast the
//! [`shadows`] of rocks and vehicles.

mod camera;
mod exposure;
mod hazard;
mod look;
mod materials;
mod scene;
mod shadows;
mod sky;
mod vehicle_light;

pub use hazard::{HazardMap, Survey};
pub use look::{Look, View};
pub use materials::{
    Effect, ObjectMaterial, SharedData, TerrainMaterial, TileUniform, half_float_image,
};
pub use vehicle_light::VehicleLight;

use super::quality::Quality;
use super::stage::{Step, place};
use bevy::light::DirectionalLightShadowMap;
use bevy::prelude::*;
use materials::SkyMaterial;

pub fn plugin(app: &mut App) {
    app.add_plugins(materials::plugin);
    let shared = SharedData::new(app.world_mut(), scene::BYTES, hazard::BYTES);
    app.insert_resource(shared)
        .insert_resource(ClearColor(Color::BLACK))
        .init_resource::<Look>()
        .init_resource::<VehicleLight>()
        .init_resource::<HazardMap>()
        .add_systems(PreStartup, spawn)
        .add_systems(
            Update,
            (
                apply_quality.run_if(resource_changed::<Quality>),
                camera::aim,
                shadows::aim_sun,
                hazard::update,
            )
                .chain()
                .in_set(Step::Dress),
        )
        .add_systems(
            Update,
            (scene::write, hazard::write)
                .after(place)
                .in_set(Step::Place),
        );
}

fn spawn(
    mut commands: Commands,
    shared: Res<SharedData>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut skies: ResMut<Assets<SkyMaterial>>,
) {
    commands.spawn(camera::bundle());
    commands.spawn(shadows::sun());
    commands.spawn(sky::bundle(&shared, &mut meshes, &mut skies));
}

fn apply_quality(
    mut commands: Commands,
    quality: Res<Quality>,
    camera: Single<Entity, With<Camera3d>>,
) {
    commands
        .entity(*camera)
        .insert((quality.msaa(), quality.shadow_filter()));
    commands.insert_resource(DirectionalLightShadowMap {
        size: quality.shadow_map_size(),
    });
}
