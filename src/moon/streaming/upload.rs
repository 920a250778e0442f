//! Makes a built tile into a mesh, a material and a hidden entity.

use super::order::Order;
use super::rocks::RockAssets;
use super::tree::Built;
use crate::moon::shading::{SharedData, TerrainMaterial, TileUniform, half_float_image};
use crate::moon::stage::Placed;
use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::math::DQuat;
use bevy::mesh::{Indices, MeshTag, PrimitiveTopology};
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use lowgate_terrain::tiles::{self, BORDER, TileId};
use lowgate_terrain::{Moon, cube};
use std::sync::{Arc, PoisonError};

const FADE_SECONDS: f32 = 0.35;
/// From this level down, grain is clods rather than craters.
const CLOD_LEVEL: u8 = 19;

#[derive(Component)]
pub struct TileEntity;

#[derive(SystemParam)]
pub struct Uploader<'w, 's> {
    pub commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<TerrainMaterial>>,
    shared: Res<'w, SharedData>,
    pub rocks: Res<'w, RockAssets>,
    /// The grain textures, and the Moon that they are of.
    grain: Local<'s, Option<(Arc<Moon>, [Handle<Image>; 2])>>,
}

impl Uploader<'_, '_> {
    /// Gives the entity and its texture, unless it has been uploaded before.
    pub fn upload(
        &mut self,
        built: &Built,
        order: &Order,
        parent_surface: Option<&Handle<Image>>,
    ) -> Option<(Entity, Handle<Image>)> {
        let texture = built
            .texture
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()?;
        let (id, shape) = (built.tile.id, &built.tile.mesh);
        let kept = self
            .grain
            .take()
            .filter(|(moon, _)| Arc::ptr_eq(moon, &order.moon));
        let make_grain = || {
            (
                order.moon.clone(),
                [0, 1].map(|kind| {
                    self.images
                        .add(half_float_image(&order.moon.grain()[kind], true))
                }),
            )
        };
        let grains = &self.grain.insert(kept.unwrap_or_else(make_grain)).1;
        let grain = |id: TileId| {
            let mut random = Random::new(
                u64::from(id.place[0]) << 32 | u64::from(id.place[1]),
                "grain",
            )
            .fork(id.level.into());
            (
                grains[usize::from(id.level >= CLOD_LEVEL)].clone(),
                Vec2::new(random.unit() as f32, random.unit() as f32),
            )
        };
        let ((own_grain, own_offset), (parent_grain, parent_offset)) =
            (grain(id), grain(id.parent().unwrap_or(id)));
        let surface = self.images.add(half_float_image(&texture, false));
        let (resolution, range) = (
            order.quality.resolution(),
            id.parent()
                .map_or(1e30, |parent| order.quality.split_distance(parent.level)),
        );
        let tile = TileUniform {
            face_axis: cube::FACES[usize::from(id.face)][0].as_vec3(),
            range: range as f32,
            quarter: Vec2::from(id.quarter().map(|half| half as f32)),
            texels: resolution.texels as f32,
            cells: resolution.cells as f32,
            grain_offsets: (own_offset, parent_offset).into(),
            level: id.level.into(),
            border: BORDER as f32,
            fade_seconds: FADE_SECONDS,
            // A split neighbour reaches a diagonal past the split distance; morphing starts beyond it.
            morph_start: ((order.quality.split_distance(id.level) + 1.36 * id.size()) / range)
                as f32,
        };
        let material = TerrainMaterial {
            scene: self.shared.scene.clone(),
            hazard: self.shared.hazard.clone(),
            tile,
            surface: surface.clone(),
            parent_surface: parent_surface.unwrap_or(&surface).clone(),
            own_grain,
            parent_grain,
        };
        // The bounds hold both ends of the morph and the skirt, so the shader never moves a vertex out of them.
        let bounds = Aabb::from_min_max(shape.bounds[0] - tiles::Mesh::skirt(id), shape.bounds[1]);
        let entity = self.commands.spawn((
            Mesh3d(self.meshes.add(mesh(shape, resolution.cells))),
            MeshMaterial3d(self.materials.add(material)),
            (
                Placed(shape.centre),
                Transform::from_rotation(DQuat::from_mat3(&shape.axes).as_quat()),
            ),
            (
                TileEntity,
                bounds,
                NoAutoAabb,
                NotShadowCaster,
                Visibility::Hidden,
                MeshTag(0),
            ),
        ));
        Some((entity.id(), surface))
    }
}

fn mesh(shape: &tiles::Mesh, cells: usize) -> Mesh {
    let column = |value: fn(&tiles::Vertex) -> [f32; 3]| {
        shape.vertices.iter().map(value).collect::<Vec<_>>()
    };
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_POSITION,
        column(|vertex| vertex.position.into()),
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_UV_0,
        shape
            .vertices
            .iter()
            .map(|vertex| vertex.uv)
            .collect::<Vec<_>>(),
    )
    .with_inserted_attribute(
        TerrainMaterial::COARSE,
        column(|vertex| vertex.coarse.into()),
    )
    .with_inserted_attribute(
        TerrainMaterial::GROUND,
        column(|vertex| [vertex.heights[0], vertex.heights[1], vertex.mare]),
    )
    .with_inserted_indices(Indices::U16(tiles::triangles(cells)))
}
