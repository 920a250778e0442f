//! Rocks as instances of a few shared meshes, in three levels of detail.

use super::rock_meshes::levels_of_detail;
use crate::moon::shading::{ObjectMaterial, SharedData};
use crate::moon::stage::{Placed, Viewpoint};
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate_terrain::rock_shape::SHAPES;
use lowgate_terrain::tiles::TileRock;

/// Distances, in a rock's diameters, within which it gets the finest and the middle mesh.
const DETAIL_RANGES: [f64; 2] = [26.0, 90.0];

#[derive(Resource)]
pub struct RockAssets {
    meshes: Vec<[Handle<Mesh>; 3]>,
    material: Handle<ObjectMaterial>,
}

#[derive(Component)]
pub struct DrawnRock {
    shape: usize,
    diameter: f64,
    detail: usize,
}

impl FromWorld for RockAssets {
    fn from_world(world: &mut World) -> Self {
        let material = world.resource::<SharedData>().object.clone();
        let mut meshes = world.resource_mut::<Assets<Mesh>>();
        Self {
            material,
            meshes: (0..SHAPES)
                .map(|index| levels_of_detail(index).map(|mesh| meshes.add(mesh)))
                .collect(),
        }
    }
}

fn detail(distance: f64, diameter: f64) -> usize {
    DETAIL_RANGES
        .iter()
        .filter(|&&range| distance > range * diameter)
        .count()
}

impl RockAssets {
    pub fn spawn(&self, commands: &mut Commands, rocks: &[TileRock], eye: DVec3) -> Vec<Entity> {
        let spawn = |&TileRock {
                         rock,
                         ground,
                         horizon,
                         albedo,
                     }: &TileRock| {
            let (position, rotation, scale) = rock.placement(ground);
            let drawn = DrawnRock {
                shape: rock.shape_index(),
                diameter: rock.diameter,
                detail: detail(eye.distance(position), rock.diameter),
            };
            // Bare rock is brighter than the soil that it lies on.
            let brightness = 0.9 + 0.5 * f32::from((rock.id >> 48) as u8) / 255.0;
            let [skyline, albedo] = [0.25 * horizon + 0.5, 2.0 * albedo * brightness]
                .map(|share| u32::from((share * 65535.0) as u16));
            let transform = Transform {
                rotation: rotation.as_quat(),
                scale: scale.as_vec3(),
                ..default()
            };
            commands
                .spawn((
                    Mesh3d(self.meshes[drawn.shape][drawn.detail].clone()),
                    MeshMaterial3d(self.material.clone()),
                    MeshTag(albedo << 16 | skyline),
                    Placed(position),
                    transform,
                    drawn,
                ))
                .id()
        };
        rocks.iter().map(spawn).collect()
    }
}

pub fn refine(
    viewpoint: Res<Viewpoint>,
    assets: Res<RockAssets>,
    mut rocks: Query<(&Placed, &mut DrawnRock, &mut Mesh3d)>,
) {
    for (place, mut rock, mut mesh) in &mut rocks {
        let wanted = detail(viewpoint.position.distance(place.0), rock.diameter);
        if wanted != rock.detail {
            (rock.detail, mesh.0) = (wanted, assets.meshes[rock.shape][wanted].clone());
        }
    }
}

/// Triangles and instanced draws of the rocks in view, shadow passes aside.
pub fn rock_load(world: &mut World) -> (usize, usize) {
    let (viewpoint, mut counts) = (*world.resource::<Viewpoint>(), [[0; 3]; SHAPES]);
    for (_, rock) in world
        .query::<(&Placed, &DrawnRock)>()
        .iter(world)
        .filter(|(place, rock)| viewpoint.sees(&[place.0], rock.diameter))
    {
        counts[rock.shape][rock.detail] += 1;
    }
    let triangles = |handle| {
        world
            .resource::<Assets<Mesh>>()
            .get(handle)
            .map_or(0, |mesh| {
                mesh.indices()
                    .map_or(mesh.count_vertices(), |indices| indices.len())
                    / 3
            })
    };
    let batches = world
        .resource::<RockAssets>()
        .meshes
        .as_flattened()
        .iter()
        .zip(counts.as_flattened())
        .filter(|batch| *batch.1 > 0);
    batches.fold((0, 0), |(sum, draws), (mesh, count)| {
        (sum + count * triangles(mesh), draws + 1)
    })
}
