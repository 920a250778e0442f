//! Materials, the light and the camera that draws them. The shaders are in shaders/.

mod exposure;
mod hazard;
mod materials;
mod scene;

pub use hazard::{HazardMap, Survey};
pub use materials::{
    Effect, ObjectMaterial, SharedData, TerrainMaterial, TileUniform, half_float_image,
};
pub use scene::{Look, VehicleLight, View};

use super::quality::Quality;
use super::stage::{Placed, Stage, Step, Viewpoint, place};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::light::{
    CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap, NotShadowCaster,
    ShadowFilteringMethod,
};
use bevy::mesh::PrimitiveTopology;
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
                aim_camera,
                aim_sun,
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
    // The shaders do their own exposure and tone curve, which saves a full-screen pass.
    commands.spawn((
        Camera3d::default(),
        Placed::default(),
        Tonemapping::None,
        DebandDither::Disabled,
        ClusterConfig::Single,
    ));
    commands.spawn(DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.0,
        shadow_normal_bias: 1.6,
        ..default()
    });
    let screen = vec![[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0_f32]];
    let screen = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, screen);
    commands.spawn((
        Mesh3d(meshes.add(screen)),
        MeshMaterial3d(skies.add(SkyMaterial {
            scene: shared.scene.clone(),
        })),
        NoFrustumCulling,
        NotShadowCaster,
    ));
}

fn apply_quality(
    mut commands: Commands,
    quality: Res<Quality>,
    camera: Single<Entity, With<Camera3d>>,
) {
    let filter = if *quality == Quality::Low {
        ShadowFilteringMethod::Hardware2x2
    } else {
        ShadowFilteringMethod::Gaussian
    };
    commands.entity(*camera).insert((quality.msaa(), filter));
    commands.insert_resource(DirectionalLightShadowMap {
        size: quality.shadow_maps().1,
    });
}

fn aim_camera(
    viewpoint: Res<Viewpoint>,
    camera: Single<(&mut Placed, &mut Transform, &mut Projection), With<Camera3d>>,
) {
    let (mut place, mut transform, mut projection) = camera.into_inner();
    (place.0, transform.rotation) = (viewpoint.position, viewpoint.rotation.as_quat());
    *projection = Projection::Perspective(PerspectiveProjection {
        fov: viewpoint.field_of_view as f32,
        aspect_ratio: viewpoint.aspect as f32,
        near: 0.1,
        far: 1e9,
        ..default()
    });
}

/// The shadow maps hold only rocks and vehicles, and start at the nearest of them.
fn aim_sun(
    mut stage: ResMut<Stage>,
    viewpoint: Res<Viewpoint>,
    vehicle: Res<VehicleLight>,
    quality: Res<Quality>,
    sun: Single<(&mut Transform, &mut CascadeShadowConfig), With<DirectionalLight>>,
) {
    let (mut transform, mut cascades) = sun.into_inner();
    transform.look_to(-stage.sun.as_vec3(), Vec3::Z);
    let height = stage.ground.clearance(viewpoint.position);
    let nearest = vehicle.position.map_or(2.6 * height, |position| {
        (position.distance(viewpoint.position) + 7.0).min(2.6 * height + 30.0)
    });
    // Steps of a fifth keep the maps' texels from crawling as the camera moves.
    let stepped = |metres: f64| 1.2_f64.powf(metres.log(1.2).ceil()) as f32;
    let first = stepped(nearest.clamp(3.0, 1000.0));
    let farthest = stepped((9.0 * height).clamp(110.0, 2500.0)).max(7.0 * first);
    *cascades = CascadeShadowConfigBuilder {
        num_cascades: quality.shadow_maps().0,
        minimum_distance: 0.1,
        first_cascade_far_bound: first,
        maximum_distance: farthest,
        overlap_proportion: 0.12,
    }
    .build();
}
