//! Shows each flame as a translucent cone, on an entity that is hidden while it is too faint to see.

use super::flames::{self, MOST_FLAMES, Puffs};
use crate::craft::pose::Shown;
use crate::craft::translucent::{Vertices, hidden_effect};
use bevy::math::{DQuat, DVec3};
use bevy::mesh::{Indices, MeshTag};
use bevy::prelude::*;
use lowgate::moon::{Effect, MoonMaterials, Placed};
use std::f32::consts::TAU;

/// A flame of no more than this strength is hidden.
const FAINTEST: f64 = 0.004;
/// The cone's rings: radius and height, in flame lengths.
const RINGS: [(f32, f32); 3] = [(0.16, 0.0), (0.3, 0.3), (0.5, 1.0)];
const SIDES: u16 = 32;

/// It shows the one with this number among the vehicle's flames.
#[derive(Component)]
pub struct Plume(usize);

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let cone = meshes.add(cone());
    for plume in (0..MOST_FLAMES).map(Plume) {
        commands.spawn((plume, hidden_effect(cone.clone(), &shared)));
    }
}

pub fn update(
    mut plumes: Query<(
        &Plume,
        &mut Placed,
        &mut Transform,
        &mut MeshTag,
        &mut Visibility,
    )>,
    shown: Res<Shown>,
    mut puffs: Local<Puffs>,
) {
    let mut flames = Vec::new();
    if let Some(pose) = &shown.0 {
        puffs.linger(pose);
        flames = flames::all(pose, &puffs);
    }
    for (&Plume(number), mut place, mut transform, mut tag, mut visibility) in &mut plumes {
        let Some(flame) = flames.get(number).filter(|it| it.strength > FAINTEST) else {
            visibility.set_if_neq(Visibility::Hidden);
            continue;
        };
        visibility.set_if_neq(Visibility::Visible);
        place.0 = flame.origin;
        *tag = Effect::Flame.tag(flame.strength);
        transform.rotation = DQuat::from_rotation_arc(DVec3::Z, flame.axis).as_quat();
        transform.scale = Vec3::splat(flame.length);
    }
}

/// An open cone about z.
fn cone() -> Mesh {
    let mut vertices = Vertices::default();
    let mut indices = Vec::new();
    for (ring, (radius, height)) in (0..).zip(RINGS) {
        if ring > 0 {
            join_to_ring_before(&mut indices, ring * SIDES);
        }
        for side in 0..SIDES {
            let out = Vec2::from_angle(TAU * f32::from(side) / f32::from(SIDES));
            vertices.add((out * radius).extend(height), out.extend(0.0), Vec2::ZERO);
        }
    }
    let mut mesh = vertices
        .into_mesh()
        .with_inserted_indices(Indices::U16(indices));
    // Bevy reads its bounds when a flame is first shown.
    mesh.asset_usage = default();
    mesh
}

fn join_to_ring_before(indices: &mut Vec<u16>, first_vertex: u16) {
    for side in 0..SIDES {
        let here = first_vertex + side;
        let next = first_vertex + (side + 1) % SIDES;
        indices.extend([here - SIDES, next - SIDES, next]);
        indices.extend([here - SIDES, next, here]);
    }
}
