//! The engine's glow, the thrusters' puffs, and the dust that the engine raises.

use super::lander;
use super::pose::{Pose, Shown};
use crate::moon::shading::{Effect, SharedData, VehicleLight};
use crate::moon::stage::{Placed, Stage};
use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::math::{DQuat, DVec3};
use bevy::mesh::{Indices, MeshTag, PrimitiveTopology};
use bevy::prelude::*;
use lowgate_terrain::math::smoothstep;

/// Apollo crews first saw dust at about this height.
const DUST_HEIGHT: f64 = 32.0;
const DUST_RADIUS: f32 = 70.0;
/// The sheet leaves 1 to 3° above the ground (Immer et al. 2008).
const DUST_ANGLES: [f32; 3] = [1.2, 2.2, 3.4];

const SIDES: u16 = 32;

#[derive(Component, Clone, Copy)]
pub enum Plume {
    Dust,
    Engine,
    /// A cluster, and one of its four nozzles.
    Thruster(usize, usize),
}

/// Open cones about z, each given as rings of radius and height, and raised along each side by
/// `lift`, for each unit of radius. A cone's number goes in `u`.
fn cones(cones: &[Vec<(f32, f32)>], lift: [f32; SIDES as usize]) -> Mesh {
    let (mut positions, mut normals, mut uvs, mut indices) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (cone, (ring, &(radius, height))) in cones
        .iter()
        .enumerate()
        .flat_map(|(cone, rings)| rings.iter().enumerate().map(move |ring| (cone, ring)))
    {
        let first = positions.len() as u16;
        for side in 0..SIDES {
            let out = Vec2::from_angle(std::f32::consts::TAU * f32::from(side) / f32::from(SIDES));
            positions.push((out * radius).extend(height + radius * lift[usize::from(side)]));
            normals.push(out.extend(0.0));
            uvs.push([cone as f32, 0.0]);
            let (here, next) = (first + side, first + (side + 1) % SIDES);
            indices.extend(
                (ring > 0)
                    .then(|| [here - SIDES, next - SIDES, next, here - SIDES, next, here])
                    .into_iter()
                    .flatten(),
            );
        }
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
    .with_inserted_indices(Indices::U16(indices))
}

pub fn spawn(mut commands: Commands, shared: Res<SharedData>, mut meshes: ResMut<Assets<Mesh>>) {
    let flame = meshes.add(cones(
        &[vec![(0.16, 0.0), (0.3, 0.3), (0.5, 1.0)]],
        default(),
    ));
    for plume in (0..16)
        .map(|i| Plume::Thruster(i / 4, i % 4))
        .chain([Plume::Engine, Plume::Dust])
    {
        commands.spawn((
            plume,
            Mesh3d(flame.clone()),
            MeshMaterial3d(shared.effect.clone()),
            MeshTag(0),
            Placed::default(),
            NotShadowCaster,
            Visibility::Hidden,
        ));
    }
}

/// Dust flies straight, so along each bearing it just clears the highest ground in its way.
fn sheet(stage: &mut Stage, centre: DVec3, rotation: DQuat) -> Mesh {
    let lift = std::array::from_fn(|side| {
        let out = rotation
            * bevy::math::DVec2::from_angle(std::f64::consts::TAU * side as f64 / f64::from(SIDES))
                .extend(0.0);
        [3.0, 5.0, 8.0, 12.0, 18.0, 26.0, 38.0, 55.0]
            .map(|distance| (-stage.ground.gap(centre + out * distance, 1.5) / distance) as f32)
            .into_iter()
            .fold(f32::MIN, f32::max)
    });
    cones(
        &DUST_ANGLES.map(|angle| vec![(0.0, 0.0), (1.0, angle.to_radians().tan())]),
        lift,
    )
}

/// Where the exhaust meets the ground, and how much dust it raises there.
fn blast(pose: &Pose, stage: &mut Stage) -> Option<(DVec3, f64)> {
    let (spec, down) = (
        pose.setup.vehicle().lander()?,
        pose.rotation() * DVec3::NEG_Z,
    );
    let range = (pose.state.altitude < DUST_HEIGHT && pose.state.throttle > 0.0).then(|| {
        stage
            .ground
            .cast(pose.position(), down, DUST_HEIGHT + spec.gear.height, 0.02)
    })??;
    let strength = (pose.state.throttle * spec.engine.thrust / 13_000.0).min(2.0)
        * smoothstep(DUST_HEIGHT, 0.0, range - spec.gear.height);
    Some((stage.beneath(pose.position() + down * range), strength))
}

pub fn update(
    mut plumes: Query<(
        &Plume,
        &mut Placed,
        &mut Transform,
        &mut MeshTag,
        &mut Visibility,
        &mut Mesh3d,
    )>,
    mut meshes: ResMut<Assets<Mesh>>,
    shown: Res<Shown>,
    mut stage: ResMut<Stage>,
    mut light: ResMut<VehicleLight>,
    mut puffs: Local<DVec3>,
) {
    let pose = shown
        .0
        .as_ref()
        .filter(|pose| pose.setup.vehicle().lander().is_some());
    let blast = pose.and_then(|pose| blast(pose, &mut stage));
    if let Some((pose, (place, strength))) = pose.zip(blast) {
        light.scour(place, 0.12 * strength * strength * pose.elapsed);
    }
    // A pulse lasts less than a frame, so its puff lingers.
    *puffs = pose.map_or(DVec3::ZERO, |pose| {
        pose.state
            .thrusters
            .lerp(*puffs, (-pose.elapsed / 0.05).exp())
    });
    for (plume, mut place, mut transform, mut tag, mut visibility, mut mesh) in &mut plumes {
        let jet = |from: Vec3, along: Vec3, length: f32, strength: f64| {
            let (pose, scale) = (pose?, lander::stretch(pose?.setup.vehicle()));
            Some((
                pose.position() + pose.rotation() * (from * scale).as_dvec3(),
                pose.rotation() * along.as_dvec3(),
                length * scale.z,
                Effect::Flame,
                strength,
            ))
        };
        let wanted = match *plume {
            Plume::Dust => blast.map(|(at, strength)| {
                (
                    at + at.normalize() * 0.15,
                    at.normalize(),
                    DUST_RADIUS,
                    Effect::Dust,
                    strength,
                )
            }),
            Plume::Engine => pose
                .and_then(|pose| jet(lander::NOZZLE, Vec3::NEG_Z, 4.4, 0.22 * pose.state.throttle)),
            Plume::Thruster(cluster, nozzle) => {
                let quad = lander::quad(cluster);
                let along = [
                    Vec3::Z,
                    Vec3::NEG_Z,
                    Vec3::X * quad.x.signum(),
                    Vec3::Y * quad.y.signum(),
                ][nozzle];
                let torque = along.cross(quad.with_z(0.0)).normalize().as_dvec3();
                jet(
                    quad + 0.42 * along,
                    along,
                    1.1,
                    (0.6 * (torque.dot(*puffs) - 0.12)).min(0.5),
                )
            }
        };
        let wanted = wanted.filter(|wanted| wanted.4 > 0.004);
        visibility.set_if_neq(if wanted.is_some() {
            Visibility::Visible
        } else {
            Visibility::Hidden
        });
        if let Some((at, along, size, effect, strength)) = wanted {
            (place.0, *tag) = (at, effect.tag(strength));
            let rotation = DQuat::from_rotation_arc(DVec3::Z, along);
            (transform.rotation, transform.scale) = (rotation.as_quat(), Vec3::splat(size));
            if matches!(plume, Plume::Dust) {
                mesh.0 = meshes.add(sheet(&mut stage, at, rotation));
            }
        }
    }
}
