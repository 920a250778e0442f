//! Makes a built tile into a mesh and textures, and a hidden entity for each camera that wants it.
//!
//! Each tile is given its parent's textures and shape as well as its own. The shader blends from the
//! one to the other as the camera nears, so that nothing pops when a tile splits.

use super::built::Built;
use super::fade::FADE_SECONDS;
use super::order::Order;
use super::rocks::RockAssets;
use crate::moon::cameras::{Placed, Slot};
use crate::moon::quality::Quality;
use crate::moon::reach::Reach;
use crate::moon::shading::{
    MoonMaterials, Overlay, TerrainMaterial, TileUniform, half_float_image,
};
use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::image::ImageAddressMode;
use bevy::light::NotShadowCaster;
use bevy::math::DQuat;
use bevy::mesh::{Indices, MeshTag, PrimitiveTopology};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use lowgate_terrain::tiles::{self, BORDER, Texture, TileId};
use lowgate_terrain::{Moon, cube};
use std::sync::{Arc, Weak};

/// From this level down, grain is clods rather than craters.
const CLOD_LEVEL: u8 = 19;
/// A root has no parent to give way to, however far off the camera is.
const ENDLESS_REACH: Reach = Reach(1e20);

/// The tiles that have been uploaded, by their serials.
#[derive(Resource, Default)]
pub struct Uploads(HashMap<u64, Upload>);

/// What all cameras share of one tile.
struct Upload {
    /// When the tree forgets the tile, its assets go too.
    built: Weak<Built>,
    mesh: Handle<Mesh>,
    /// Each camera has a copy of this with its own hazard map.
    material: TerrainMaterial,
}

/// The camera that an entity is spawned for.
pub struct Audience<'a> {
    camera: Entity,
    slot: Slot,
    overlay: &'a Overlay,
}

impl<'a> Audience<'a> {
    pub fn new(camera: Entity, slot: Slot, overlay: &'a Overlay) -> Self {
        Self {
            camera,
            slot,
            overlay,
        }
    }

    pub fn scenery(&self) -> impl Bundle + use<> {
        self.slot.scenery(self.camera)
    }
}

#[derive(SystemParam)]
pub struct Uploader<'w, 's> {
    pub commands: Commands<'w, 's>,
    uploads: ResMut<'w, Uploads>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<TerrainMaterial>>,
    shared: Res<'w, MoonMaterials>,
    pub rocks: Res<'w, RockAssets>,
    grain: Local<'s, Option<Grain>>,
}

impl Uploader<'_, '_> {
    /// Spawns a tile for one camera, uploading it first unless another has wanted it before.
    pub fn spawn_hidden(
        &mut self,
        built: &Arc<Built>,
        order: &Order,
        audience: &Audience,
    ) -> Option<Entity> {
        if let Some(texture) = built.take_texture() {
            self.upload(built, &texture, order);
        }
        let upload = self.uploads.0.get(&built.serial)?;
        let material = TerrainMaterial {
            hazard: audience.overlay.hazard.clone(),
            ..upload.material.clone()
        };
        let shape = &built.tile.mesh;
        // The bounds hold the skirt and both ends of the morph, so no vertex ever leaves them.
        let [low, high] = shape.bounds;
        let bounds = Aabb::from_min_max(low - tiles::Mesh::skirt(built.tile.id), high);
        let rotation = DQuat::from_mat3(&shape.axes).as_quat();
        let entity = self.commands.spawn((
            Mesh3d(upload.mesh.clone()),
            MeshMaterial3d(self.materials.add(material)),
            Placed(shape.centre),
            Transform::from_rotation(rotation),
            audience.scenery(),
            bounds,
            NoAutoAabb,
            NotShadowCaster,
            Visibility::Hidden,
            MeshTag(0),
        ));
        Some(entity.id())
    }

    pub fn forget_unheld_tiles(&mut self) {
        let uploads = &mut self.uploads.0;
        uploads.retain(|_, upload| upload.built.strong_count() > 0);
    }

    fn upload(&mut self, built: &Arc<Built>, texture: &Texture, order: &Order) {
        let id = built.tile.id;
        let grain = self.grain_of(&order.moon);
        let own_grain = grain.image_for(id);
        let parent_grain = grain.image_for(parent_or_self(id));
        let surface = half_float_image(texture, ImageAddressMode::ClampToEdge);
        let surface = self.images.add(surface);
        let parent = built.parent.and_then(|serial| self.uploads.0.get(&serial));
        let parent_surface = parent.map_or(&surface, |parent| &parent.material.surface);
        let material = TerrainMaterial {
            scene: self.shared.scene.clone(),
            hazard: Handle::default(),
            tile: uniform(id, order.quality),
            parent_surface: parent_surface.clone(),
            surface,
            own_grain,
            parent_grain,
        };
        let mesh = mesh(&built.tile.mesh, order.quality.resolution().cells);
        let upload = Upload {
            built: Arc::downgrade(built),
            mesh: self.meshes.add(mesh),
            material,
        };
        self.uploads.0.insert(built.serial, upload);
    }

    /// The grain is uploaded once for each Moon.
    fn grain_of(&mut self, moon: &Arc<Moon>) -> &Grain {
        self.grain.take_if(|grain| !Arc::ptr_eq(&grain.moon, moon));
        self.grain
            .get_or_insert_with(|| Grain::upload(moon, &mut self.images))
    }
}

/// Repeating textures of relief that is finer than a tile's own texels.
pub struct Grain {
    moon: Arc<Moon>,
    craters: Handle<Image>,
    clods: Handle<Image>,
}

impl Grain {
    fn upload(moon: &Arc<Moon>, images: &mut Assets<Image>) -> Self {
        let textures = moon.grain();
        Self {
            moon: moon.clone(),
            craters: images.add(half_float_image(&textures[0], ImageAddressMode::Repeat)),
            clods: images.add(half_float_image(&textures[1], ImageAddressMode::Repeat)),
        }
    }

    fn image_for(&self, id: TileId) -> Handle<Image> {
        if id.level >= CLOD_LEVEL {
            self.clods.clone()
        } else {
            self.craters.clone()
        }
    }
}

/// Each tile shifts the grain by its own amount, so that the repeats do not show.
fn grain_offset(id: TileId) -> Vec2 {
    let [column, row] = id.place.map(u64::from);
    let mut random = Random::new(column << 32 | row, "grain").fork(id.level.into());
    Vec2::new(random.unit() as f32, random.unit() as f32)
}

fn parent_or_self(id: TileId) -> TileId {
    id.parent().unwrap_or(id)
}

fn uniform(id: TileId, quality: Quality) -> TileUniform {
    let resolution = quality.resolution();
    let parents_least = match id.parent() {
        Some(parent) => Reach::least_at(parent.level),
        None => ENDLESS_REACH,
    };
    TileUniform {
        face_axis: cube::FACES[usize::from(id.face)][0].as_vec3(),
        side: id.size() as f32,
        quarter: Vec2::from(id.quarter().map(|half| half as f32)),
        texels: resolution.texels as f32,
        cells: resolution.cells as f32,
        grain_offsets: Vec4::from((grain_offset(id), grain_offset(parent_or_self(id)))),
        level: id.level.into(),
        border: BORDER as f32,
        fade_seconds: FADE_SECONDS,
        least_reach: Reach::least_at(id.level).0 as f32,
        parents_least_reach: parents_least.0 as f32,
    }
}

fn mesh(shape: &tiles::Mesh, cells: usize) -> Mesh {
    let vertices = || shape.vertices.iter();
    let positions: Vec<[f32; 3]> = vertices().map(|vertex| vertex.position.into()).collect();
    let uvs: Vec<_> = vertices().map(|vertex| vertex.uv).collect();
    let coarse: Vec<[f32; 3]> = vertices().map(|vertex| vertex.coarse.into()).collect();
    let ground: Vec<[f32; 3]> = vertices()
        .map(|vertex| [vertex.heights[0], vertex.heights[1], vertex.mare])
        .collect();
    let map: Vec<[f32; 4]> = vertices()
        .map(|vertex| bytemuck::cast([vertex.tint, vertex.mapped]))
        .collect();
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
    .with_inserted_attribute(TerrainMaterial::COARSE, coarse)
    .with_inserted_attribute(TerrainMaterial::GROUND, ground)
    .with_inserted_attribute(TerrainMaterial::MAP, map)
    .with_inserted_indices(Indices::U16(tiles::triangles(cells)))
}
