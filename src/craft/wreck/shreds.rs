//! Shreds of foil. With no air they fly on parabolas, and they are too soft to bounce, so each needs
//! only a formula and a seed.

use super::crash::{Crash, GRAVITY, Wreck};
use crate::craft::solids::{Builder, Finish};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Ground, MoonMaterials, Placed};
use lowgate_terrain::random::Random;

const COUNT: u64 = 140;
const FINISHES: [Finish; 5] = [
    Finish::GoldFoil,
    Finish::GoldFoil,
    Finish::SilverFoil,
    Finish::BlackFoil,
    Finish::Panel,
];
/// Two triangles with a fold between them, about a metre across.
const CRUMPLED: [[Vec3; 3]; 2] = [
    [
        Vec3::new(0.5, 0.0, 0.0),
        Vec3::new(0.1, 0.35, 0.12),
        Vec3::new(-0.4, 0.2, 0.0),
    ],
    [
        Vec3::new(-0.4, 0.2, 0.0),
        Vec3::new(-0.2, -0.3, 0.08),
        Vec3::new(0.5, 0.0, 0.0),
    ],
];
/// How strongly shreds favour going up over any other way.
const UPWARD_BIAS: f64 = 0.9;
/// Metres per second, at a violence of 1.
const SPEEDS: [f64; 2] = [0.5, 7.0];
/// The most of the vehicle's level speed that a shred keeps, in m/s.
const MOST_DRIFT: f64 = 20.0;
/// Shreds start this many metres from the crash's origin.
const SCATTER: f64 = 2.0;
/// Radians per second.
const SPIN: f64 = 5.0;
/// A shred's size is the cube of a number in this range, so that most are small.
const SIZE_ROOTS: [f64; 2] = [0.5, 1.15];
/// A shred lies this many metres above the ground, so that it is not buried.
const RESTING_HEIGHT: f64 = 0.05;
/// A shred that starts in the ground has this many seconds to leave it.
const SHORTEST_FLIGHT: f64 = 0.5;
/// The ground that a flying shred is checked against is sampled this many metres apart.
const GROUND_SPACING: f64 = 1.0;

#[derive(Component)]
pub struct Shred {
    seed: u64,
    /// The wreck's age when this was seen to land.
    landed_at: Option<f64>,
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let shapes = FINISHES.map(|finish| meshes.add(mesh(finish)));
    for (seed, shape) in (0..COUNT).zip(shapes.iter().cycle()) {
        commands.spawn((
            Shred {
                seed,
                landed_at: None,
            },
            Mesh3d(shape.clone()),
            MeshMaterial3d(shared.object.clone()),
            Placed::default(),
            Visibility::Hidden,
        ));
    }
}

fn mesh(finish: Finish) -> Mesh {
    Builder::mesh(|builder| {
        for half in CRUMPLED {
            builder.sheet(&half, finish);
        }
    })
}

pub fn update(
    mut shreds: Query<(&mut Shred, &mut Placed, &mut Transform, &mut Visibility)>,
    wreck: Res<Wreck>,
    ground: Res<Ground>,
) {
    for (mut shred, mut place, mut transform, mut visibility) in &mut shreds {
        let Some(crash) = &wreck.crash else {
            visibility.set_if_neq(Visibility::Hidden);
            shred.landed_at = None;
            continue;
        };
        visibility.set_if_neq(Visibility::Visible);
        if shred.landed_at.is_some_and(|landed| landed <= wreck.age) {
            continue;
        }
        let flight = Flight::of(shred.seed, crash);
        let position = flight.position(wreck.age);
        let has_landed =
            wreck.age > SHORTEST_FLIGHT && ground.gap(position, GROUND_SPACING) < RESTING_HEIGHT;
        shred.landed_at = has_landed.then_some(wreck.age);
        place.0 = if has_landed {
            ground.beneath(position) + crash.up() * RESTING_HEIGHT
        } else {
            position
        };
        transform.rotation = Quat::from_scaled_axis((flight.spin * wreck.age).as_vec3());
        transform.scale = Vec3::splat(flight.size as f32);
    }
}

/// One shred's path, in Moon-fixed axes.
struct Flight {
    start: DVec3,
    velocity: DVec3,
    gravity: DVec3,
    spin: DVec3,
    size: f64,
}

impl Flight {
    fn of(seed: u64, crash: &Crash) -> Self {
        let mut random = Random::new(seed, "shred");
        let direction = random.direction() + UPWARD_BIAS * crash.up();
        let speed = random.range(SPEEDS[0], SPEEDS[1]) * crash.violence();
        let drift = crash.drift(MOST_DRIFT) * random.unit();
        Self {
            velocity: direction * speed + drift,
            start: crash.origin + random.direction() * SCATTER,
            gravity: -GRAVITY * crash.up(),
            spin: random.direction() * SPIN,
            size: random.range(SIZE_ROOTS[0], SIZE_ROOTS[1]).powi(3),
        }
    }

    fn position(&self, seconds: f64) -> DVec3 {
        self.start + self.velocity * seconds + 0.5 * self.gravity * seconds * seconds
    }
}
