//! What the see-through things have in common.

use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::mesh::{MeshTag, PrimitiveTopology};
use bevy::prelude::*;
use lowgate::moon::{MoonMaterials, Placed};

/// The corners of a square's two triangles.
pub const SQUARE: [Vec2; 6] = [
    Vec2::NEG_ONE,
    Vec2::new(1.0, -1.0),
    Vec2::ONE,
    Vec2::NEG_ONE,
    Vec2::ONE,
    Vec2::new(-1.0, 1.0),
];

/// The vertices of a mesh for the translucent material. Each `Effect` says what it reads in them.
#[derive(Default)]
pub struct Vertices {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
}

impl Vertices {
    pub fn add(&mut self, position: Vec3, normal: Vec3, uv: Vec2) {
        self.positions.push(position);
        self.normals.push(normal);
        self.uvs.push(uv);
    }

    /// Each three vertices are a triangle, unless the mesh is given indices.
    pub fn into_mesh(self) -> Mesh {
        Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
    }
}

/// An entity that is drawn with the translucent material, once something shows it.
pub fn hidden_effect(mesh: Handle<Mesh>, shared: &MoonMaterials) -> impl Bundle {
    (
        Mesh3d(mesh),
        MeshMaterial3d(shared.effect.clone()),
        MeshTag(0),
        Placed::default(),
        NotShadowCaster,
        Visibility::Hidden,
    )
}
