//! Keeps one model for the vehicle that is shown and one for a parked lander. A model is an entity
//! with a child for each [`Part`], and every frame each is placed afresh from the pose.

use super::part::Part;
use super::pose::{Pose, Shown};
use super::{lander, rover};
use bevy::prelude::*;
use lowgate::moon::{MoonMaterials, Placed};
use lowgate_sim::State;
use lowgate_sim::internal::{RoverSpec, Vehicle};
use std::f64::consts::TAU;

/// The share of its collapse that a wrecked cabin goes through each second.
const COLLAPSE_RATE: f64 = 6.0;
/// How far a collapsed cabin has slid, in metres.
const COLLAPSE_SHIFT: Vec3 = Vec3::new(0.35, 0.2, -0.45);
/// How far a collapsed cabin has turned, as an axis scaled by radians.
const COLLAPSE_TURN: Vec3 = Vec3::new(-0.2, 0.33, 0.25);

/// A lander left standing while its rover is driven.
#[derive(Resource, Default)]
pub struct Parked(pub Option<Pose>);

#[derive(Component)]
pub struct Model {
    vehicle: Vehicle,
    is_parked: bool,
}

/// Replaces each model that is not of the vehicle now wanted.
pub fn respawn_changed(
    mut commands: Commands,
    models: Query<(Entity, &Model)>,
    shown: Res<Shown>,
    parked: Res<Parked>,
    shared: Res<MoonMaterials>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (is_parked, pose) in [(false, &shown.0), (true, &parked.0)] {
        let wanted = pose.as_ref().map(|pose| pose.setup.vehicle());
        let existing = models
            .iter()
            .find(|(_, model)| model.is_parked == is_parked);
        if wanted == existing.map(|(_, model)| &model.vehicle) {
            continue;
        }
        if let Some((entity, _)) = existing {
            commands.entity(entity).despawn();
        }
        if let Some(vehicle) = wanted {
            let model = Model {
                vehicle: vehicle.clone(),
                is_parked,
            };
            spawn(&mut commands, model, &shared, &mut meshes);
        }
    }
}

fn spawn(commands: &mut Commands, model: Model, shared: &MoonMaterials, meshes: &mut Assets<Mesh>) {
    let parts = if let Vehicle::Rover(spec) = &model.vehicle {
        rover::parts(spec)
    } else {
        lander::parts()
    };
    commands
        .spawn((model, Placed::default(), Visibility::default()))
        .with_children(|parent| {
            for (part, mesh) in parts {
                parent.spawn((
                    part,
                    Mesh3d(meshes.add(mesh)),
                    MeshMaterial3d(shared.object.clone()),
                ));
            }
        });
}

pub fn place(
    mut models: Query<(&Model, &Children, &mut Placed, &mut Transform), Without<Part>>,
    mut parts: Query<(&Part, &mut Transform)>,
    shown: Res<Shown>,
    parked: Res<Parked>,
    mut wheel_angles: Local<[f64; 4]>,
) {
    for (model, children, mut place, mut transform) in &mut models {
        let pose = if model.is_parked { &parked.0 } else { &shown.0 };
        let Some(pose) = pose else { continue };
        let stretch = lander::stretch(&model.vehicle);
        place.0 = pose.position();
        transform.rotation = pose.rotation().as_quat();
        transform.scale = stretch;

        // Parts are stretched with the model, so a stroke is shrunk to come out true.
        let stroke = |leg: usize| pose.state.stroke[leg] as f32 / stretch.z;
        let altitude = pose.state.altitude as f32;
        let mut children = parts.iter_many_mut(children);
        while let Some((part, mut transform)) = children.fetch_next() {
            *transform = match (*part, &model.vehicle) {
                (Part::Cabin, _) => cabin(pose),
                (Part::Piston(leg), _) => lander::piston(leg, stroke(leg)),
                (Part::Pad(leg), _) => lander::pad(leg, stroke(leg)),
                (Part::Probe(leg), _) => lander::probe(leg, stroke(leg), altitude),
                (Part::Wheel(index), Vehicle::Rover(spec)) => {
                    let turn = pose.state.wheel_speeds[index] * pose.elapsed / spec.wheel_radius;
                    wheel_angles[index] = (wheel_angles[index] + turn) % TAU;
                    wheel(spec, &pose.state, index, wheel_angles[index])
                }
                _ => Transform::IDENTITY,
            };
        }
    }
}

/// The cabin slumps off the descent stage in a wreck.
fn cabin(pose: &Pose) -> Transform {
    let collapse = match pose.wrecked {
        Some(seconds) => (COLLAPSE_RATE * seconds).min(1.0) as f32,
        None => 0.0,
    };
    Transform::from_translation(COLLAPSE_SHIFT * collapse)
        .with_rotation(Quat::from_scaled_axis(COLLAPSE_TURN * collapse))
}

fn wheel(spec: &RoverSpec, state: &State, index: usize, rolled_angle: f64) -> Transform {
    let (steered_angle, _) = spec.ackermann(index, state.steering);
    let steer = Quat::from_rotation_z(steered_angle as f32);
    let roll = Quat::from_rotation_y(rolled_angle as f32);
    let hub = spec.hub(index, state.stroke[index]);
    Transform::from_translation(hub.as_vec3()).with_rotation(steer * roll)
}
