//! The rooster tails of soil that wheels throw up. With no air, each puff flies on a parabola.
//!
//! A tread carries soil up the back of its wheel and lets go of it on the way, so a puff leaves with
//! the speed of the rim at that point. All the puffs are one mesh, which is made again in each frame.

use crate::craft::pose::{Pose, Shown};
use crate::craft::translucent::{SQUARE, Vertices, hidden_effect};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Effect, MoonMaterials, Placed};
use lowgate_sim::parts::{Wheel, WheelState};
use lowgate_terrain::math::smoothstep;
use lowgate_terrain::random::Random;

/// For each metre that a rim turns through.
const PUFFS_PER_METRE: f64 = 220.0;
const MOST_PUFFS: usize = 6000;
/// A slow wheel lifts no soil. It lifts more and more between these speeds of its rim, in m/s.
const LIFTING_SPEEDS: [f64; 2] = [0.3, 1.8];
/// Soil is let go between these angles up the back of the wheel, in radians from the ground.
const RELEASE_ANGLES: [f64; 2] = [0.35, 1.45];
/// It has between these shares of the rim's speed about the hub, and this share of it at random.
const SPEED_SHARES: [f64; 2] = [0.45, 0.95];
const SCATTER: f64 = 0.09;
/// A puff's radius in metres at first, and its growth in a second.
const FIRST_RADIUS: f64 = 0.02;
const SWELLING: f64 = 0.03;
/// How much of what is behind it a new puff hides. It thins as it swells.
const FIRST_DENSITY: f64 = 0.8;
/// No more seconds than this are made up for after a slow frame.
const LONGEST_FRAME: f64 = 0.5;

#[derive(Component, Default)]
pub struct Spray {
    puffs: Vec<Puff>,
    tick: u64,
}

/// In Moon-fixed axes.
struct Puff {
    start: DVec3,
    velocity: DVec3,
    gravity: DVec3,
    /// In seconds.
    age: f64,
    lifetime: f64,
    /// From 0 to 1. It gives the puff a grain of its own.
    pattern: f32,
}

impl Puff {
    fn thrown(pose: &Pose, wheel: &Wheel, now: &WheelState, random: &mut Random) -> Self {
        let body = pose.rotation();
        let up = body * DVec3::Z;
        let back = body * DVec3::NEG_X * now.speed.signum();
        let across = body * DVec3::Y * wheel.width * random.range(-0.5, 0.5);
        let (sin, cos) = random.range(RELEASE_ANGLES[0], RELEASE_ANGLES[1]).sin_cos();
        let height = wheel.radius * (1.0 - cos);
        let on_rim = back * wheel.radius * sin + up * height + across;

        let speed = now.speed.abs() * random.range(SPEED_SHARES[0], SPEED_SHARES[1]);
        let flung = (back * cos + up * sin + SCATTER * random.direction()) * speed;
        let carried = pose.frame.site.axes() * pose.state.velocity;
        let gravity = pose.frame.site.axes() * pose.frame.gravity(pose.state.position);
        // It was thrown at some time in this frame, from where the wheel was then.
        let age = random.range(0.0, pose.elapsed.min(LONGEST_FRAME));
        let rising = flung.dot(up);
        let landing = (rising * rising + 2.0 * gravity.length() * height).sqrt();
        Self {
            start: pose.point(wheel.foot) + on_rim - carried * age,
            velocity: carried + flung,
            gravity,
            age,
            lifetime: (rising + landing) / gravity.length(),
            pattern: random.unit() as f32,
        }
    }

    fn position(&self) -> DVec3 {
        self.start + (self.velocity + 0.5 * self.gravity * self.age) * self.age
    }

    /// Its radius, its density and its pattern.
    fn look(&self) -> Vec3 {
        let radius = FIRST_RADIUS + SWELLING * self.age;
        let density = FIRST_DENSITY * FIRST_RADIUS / radius;
        Vec3::new(radius as f32, density as f32, self.pattern)
    }
}

impl Spray {
    fn advance(&mut self, pose: &Pose) {
        // Time runs backwards on a restart or a rewind.
        if pose.state.tick < self.tick {
            self.puffs.clear();
        }
        self.tick = pose.state.tick;
        for puff in &mut self.puffs {
            puff.age += pose.elapsed;
        }
        self.puffs.retain(|puff| puff.age < puff.lifetime);

        let mut random = Random::new(self.tick, "spray");
        let wheels = &pose.setup.vehicle().design().wheels;
        for (wheel, now) in wheels.iter().zip(pose.state.parts.wheels.iter()) {
            let lifted = smoothstep(LIFTING_SPEEDS[0], LIFTING_SPEEDS[1], now.speed.abs());
            let rolled = now.speed.abs() * pose.elapsed.min(LONGEST_FRAME);
            let wanted = PUFFS_PER_METRE * rolled * lifted * f64::from(now.contact);
            let count = ((wanted + random.unit()) as usize).min(MOST_PUFFS - self.puffs.len());
            let throw = |_| Puff::thrown(pose, wheel, now, &mut random);
            self.puffs.extend((0..count).map(throw));
        }
    }

    fn mesh(&self, origin: DVec3) -> Mesh {
        let mut vertices = Vertices::default();
        for puff in &self.puffs {
            let middle = (puff.position() - origin).as_vec3();
            for corner in SQUARE {
                vertices.add(middle, puff.look(), corner);
            }
        }
        vertices.into_mesh()
    }
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>) {
    let effect = hidden_effect(default(), &shared);
    let mut spray = commands.spawn((Spray::default(), effect, NoFrustumCulling));
    spray.insert(Effect::Soil.tag(1.0));
}

pub fn update(
    spray: Single<(&mut Spray, &mut Mesh3d, &mut Placed, &mut Visibility)>,
    shown: Res<Shown>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut spray, mut mesh, mut place, mut visibility) = spray.into_inner();
    match &shown.0 {
        Some(pose) if pose.elapsed == 0.0 && pose.state.tick == spray.tick => return,
        Some(pose) => spray.advance(pose),
        None => *spray = default(),
    }
    let Some(first) = spray.puffs.first() else {
        visibility.set_if_neq(Visibility::Hidden);
        return;
    };
    visibility.set_if_neq(Visibility::Visible);
    place.0 = first.start;
    mesh.0 = meshes.add(spray.mesh(place.0));
}
