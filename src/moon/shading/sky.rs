//! The sky is one triangle that covers the screen, painted by shaders/sky.wgsl.

use super::materials::{SharedData, SkyMaterial};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

/// In clip space, where the screen runs from −1 to 1.
const CORNERS: [[f32; 3]; 3] = [[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];

pub fn bundle(
    shared: &SharedData,
    meshes: &mut Assets<Mesh>,
    skies: &mut Assets<SkyMaterial>,
) -> impl Bundle + use<> {
    let triangle = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, CORNERS.to_vec());
    let material = SkyMaterial {
        scene: shared.scene.clone(),
    };
    (
        Mesh3d(meshes.add(triangle)),
        MeshMaterial3d(skies.add(material)),
        NoFrustumCulling,
        NotShadowCaster,
    )
}
