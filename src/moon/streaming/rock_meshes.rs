//! The meshes that rocks share.
//!
//! A rock's shape is a convex solid. Each face is a vector, and a point lies on that face when its
//! dot product with the vector is 1. The middle level of detail is that solid exactly. The finest
//! and the coarsest are spheres drawn in to it, and the finest is then chipped with noise.

use bevy::asset::RenderAssetUsages;
use bevy::math::DVec3;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use lowgate_terrain::rock_shape::{Shape, shape};
use noise::{NoiseFn, Perlin};

pub const DETAIL_LEVELS: usize = 3;

const FINE_SUBDIVISIONS: u32 = 10;
const COARSE_SUBDIVISIONS: u32 = 0;
/// Chips only take rock away, so the finest mesh starts this much larger than the solid.
const FINE_SWELL: f64 = 1.08;
/// The coarsest mesh cuts the solid's corners, so it is made this much larger.
const COARSE_SWELL: f64 = 1.12;
const BROAD_CHIPS: Chips = Chips {
    frequency: 1.7,
    steepness: 0.24,
};
const SMALL_CHIPS: Chips = Chips {
    frequency: 4.3,
    steepness: 0.42,
};
/// The higher this power, the sharper the edges of a rounded mesh.
const EDGE_SHARPNESS: i32 = 48;
/// Allows for rounding in the test of whether a corner lies on a face.
const ON_FACE_TOLERANCE: f64 = 1e-7;

/// The meshes of one shape, finest first.
pub fn levels_of_detail(index: usize) -> [Mesh; DETAIL_LEVELS] {
    [
        chipped(index),
        faceted(shape(index)),
        rounded(shape(index), COARSE_SUBDIVISIONS, |_| COARSE_SWELL),
    ]
}

/// Exactly the solid that vehicles hit.
fn faceted(shape: &Shape) -> Mesh {
    let mut positions = Vec::new();
    for &face in &shape.faces {
        let outline = outline(shape, face);
        for i in 2..outline.len() {
            let triangle = [outline[0], outline[i - 1], outline[i]];
            positions.extend(triangle.map(|corner| corner.as_vec3()));
        }
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_computed_flat_normals()
}

/// The corners of one face, in order around it.
fn outline(shape: &Shape, face: DVec3) -> Vec<DVec3> {
    let mut corners: Vec<DVec3> = shape
        .corners
        .iter()
        .copied()
        .filter(|&corner| face.dot(corner) > 1.0 - ON_FACE_TOLERANCE)
        .collect();
    let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;
    let (x_axis, y_axis) = face.normalize().any_orthonormal_pair();
    let bearing = |corner: &DVec3| {
        let offset = corner - middle;
        offset.dot(y_axis).atan2(offset.dot(x_axis))
    };
    corners.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    corners
}

/// A sphere drawn in to the solid's faces, with each point then scaled by `swell`.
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
    let mut positions = Vec::new();
    for &direction in directions {
        let point = rounded_surface(shape, Vec3::from(direction).as_dvec3());
        positions.push((point * swell(point)).as_vec3());
    }
    mesh.insert_attribute(Mesh::ATTRIBUTE_POSITION, positions);
    mesh.with_computed_smooth_normals()
}

/// Where a ray from the centre leaves the solid. The face with the greatest dot product is met
/// first, and taking a soft maximum instead rounds the edges.
fn rounded_surface(shape: &Shape, direction: DVec3) -> DVec3 {
    let sum_of_powers: f64 = shape
        .faces
        .iter()
        .map(|face| face.dot(direction).max(0.0).powi(EDGE_SHARPNESS))
        .sum();
    let soft_maximum = sum_of_powers.powf(1.0 / f64::from(EDGE_SHARPNESS));
    direction / soft_maximum
}

fn chipped(index: usize) -> Mesh {
    let noise = Perlin::new(index as u32);
    rounded(shape(index), FINE_SUBDIVISIONS, |point| {
        FINE_SWELL - BROAD_CHIPS.depth(&noise, point) - SMALL_CHIPS.depth(&noise, point)
    })
}

/// Hollows of one size, which meet in sharp ridges.
struct Chips {
    /// Cells of noise to a unit of the shape.
    frequency: f64,
    /// Depth over width.
    steepness: f64,
}

impl Chips {
    fn depth(&self, noise: &Perlin, point: DVec3) -> f64 {
        let hollow = noise.get((point * self.frequency).to_array()).abs();
        self.steepness * (hollow / self.frequency)
    }
}
