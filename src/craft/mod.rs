//! Draws the vehicle that is [`Shown`].

mod builder;
mod colliders;
mod effects;
mod lander;
mod part;
mod pose;
mod rover;
mod tracks;
mod wreck;

pub use pose::{Pose, Shown};
#[cfg(test)]
pub use wreck::Fragment;

use crate::moon::shading::{SharedData, VehicleLight};
use crate::moon::stage::{Placed, Stage, Step};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use part::Part;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shown>()
        .init_resource::<Parked>()
        .init_resource::<Lamp>()
        .add_plugins(wreck::plugin)
        .add_systems(Startup, (effects::spawn, tracks::spawn))
        .add_systems(
            Update,
            (
                keep_models,
                pose_models,
                light,
                effects::update,
                tracks::update,
                colliders::draw,
            )
                .chain()
                .after(Step::Look)
                .before(Step::Dress),
        );
}

/// A lander left standing while its rover is driven.
#[derive(Resource, Default)]
pub struct Parked(pub Option<Pose>);

/// Whether the landing light is on.
#[derive(Resource, Default)]
pub struct Lamp(pub bool);

#[derive(Component)]
struct Model {
    vehicle: Vehicle,
    parked: bool,
}

fn keep_models(
    mut commands: Commands,
    models: Query<(Entity, &Model)>,
    shown: Res<Shown>,
    left: Res<Parked>,
    shared: Res<SharedData>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (parked, pose) in [(false, &shown.0), (true, &left.0)] {
        let (wanted, existing) = (
            pose.as_ref().map(|pose| pose.setup.vehicle()),
            models.iter().find(|(_, model)| model.parked == parked),
        );
        if wanted == existing.map(|(_, model)| &model.vehicle) {
            continue;
        }
        existing
            .iter()
            .for_each(|(entity, _)| commands.entity(*entity).despawn());
        let Some(vehicle) = wanted else { continue };
        let parts = if let Vehicle::Rover(spec) = vehicle {
            rover::parts(spec)
        } else {
            lander::parts()
        };
        commands
            .spawn((
                Model {
                    vehicle: vehicle.clone(),
                    parked,
                },
                Placed::default(),
                Visibility::default(),
            ))
            .with_children(|model| {
                for (part, mesh) in parts {
                    model.spawn((
                        part,
                        Mesh3d(meshes.add(mesh)),
                        MeshMaterial3d(shared.object.clone()),
                    ));
                }
            });
    }
}

fn pose_models(
    mut models: Query<(&Model, &Children, &mut Placed, &mut Transform), Without<Part>>,
    mut parts: Query<(&Part, &mut Transform)>,
    shown: Res<Shown>,
    left: Res<Parked>,
    mut rolled: Local<[f64; 4]>,
) {
    for (model, children, mut place, mut transform) in &mut models {
        let Some(pose) = (if model.parked { &left.0 } else { &shown.0 }) else {
            continue;
        };
        (place.0, transform.rotation, transform.scale) = (
            pose.position(),
            pose.rotation().as_quat(),
            lander::stretch(&model.vehicle),
        );
        let (state, broken) = (
            &pose.state,
            pose.wrecked
                .map_or(0.0, |since| (6.0 * since).min(1.0) as f32),
        );
        let stroke = |leg: usize| state.stroke[leg] as f32 / transform.scale.z;
        let mut children = parts.iter_many_mut(children);
        while let Some((part, mut transform)) = children.fetch_next() {
            *transform = match (*part, &model.vehicle) {
                (Part::Cabin, _) => {
                    Transform::from_xyz(0.35 * broken, 0.2 * broken, -0.45 * broken)
                        .with_rotation(Quat::from_scaled_axis(Vec3::new(-0.2, 0.33, 0.25) * broken))
                }
                (Part::Piston(leg), _) => lander::piston(leg, stroke(leg)),
                (Part::Pad(leg), _) => Transform::from_translation(lander::pad(leg, stroke(leg))),
                // A probe folds sideways as the ground comes up to its pad.
                (Part::Probe(leg), _) => Transform::from_translation(lander::pad(leg, stroke(leg)))
                    .with_rotation(
                        lander::leg_turn(leg)
                            * Quat::from_rotation_x(
                                (state.altitude as f32 / 1.72).clamp(0.0, 1.0).acos(),
                            ),
                    ),
                (Part::Wheel(wheel), Vehicle::Rover(spec)) => {
                    rolled[wheel] = (rolled[wheel]
                        + state.wheel_speeds[wheel] * pose.elapsed / spec.wheel_radius)
                        % std::f64::consts::TAU;
                    let rotation =
                        Quat::from_rotation_z(spec.ackermann(wheel, state.steering).0 as f32)
                            * Quat::from_rotation_y(rolled[wheel] as f32);
                    Transform::from_translation(spec.hub(wheel, state.stroke[wheel]).as_vec3())
                        .with_rotation(rotation)
                }
                _ => Transform::IDENTITY,
            };
        }
    }
}

fn light(
    mut light: ResMut<VehicleLight>,
    mut stage: ResMut<Stage>,
    shown: Res<Shown>,
    lamp: Res<Lamp>,
) {
    let Some(pose) = &shown.0 else {
        *light = default();
        return;
    };
    let (centre, body, height) = (
        pose.position(),
        pose.rotation(),
        pose.setup.vehicle().standing_height(),
    );
    (light.position, light.horizon) = (Some(centre), stage.skyline(centre));
    let (place, axis) = if pose.setup.vehicle().lander().is_some() {
        (DVec3::new(0.62, 0.0, -0.3), DVec3::new(0.6, 0.0, -0.8))
    } else {
        (DVec3::new(2.1, 0.0, 1.2), DVec3::new(0.96, 0.0, -0.28))
    };
    light.lamp =
        (lamp.0 && pose.wrecked.is_none()).then(|| (centre + body * place * height, body * axis));
}
