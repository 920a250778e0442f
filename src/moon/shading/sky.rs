//! The sky is one triangle that covers the screen, painted by shaders/sky.wgsl, and then the stars.

use super::materials::{MoonMaterials, SkyMaterial, StarMaterial};
use super::{continents, stars};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

/// In clip space, where the screen runs from −1 to 1.
const CORNERS: [[f32; 3]; 3] = [[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];

#[derive(Resource)]
pub struct Sky {
    backdrop: (Mesh3d, MeshMaterial3d<SkyMaterial>),
    stars: (Mesh3d, MeshMaterial3d<StarMaterial>),
}

impl FromWorld for Sky {
    fn from_world(world: &mut World) -> Self {
        let triangle = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::default(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, CORNERS.to_vec());
        let scene = world.resource::<MoonMaterials>().scene.clone();
        let backdrop = SkyMaterial {
            scene: scene.clone(),
            continents: world.add_asset(continents::image()),
        };
        Self {
            backdrop: (
                Mesh3d(world.add_asset(triangle)),
                MeshMaterial3d(world.add_asset(backdrop)),
            ),
            stars: (
                Mesh3d(world.add_asset(stars::mesh())),
                MeshMaterial3d(world.add_asset(StarMaterial { scene })),
            ),
        }
    }
}

impl Sky {
    pub fn backdrop(&self) -> impl Bundle + use<> {
        (self.backdrop.clone(), NoFrustumCulling, NotShadowCaster)
    }

    pub fn stars(&self) -> impl Bundle + use<> {
        (self.stars.clone(), NoFrustumCulling, NotShadowCaster)
    }
}
