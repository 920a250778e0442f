//! The sky is one triangle that covers the screen, painted by shaders/sky.wgsl.

use super::materials::{MoonMaterials, SkyMaterial};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

/// In clip space, where the screen runs from −1 to 1.
const CORNERS: [[f32; 3]; 3] = [[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];

#[derive(Resource)]
pub struct Sky {
    mesh: Handle<Mesh>,
    material: Handle<SkyMaterial>,
}

impl FromWorld for Sky {
    fn from_world(world: &mut World) -> Self {
        let triangle = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::default(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, CORNERS.to_vec());
        let scene = world.resource::<MoonMaterials>().scene.clone();
        Self {
            mesh: world.add_asset(triangle),
            material: world.add_asset(SkyMaterial { scene }),
        }
    }
}

impl Sky {
    pub fn bundle(&self) -> impl Bundle + use<> {
        (
            Mesh3d(self.mesh.clone()),
            MeshMaterial3d(self.material.clone()),
            NoFrustumCulling,
            NotShadowCaster,
        )
    }
}
