//! The ball of burning propellant in a violent crash, and the mark that it leaves.

use super::crash::Wreck;
use crate::craft::translucent::hidden_effect;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate::moon::{Effect, Ground, MoonMaterials, Placed, VehicleLight};

const SECONDS: f64 = 0.7;
/// A gentler crash bursts no tank.
const LEAST_VIOLENCE: f64 = 0.5;
const MESH_RADIUS: f32 = 0.4;
const FIRST_SCALE: f64 = 8.0;
const GROWTH_PER_SECOND: f64 = 70.0;
const FIRST_BRIGHTNESS: f64 = 2.5;
/// How much of the ground's top layer is blown away in each frame.
const SCOUR: f64 = 0.3;

#[derive(Component)]
pub struct Flash;

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let ball = meshes.add(Sphere::new(MESH_RADIUS));
    commands.spawn((Flash, hidden_effect(ball, &shared)));
}

pub fn update(
    flash: Single<(&mut Placed, &mut Transform, &mut MeshTag, &mut Visibility), With<Flash>>,
    wreck: Res<Wreck>,
    ground: Res<Ground>,
    mut light: ResMut<VehicleLight>,
) {
    let (mut place, mut transform, mut tag, mut visibility) = flash.into_inner();
    let burning = wreck
        .crash
        .filter(|crash| wreck.age < SECONDS && crash.violence() > LEAST_VIOLENCE);
    let Some(crash) = burning else {
        visibility.set_if_neq(Visibility::Hidden);
        return;
    };
    let scale = FIRST_SCALE + GROWTH_PER_SECOND * wreck.age * crash.violence();
    let brightness = FIRST_BRIGHTNESS * (1.0 - wreck.age / SECONDS).powi(3);
    visibility.set_if_neq(Visibility::Visible);
    place.0 = crash.origin;
    transform.scale = Vec3::splat(scale as f32);
    *tag = Effect::Flame.tag(brightness);
    light.scour(ground.beneath(crash.origin), SCOUR);
}
