//! Keeps one model for the vehicle that is shown and one for a parked lander. A model is an entity
//! with a child for each [`Part`], and every frame each is placed afresh from the pose.

use super::part::Part;
use super::pose::{Pose, Shown};
use super::{assembly, lander, rover, wheels};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{MoonMaterials, Placed};
use lowgate_sim::Vehicle;
use lowgate_sim::parts::MOST_WHEELS;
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
    /// Radians through which each wheel has rolled.
    rolled: [f64; MOST_WHEELS],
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
                rolled: default(),
            };
            spawn(&mut commands, model, &shared, &mut meshes);
        }
    }
}

fn spawn(commands: &mut Commands, model: Model, shared: &MoonMaterials, meshes: &mut Assets<Mesh>) {
    let vehicle = &model.vehicle;
    let parts = match vehicle.version() {
        1 if vehicle.flight().is_some() => lander::parts(),
        1 => rover::parts(vehicle.design()),
        _ => assembly::parts(vehicle),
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
    mut models: Query<(&mut Model, &Children, &mut Placed, &mut Transform), Without<Part>>,
    mut parts: Query<(&Part, &mut Transform)>,
    shown: Res<Shown>,
    parked: Res<Parked>,
) {
    for (mut model, children, mut place, mut transform) in &mut models {
        let pose = if model.is_parked { &parked.0 } else { &shown.0 };
        let Some(pose) = pose else { continue };
        model.roll_wheels(pose);
        let stretch = lander::stretch(&model.vehicle);
        place.0 = pose.point(DVec3::ZERO);
        transform.rotation = pose.rotation().as_quat();
        transform.scale = stretch.unwrap_or(Vec3::ONE);

        let design = model.vehicle.design();
        let state = &pose.state;
        let mut children = parts.iter_many_mut(children);
        while let Some((&part, mut transform)) = children.fetch_next() {
            *transform = match (part, stretch) {
                (Part::Cabin, _) => cabin(pose),
                (Part::Wheel(number), _) => {
                    wheels::place(design, state, number, model.rolled[number])
                }
                (_, Some(stretch)) => lander::place(part, state, stretch),
                (_, None) => assembly::place(part, design, state),
            };
        }
    }
}

impl Model {
    fn roll_wheels(&mut self, pose: &Pose) {
        let wheels = self
            .vehicle
            .design()
            .wheels
            .iter()
            .zip(pose.state.parts.wheels.iter());
        for (rolled, (wheel, now)) in self.rolled.iter_mut().zip(wheels) {
            *rolled = (*rolled + now.speed * pose.elapsed / wheel.radius) % TAU;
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
