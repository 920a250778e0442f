//! Wheel tracks, as ribbons laid on the ground.

use super::pose::Shown;
use crate::moon::shading::{Effect, SharedData};
use crate::moon::stage::{Placed, Stage};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::math::DVec3;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use std::collections::VecDeque;

const PIECE_LENGTH: f64 = 0.35;
/// In wheel widths, with the soil thrown up at its sides.
const RUT_WIDTH: f64 = 1.35;
/// About 350 m of driving.
const MAX_PIECES: usize = 4000;

/// The two edges of a track, and the distance along it.
type Rung = ([DVec3; 2], f64);

#[derive(Component, Default)]
pub struct Tracks {
    last: [Option<Rung>; 4],
    pieces: VecDeque<[Rung; 2]>,
    tick: u64,
}

pub fn spawn(mut commands: Commands, shared: Res<SharedData>) {
    commands.spawn((
        Tracks::default(),
        Mesh3d::default(),
        MeshMaterial3d(shared.effect.clone()),
        Effect::Track.tag(1.0),
        Placed::default(),
        NotShadowCaster,
        NoFrustumCulling,
    ));
}

pub fn update(
    tracks: Single<(&mut Tracks, &mut Mesh3d, &mut Placed)>,
    shown: Res<Shown>,
    mut stage: ResMut<Stage>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut tracks, mut mesh, mut place) = tracks.into_inner();
    let driving = shown.0.as_ref().and_then(|pose| {
        if let Vehicle::Rover(spec) = pose.setup.vehicle() {
            Some((pose, spec))
        } else {
            None
        }
    });
    let Some((pose, spec)) = driving.filter(|(pose, _)| pose.state.tick >= tracks.tick) else {
        if tracks.tick > 0 {
            (*tracks, *mesh) = default();
        }
        return;
    };
    let mut grown = false;
    for wheel in 0..4 {
        let edges = [-0.5, 0.5].map(|side| {
            stage.beneath(
                pose.position()
                    + pose.rotation()
                        * (spec.hub(wheel, 0.0) + DVec3::Y * side * RUT_WIDTH * spec.wheel_width),
            )
        });
        match tracks.last[wheel].map(|last| (last, last.0[0].distance(edges[0]))) {
            _ if !pose.state.contacts[wheel] && pose.state.altitude > 0.25 => {
                tracks.last[wheel] = None
            }
            Some((_, length)) if length < PIECE_LENGTH => {}
            Some((last, length)) if length < 6.0 => {
                tracks.pieces.push_back([last, (edges, last.1 + length)]);
                (tracks.last[wheel], grown) = (Some((edges, last.1 + length)), true);
            }
            _ => tracks.last[wheel] = Some((edges, 0.0)),
        }
    }
    tracks.tick = pose.state.tick;
    if grown {
        let excess = tracks.pieces.len().saturating_sub(MAX_PIECES);
        tracks.pieces.drain(..excess);
        place.0 = pose.position();
        let corners = tracks.pieces.iter().flat_map(|piece| {
            [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)].map(|(end, side)| {
                (
                    (piece[end].0[side] - place.0).as_vec3(),
                    [side as f32, piece[end].1 as f32],
                )
            })
        });
        let (positions, uvs): (Vec<_>, Vec<_>) = corners.unzip();
        // In place of a normal, each corner carries the direction across the track.
        let across = tracks
            .pieces
            .iter()
            .flat_map(|[(edges, _), _]| [(edges[1] - edges[0]).as_vec3(); 6]);
        let ribbon = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, across.collect::<Vec<_>>());
        mesh.0 = meshes.add(
            ribbon
                .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
                .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs),
        );
    }
}
