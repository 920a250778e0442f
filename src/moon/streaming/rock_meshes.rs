//! The meshes that rocks share.

use bevy::asset::RenderAssetUsages;
use bevy::math::DVec3;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use lowgate_terrain::rock_shape::{Shape, shape};
use noise::{NoiseFn, Perlin};

/// One shape, finest first.
pub fn levels_of_detail(index: usize) -> [Mesh; 3] {
    [
        chipped(index),
        faceted(shape(index)),
        rounded(shape(index), 0, |_| 1.12),
    ]
}

/// Exactly the solid that vehicles hit.
fn faceted(shape: &Shape) -> Mesh {
    let mut corners = Vec::new();
    for face in &shape.faces {
        let mut ring: Vec<DVec3> = shape
            .corners
            .iter()
            .copied()
            .filter(|corner| face.dot(*corner) > 1.0 - 1e-7)
            .collect();
        let (middle, (u, v)) = (
            ring.iter().sum::<DVec3>() / ring.len() as f64,
            face.normalize().any_orthonormal_pair(),
        );
        let bearing = |corner: &DVec3| (corner - middle).dot(v).atan2((corner - middle).dot(u));
        ring.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        corners.extend(
            (2..ring.len())
                .flat_map(|i| [ring[0], ring[i - 1], ring[i]])
                .map(|corner| corner.as_vec3()),
        );
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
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
    let directions = mesh
        .attribute(Mesh::ATTRIBUTE_POSITION)
        .and_then(|values| values.as_float3())
        .unwrap_or_default();
    let corner = |direction: &[f32; 3]| {
        let direction = Vec3::from(*direction).as_dvec3();
        let soft_nearest = shape
            .faces
            .iter()
            .map(|face| face.dot(direction).max(0.0).powi(48))
            .sum::<f64>()
            .powf(1.0 / 48.0);
        (direction / soft_nearest * swell(direction / soft_nearest)).as_vec3()
    };
    let corners: Vec<_> = directions.iter().map(corner).collect();
    mesh.insert_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    mesh.with_computed_smooth_normals()
}

fn chipped(index: usize) -> Mesh {
    let noise = Perlin::new(index as u32);
    let chips =
        |point: DVec3, frequency: f64| noise.get((point * frequency).to_array()).abs() / frequency;
    rounded(shape(index), 10, |point| {
        1.08 - 0.24 * chips(point, 1.7) - 0.42 * chips(point, 4.3)
    })
}
