//! Meshes of open cones about z, made by joining rings of vertices.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use std::f32::consts::TAU;

pub const SIDES: u16 = 32;

/// How far each side of a cone is raised, for each unit of radius.
pub type Lift = [f32; SIDES as usize];

/// Each cone is given as rings of radius and height. The shader finds a cone's number in `u`.
pub fn mesh(cones: &[Vec<(f32, f32)>], lift: Lift) -> Mesh {
    let mut positions = Vec::new();
    let mut normals = Vec::new();
    let mut uvs = Vec::new();
    let mut indices = Vec::new();
    for (cone, rings) in cones.iter().enumerate() {
        for (ring, &(radius, height)) in rings.iter().enumerate() {
            if ring > 0 {
                join_to_ring_before(&mut indices, positions.len() as u16);
            }
            for side in 0..SIDES {
                let out = Vec2::from_angle(TAU * f32::from(side) / f32::from(SIDES));
                let z = height + radius * lift[usize::from(side)];
                positions.push((out * radius).extend(z));
                normals.push(out.extend(0.0));
                uvs.push([cone as f32, 0.0]);
            }
        }
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
    .with_inserted_indices(Indices::U16(indices))
}

fn join_to_ring_before(indices: &mut Vec<u16>, first_vertex: u16) {
    for side in 0..SIDES {
        let here = first_vertex + side;
        let next = first_vertex + (side + 1) % SIDES;
        indices.extend([here - SIDES, next - SIDES, next]);
        indices.extend([here - SIDES, next, here]);
    }
}
