//! Draws rocks as instances of a few shared meshes, in three levels of detail.
//!
//! All rocks share one material, so that those with the same mesh are drawn at once. What differs
//! from rock to rock is in its transform and its tag.

use super::rock_meshes::{DETAIL_LEVELS, levels_of_detail};
use crate::moon::cameras::{Placed, Scenery, Viewpoint};
use crate::moon::shading::{MoonMaterials, ObjectMaterial};
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate_terrain::rock_shape::SHAPES;
use lowgate_terrain::tiles::TileRock;

/// Distances, in a rock's diameters, within which it gets the finest and the middle mesh.
const DETAIL_RANGES: [f64; DETAIL_LEVELS - 1] = [26.0, 90.0];
/// Bare rock is mostly brighter than the soil that it lies on. The dullest has this share of the
/// soil's albedo...
const LEAST_BRIGHTNESS: f32 = 0.9;
/// ...and the brightest has this much more.
const BRIGHTNESS_SPREAD: f32 = 0.5;

/// A number for each mesh: by shape, then by level of detail.
pub type RockTable = [[usize; DETAIL_LEVELS]; SHAPES];

#[derive(Resource)]
pub struct RockAssets {
    /// By shape, then by level of detail.
    meshes: Vec<[Handle<Mesh>; DETAIL_LEVELS]>,
    pub triangles: RockTable,
    material: Handle<ObjectMaterial>,
}

#[derive(Component)]
pub struct DrawnRock {
    shape: usize,
    diameter: f64,
    /// 0 is the finest.
    detail: usize,
}

impl FromWorld for RockAssets {
    fn from_world(world: &mut World) -> Self {
        let mut meshes = Vec::new();
        let mut triangles = RockTable::default();
        for (shape, counts) in triangles.iter_mut().enumerate() {
            let levels = levels_of_detail(shape);
            *counts = levels.each_ref().map(count_triangles);
            meshes.push(levels.map(|mesh| world.add_asset(mesh)));
        }
        Self {
            meshes,
            triangles,
            material: world.resource::<MoonMaterials>().object.clone(),
        }
    }
}

impl RockAssets {
    pub fn bundle(&self, tile_rock: &TileRock, eye: DVec3) -> impl Bundle + use<> {
        let rock = tile_rock.rock;
        let (position, rotation, scale) = rock.placement(tile_rock.ground);
        let drawn = DrawnRock {
            shape: rock.shape_index(),
            diameter: rock.diameter,
            detail: detail(eye.distance(position), rock.diameter),
        };
        let transform = Transform {
            rotation: rotation.as_quat(),
            scale: scale.as_vec3(),
            ..default()
        };
        (
            Mesh3d(self.mesh_for(&drawn)),
            MeshMaterial3d(self.material.clone()),
            tag(tile_rock),
            Placed(position),
            transform,
            drawn,
        )
    }

    fn mesh_for(&self, rock: &DrawnRock) -> Handle<Mesh> {
        self.meshes[rock.shape][rock.detail].clone()
    }
}

/// Packs a rock's albedo and skyline into 16 bits each, for shaders/object.wgsl to unpack.
fn tag(tile_rock: &TileRock) -> MeshTag {
    let random_byte = (tile_rock.rock.id >> 48) as u8;
    let brightness = LEAST_BRIGHTNESS + BRIGHTNESS_SPREAD * f32::from(random_byte) / 255.0;
    // Albedos from 0 to 0.5 fit, and so do skylines whose tangent is from -2 to 2.
    let albedo = to_16_bits(2.0 * tile_rock.albedo * brightness);
    let skyline = to_16_bits(0.25 * tile_rock.horizon + 0.5);
    MeshTag(albedo << 16 | skyline)
}

fn to_16_bits(share: f32) -> u32 {
    u32::from((share * f32::from(u16::MAX)) as u16)
}

pub fn detail(distance: f64, diameter: f64) -> usize {
    DETAIL_RANGES
        .iter()
        .filter(|&&range| distance > range * diameter)
        .count()
}

/// Gives each rock the mesh that suits its distance from its camera.
pub fn refine(
    cameras: Query<(Entity, &Viewpoint)>,
    assets: Res<RockAssets>,
    mut rocks: Query<(&Scenery, &Placed, &mut DrawnRock, &mut Mesh3d)>,
) {
    for (camera, viewpoint) in &cameras {
        for (scenery, place, mut rock, mut mesh) in &mut rocks {
            if scenery.camera() != camera {
                continue;
            }
            let wanted = detail(viewpoint.position.distance(place.0), rock.diameter);
            if wanted != rock.detail {
                rock.detail = wanted;
                mesh.0 = assets.mesh_for(&rock);
            }
        }
    }
}

fn count_triangles(mesh: &Mesh) -> usize {
    let corners = match mesh.indices() {
        Some(indices) => indices.len(),
        None => mesh.count_vertices(),
    };
    corners / 3
}
