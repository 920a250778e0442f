//! Bevy's camera, which copies the [`Viewpoint`] in each frame.

use crate::moon::stage::{Placed, Viewpoint};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;

/// Nothing nearer is drawn, in metres.
pub const NEAR: f32 = 0.1;
/// Nothing further is drawn, in metres.
const FAR: f32 = 1e9;

pub fn bundle() -> impl Bundle {
    (
        Camera3d::default(),
        Placed::default(),
        // The shaders do their own exposure and tone curve, which saves a full-screen pass.
        Tonemapping::None,
        DebandDither::Disabled,
        ClusterConfig::Single,
    )
}

pub fn aim(
    viewpoint: Res<Viewpoint>,
    camera: Single<(&mut Placed, &mut Transform, &mut Projection), With<Camera3d>>,
) {
    let (mut place, mut transform, mut projection) = camera.into_inner();
    place.0 = viewpoint.position;
    transform.rotation = viewpoint.rotation.as_quat();
    *projection = Projection::Perspective(PerspectiveProjection {
        fov: viewpoint.field_of_view as f32,
        aspect_ratio: viewpoint.aspect as f32,
        near: NEAR,
        far: FAR,
        ..default()
    });
}
