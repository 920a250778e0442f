//! Wheel tracks, as ribbons laid on the ground.
//!
//! Each wheel drops a rung across its track every so often, and a piece of ribbon joins it to the
//! rung before. All the pieces are one mesh, which is made again whenever one is added.

use super::pose::{Pose, Shown};
use super::translucent::Vertices;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Effect, Ground, MoonMaterials, Placed};
use lowgate_sim::parts::{MOST_WHEELS, Wheel};
use std::collections::VecDeque;

/// In metres.
const SHORTEST_PIECE: f64 = 0.35;
/// A wheel that moves this many metres at once has been put elsewhere, and starts a new track.
const LONGEST_PIECE: f64 = 6.0;
/// A lifted wheel breaks its track only above this altitude in metres, so that bumps leave no gaps.
const AIRBORNE_ALTITUDE: f64 = 0.25;
/// In wheel widths, with the soil thrown up at its sides.
const RUT_WIDTH: f64 = 1.35;
/// About 350 m of driving on four wheels.
const MAX_PIECES: usize = 4000;
/// The corners of a piece's two triangles, each as a rung and an edge of it.
const PIECE_CORNERS: [(usize, usize); 6] = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];

/// A line across a track.
#[derive(Clone, Copy)]
struct Rung {
    edges: [DVec3; 2],
    /// Metres from the start of the track.
    distance: f64,
}

#[derive(Component, Default)]
pub struct Tracks {
    last_rungs: [Option<Rung>; MOST_WHEELS],
    pieces: VecDeque<[Rung; 2]>,
    tick: u64,
}

impl Tracks {
    /// Brings a wheel's track up to `edges`, and says whether that added a piece.
    fn extend(&mut self, wheel: usize, edges: [DVec3; 2]) -> bool {
        if let Some(last) = self.last_rungs[wheel] {
            let length = last.edges[0].distance(edges[0]);
            if length < SHORTEST_PIECE {
                return false;
            }
            if length < LONGEST_PIECE {
                let distance = last.distance + length;
                let rung = Rung { edges, distance };
                self.pieces.push_back([last, rung]);
                self.last_rungs[wheel] = Some(rung);
                return true;
            }
        }
        self.last_rungs[wheel] = Some(Rung {
            edges,
            distance: 0.0,
        });
        false
    }

    fn forget_oldest(&mut self) {
        let excess = self.pieces.len().saturating_sub(MAX_PIECES);
        self.pieces.drain(..excess);
    }

    fn mesh(&self, origin: DVec3) -> Mesh {
        let mut vertices = Vertices::default();
        for piece in &self.pieces {
            let [right, left] = piece[0].edges;
            // In place of a normal, each corner carries the direction across the track.
            let across = (left - right).as_vec3();
            for (end, side) in PIECE_CORNERS {
                let rung = &piece[end];
                let uv = Vec2::new(side as f32, rung.distance as f32);
                vertices.add((rung.edges[side] - origin).as_vec3(), across, uv);
            }
        }
        vertices.into_mesh()
    }
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>) {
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
    ground: Res<Ground>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut tracks, mut mesh, mut place) = tracks.into_inner();
    // Time runs backwards on a restart or a rewind, which wipes the tracks.
    let driving_on = on_wheels(&shown).filter(|pose| pose.state.tick >= tracks.tick);
    let Some(pose) = driving_on else {
        if tracks.tick > 0 {
            *tracks = default();
            *mesh = default();
        }
        return;
    };
    let mut has_grown = false;
    for (number, wheel) in pose.setup.vehicle().design().wheels.iter().enumerate() {
        let touches = pose.state.parts.wheels[number].contact;
        if touches || pose.state.altitude <= AIRBORNE_ALTITUDE {
            has_grown |= tracks.extend(number, rut_edges(pose, wheel, &ground));
        } else {
            tracks.last_rungs[number] = None;
        }
    }
    tracks.tick = pose.state.tick;
    if has_grown {
        tracks.forget_oldest();
        place.0 = pose.position();
        mesh.0 = meshes.add(tracks.mesh(place.0));
    }
}

fn on_wheels(shown: &Shown) -> Option<&Pose> {
    shown
        .0
        .as_ref()
        .filter(|pose| !pose.state.parts.wheels.is_empty())
}

/// The ground to the right and to the left of a wheel.
fn rut_edges(pose: &Pose, wheel: &Wheel, ground: &Ground) -> [DVec3; 2] {
    [-0.5, 0.5].map(|side| {
        let beside = wheel.foot + DVec3::Y * side * RUT_WIDTH * wheel.width;
        ground.beneath(pose.point(beside))
    })
}
