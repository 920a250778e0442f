//! A crash: a flash, a blast mark, and shreds of foil that fly on ballistic arcs and lie where they fall.

use super::builder::{BLACK_FOIL, Builder, GOLD_FOIL, PANEL, SILVER_FOIL};
use crate::flight::Shown;
use crate::shading::{Effect, SharedData, VehicleLight};
use crate::stage::{Placed, Stage};
use bevy::light::NotShadowCaster;
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate_terrain::random::Random;

const SHREDS: u64 = 140;
const FLASH_SECONDS: f64 = 0.7;

#[derive(Component)]
pub struct Shred {
    key: u64,
    resting: bool,
}

#[derive(Component)]
pub struct Flash;

pub fn spawn(mut commands: Commands, shared: Res<SharedData>, mut meshes: ResMut<Assets<Mesh>>) {
    let shapes = [GOLD_FOIL, GOLD_FOIL, SILVER_FOIL, BLACK_FOIL, PANEL].map(|finish| {
        let sliver = |z: f32| {
            vec![
                Vec3::new(0.5, 0.0, z),
                Vec3::new(0.1, 0.35, z + 0.12),
                Vec3::new(-0.4, 0.2, z),
                Vec3::new(-0.2, -0.3, z + 0.08),
            ]
        };
        meshes.add(Builder::mesh(|b| {
            b.loft(&[sliver(0.0), sliver(0.03)], &[finish])
        }))
    });
    for (key, shape) in (0..SHREDS).zip(shapes.iter().cycle()) {
        commands.spawn((
            Shred {
                key,
                resting: false,
            },
            Mesh3d(shape.clone()),
            MeshMaterial3d(shared.object.clone()),
            Placed::default(),
            Visibility::Hidden,
        ));
    }
    commands.spawn((
        Flash,
        Mesh3d(meshes.add(Sphere::new(0.4))),
        MeshMaterial3d(shared.effect.clone()),
        MeshTag(0),
        Placed::default(),
        NotShadowCaster,
        Visibility::Hidden,
    ));
}

pub fn update(
    mut shreds: Query<(&mut Shred, &mut Placed, &mut Transform, &mut Visibility), Without<Flash>>,
    flash: Single<(&mut Placed, &mut Transform, &mut MeshTag, &mut Visibility), With<Flash>>,
    shown: Res<Shown>,
    mut stage: ResMut<Stage>,
    mut light: ResMut<VehicleLight>,
    mut impact: Local<(DVec3, DVec3)>,
) {
    let since = shown.0.as_ref().and_then(|pose| pose.wrecked);
    let show = |shown: bool| {
        if shown {
            Visibility::Visible
        } else {
            Visibility::Hidden
        }
    };
    if let Some(pose) = shown
        .0
        .as_ref()
        .filter(|pose| since.is_none() || impact.0.distance(pose.position()) > 2000.0)
    {
        *impact = (
            pose.position(),
            pose.frame.site.axes() * pose.state.velocity,
        );
    }
    let (origin, violence) = (
        impact.0 + impact.0.normalize_or_zero(),
        (impact.1.length() / 12.0).clamp(0.15, 1.5),
    );
    let (mut place, mut transform, mut tag, mut visibility) = flash.into_inner();
    let burning = since.filter(|&since| since < FLASH_SECONDS && violence > 0.5);
    visibility.set_if_neq(show(burning.is_some()));
    if let Some(since) = burning {
        (place.0, transform.scale, *tag) = (
            origin,
            Vec3::splat((8.0 + 70.0 * since * violence) as f32),
            Effect::Flame.tag(2.5 * (1.0 - since / FLASH_SECONDS).powi(3)),
        );
        light.scour(stage.beneath(origin), 0.3);
    }
    for (mut shred, mut place, mut transform, mut visibility) in &mut shreds {
        visibility.set_if_neq(show(since.is_some()));
        shred.resting &= since.is_some();
        let Some(since) = since.filter(|_| !shred.resting) else {
            continue;
        };
        let (mut random, up) = (Random::new(shred.key, "shred"), origin.normalize());
        let velocity = (random.direction() + 0.9 * up) * random.range(0.5, 7.0) * violence
            + impact.1.reject_from(up).clamp_length_max(20.0) * random.unit();
        let flown =
            origin + random.direction() * 2.0 + velocity * since - up * 0.81 * since * since;
        shred.resting = stage.ground.gap(flown, 1.0) < 0.05 && since > 0.5;
        place.0 = if shred.resting {
            stage.beneath(flown) + up * 0.05
        } else {
            flown
        };
        (transform.rotation, transform.scale) = (
            Quat::from_scaled_axis((random.direction() * 5.0 * since).as_vec3()),
            Vec3::splat(random.range(0.5, 1.15).powi(3) as f32),
        );
    }
}
