//! The prints that a lander's pads press into the soil, as squares laid on the ground.

use super::pose::{Pose, Shown};
use super::translucent::{SQUARE, Vertices, hidden_effect};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Effect, Ground, MoonMaterials, Placed};
use lowgate_terrain::cube::tangents;

const MOST_PRINTS: usize = 200;
/// A pad that slides this many of its radii makes another print.
const STRIDE: f64 = 0.8;
/// A square reaches this many radii from its middle, to take in the soil that is pushed up.
const REACH: f32 = 1.35;

#[derive(Component, Default)]
pub struct Prints {
    pressed: Vec<Print>,
}

struct Print {
    middle: DVec3,
    radius: f64,
    /// When it was made.
    tick: u64,
}

impl Prints {
    /// Time runs backwards on a restart or a rewind. Says whether that wiped any.
    fn wipe_those_after(&mut self, tick: u64) -> bool {
        let before = self.pressed.len();
        self.pressed.retain(|print| print.tick <= tick);
        self.pressed.len() < before
    }

    /// Says whether any pad made a new one.
    fn press(&mut self, pose: &Pose) -> bool {
        let before = self.pressed.len();
        let legs = &pose.setup.vehicle().design().legs;
        for (leg, now) in legs.iter().zip(pose.state.parts.legs.iter()) {
            let sole = pose.point(leg.sole(now.stroke));
            let radius = 0.5 * leg.pad_diameter;
            let is_here = |print: &Print| print.middle.distance(sole) < STRIDE * radius;
            let has_room = self.pressed.len() < MOST_PRINTS;
            if now.contact && has_room && !self.pressed.iter().any(is_here) {
                self.pressed.push(Print {
                    middle: sole,
                    radius,
                    tick: pose.state.tick,
                });
            }
        }
        self.pressed.len() > before
    }

    fn mesh(&self, origin: DVec3, ground: &Ground) -> Mesh {
        let mut vertices = Vertices::default();
        for &Print { middle, radius, .. } in &self.pressed {
            let up = middle.normalize();
            let [along, _] = tangents(up);
            for uv in SQUARE.map(|corner| REACH * corner) {
                let offset = along * f64::from(uv.x) + up.cross(along) * f64::from(uv.y);
                let corner = ground.beneath(middle + offset * radius);
                vertices.add((corner - origin).as_vec3(), along.as_vec3(), uv);
            }
        }
        vertices.into_mesh()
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
    let has_lost_some = prints.wipe_those_after(pose.state.tick);
    let has_gained_some = prints.press(pose);
    if prints.pressed.is_empty() {
        visibility.set_if_neq(Visibility::Hidden);
    } else if has_lost_some || has_gained_some {
        visibility.set_if_neq(Visibility::Visible);
        place.0 = pose.position();
        mesh.0 = meshes.add(prints.mesh(place.0, &ground));
    }
}
