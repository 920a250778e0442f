//! The prints that a lander's pads press into the soil, as squares laid on the ground.

use super::pose::{Pose, Shown};
use super::translucent::hidden_effect;
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::DVec3;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use lowgate::moon::{Effect, Ground, MoonMaterials, Placed};
use lowgate_terrain::cube::tangents;

const MOST_PRINTS: usize = 200;
/// A pad that slides this many of its radii makes another print.
const STRIDE: f64 = 0.8;
/// A square reaches this many radii from its middle, to take in the soil that is pushed up.
const REACH: f64 = 1.35;
const CORNERS: [[f64; 2]; 6] = [
    [-REACH, -REACH],
    [REACH, -REACH],
    [REACH, REACH],
    [-REACH, -REACH],
    [REACH, REACH],
    [-REACH, REACH],
];

#[derive(Component, Default)]
pub struct Prints {
    /// The middle and the radius of each.
    pressed: Vec<(DVec3, f64)>,
    tick: u64,
}

impl Prints {
    /// Says whether any pad made a new one.
    fn press(&mut self, pose: &Pose) -> bool {
        let before = self.pressed.len();
        let legs = &pose.setup.vehicle().design().legs;
        for (leg, now) in legs.iter().zip(pose.state.parts.legs.iter()) {
            let sole = pose.point(leg.sole(now.stroke));
            let radius = 0.5 * leg.pad_diameter;
            let is_here = |&(middle, _): &(DVec3, f64)| middle.distance(sole) < STRIDE * radius;
            let has_room = self.pressed.len() < MOST_PRINTS;
            if now.contact && has_room && !self.pressed.iter().any(is_here) {
                self.pressed.push((sole, radius));
            }
        }
        self.pressed.len() > before
    }

    fn mesh(&self, origin: DVec3, ground: &Ground) -> Mesh {
        let mut positions = Vec::new();
        // In place of a normal, each corner carries the direction in which u runs.
        let mut directions = Vec::new();
        let mut uvs = Vec::new();
        for &(middle, radius) in &self.pressed {
            let up = middle.normalize();
            let [along, _] = tangents(up);
            for [u, v] in CORNERS {
                let corner = ground.beneath(middle + (along * u + up.cross(along) * v) * radius);
                positions.push((corner - origin).as_vec3());
                directions.push(along.as_vec3());
                uvs.push([u as f32, v as f32]);
            }
        }
        Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, directions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
    }
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>) {
    let effect = hidden_effect(default(), &shared);
    let mut prints = commands.spawn((Prints::default(), effect, NoFrustumCulling));
    prints.insert(Effect::Print.tag(1.0));
}

pub fn update(
    prints: Single<(&mut Prints, &mut Mesh3d, &mut Placed, &mut Visibility)>,
    shown: Res<Shown>,
    ground: Res<Ground>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut prints, mut mesh, mut place, mut visibility) = prints.into_inner();
    let Some(pose) = &shown.0 else {
        *prints = default();
        visibility.set_if_neq(Visibility::Hidden);
        return;
    };
    // Time runs backwards on a restart or a rewind, which wipes the prints. It does when a lander
    // lifts off again too, but that one is standing in them.
    if pose.state.tick < prints.tick && !pose.state.is_touching() {
        prints.pressed.clear();
        visibility.set_if_neq(Visibility::Hidden);
    }
    prints.tick = pose.state.tick;
    if prints.press(pose) {
        visibility.set_if_neq(Visibility::Visible);
        place.0 = pose.position();
        mesh.0 = meshes.add(prints.mesh(place.0, &ground));
    }
}
