//! Rocks as instances of a few shared meshes, in three levels of detail.

use crate::shading::{ObjectMaterial, SharedData};
use crate::stage::{Placed, Viewpoint};
use bevy::asset::RenderAssetUsages;
use bevy::math::DVec3;
use bevy::mesh::{MeshTag, PrimitiveTopology};
use bevy::prelude::*;
use lowgate_terrain::rock_shape::{SHAPES, Shape, shape};
use lowgate_terrain::tiles::TileRock;
use noise::{NoiseFn, Perlin};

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
                .map(|index| {
                    [chipped(index), faceted(shape(index)), rounded(shape(index), 0, |_| 1.12)]
                        .map(|mesh| meshes.add(mesh))
                })
                .collect(),
        }
    }
}

fn detail(distance: f64, diameter: f64) -> usize {
    DETAIL_RANGES.iter().filter(|&&range| distance > range * diameter).count()
}

impl RockAssets {
    pub fn spawn(&self, commands: &mut Commands, rocks: &[TileRock], eye: DVec3) -> Vec<Entity> {
        let spawn = |&TileRock { rock, ground, horizon, albedo }: &TileRock| {
            let (position, rotation, scale) = rock.placement(ground);
            let drawn = DrawnRock {
                shape: rock.shape_index(),
                diameter: rock.diameter,
                detail: detail(eye.distance(position), rock.diameter),
            };
            // Bare rock is brighter than the soil that it lies on.
            let brightness = 0.9 + 0.5 * f32::from((rock.id >> 48) as u8) / 255.0;
            let [skyline, albedo] =
                [0.25 * horizon + 0.5, 2.0 * albedo * brightness].map(|share| u32::from((share * 65535.0) as u16));
            let transform = Transform { rotation: rotation.as_quat(), scale: scale.as_vec3(), ..default() };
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
            .map_or(0, |mesh| mesh.indices().map_or(mesh.count_vertices(), |indices| indices.len()) / 3)
    };
    let batches = world
        .resource::<RockAssets>()
        .meshes
        .as_flattened()
        .iter()
        .zip(counts.as_flattened())
        .filter(|batch| *batch.1 > 0);
    batches.fold((0, 0), |(sum, draws), (mesh, count)| (sum + count * triangles(mesh), draws + 1))
}

/// Exactly the solid that vehicles hit.
fn faceted(shape: &Shape) -> Mesh {
    let mut corners = Vec::new();
    for face in &shape.faces {
        let mut ring: Vec<DVec3> =
            shape.corners.iter().copied().filter(|corner| face.dot(*corner) > 1.0 - 1e-7).collect();
        let (middle, (u, v)) =
            (ring.iter().sum::<DVec3>() / ring.len() as f64, face.normalize().any_orthonormal_pair());
        let bearing = |corner: &DVec3| (corner - middle).dot(v).atan2((corner - middle).dot(u));
        ring.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        corners.extend((2..ring.len()).flat_map(|i| [ring[0], ring[i - 1], ring[i]]).map(|corner| corner.as_vec3()));
    }
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners)
        .with_computed_flat_normals()
}

/// A sphere drawn in to the solid's faces, then scaled by `swell`.
fn rounded(shape: &Shape, subdivisions: u32, swell: impl Fn(DVec3) -> f64) -> Mesh {
    let mut mesh = Sphere::new(1.0)
        .mesh()
        .ico(subdivisions)
        .expect("few subdivisions")
        .with_removed_attribute(Mesh::ATTRIBUTE_UV_0);
    let directions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).and_then(|values| values.as_float3()).unwrap_or_default();
    let corner = |direction: &[f32; 3]| {
        let direction = Vec3::from(*direction).as_dvec3();
        let soft_nearest =
            shape.faces.iter().map(|face| face.dot(direction).max(0.0).powi(48)).sum::<f64>().powf(1.0 / 48.0);
        (direction / soft_nearest * swell(direction / soft_nearest)).as_vec3()
    };
    let corners: Vec<_> = directions.iter().map(corner).collect();
    mesh.insert_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    mesh.with_computed_smooth_normals()
}

fn chipped(index: usize) -> Mesh {
    let noise = Perlin::new(index as u32);
    let chips = |point: DVec3, frequency: f64| noise.get((point * frequency).to_array()).abs() / frequency;
    rounded(shape(index), 10, |point| 1.08 - 0.24 * chips(point, 1.7) - 0.42 * chips(point, 4.3))
}
