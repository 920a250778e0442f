//! The engine's glow, the thrusters' puffs, and the dust that the engine raises.
//!
//! Each is a translucent cone on an entity of its own, which is hidden while it is too faint to see.

mod cones;
mod dust;
mod flames;
mod jet;

use super::pose::Shown;
use bevy::light::NotShadowCaster;
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use dust::Blast;
use flames::{CLUSTERS, NOZZLES_PER_CLUSTER};
use lowgate::moon::{Ground, MoonMaterials, Placed, VehicleLight};

/// A plume of no more than this strength is hidden.
const FAINTEST: f64 = 0.004;

#[derive(Component, Clone, Copy)]
pub enum Plume {
    Dust,
    Engine,
    Thruster { cluster: usize, nozzle: usize },
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let flame = meshes.add(flames::mesh());
    let mut plumes = Vec::new();
    for cluster in 0..CLUSTERS {
        for nozzle in 0..NOZZLES_PER_CLUSTER {
            plumes.push(Plume::Thruster { cluster, nozzle });
        }
    }
    plumes.extend([Plume::Engine, Plume::Dust]);
    for plume in plumes {
        commands.spawn((plume, hidden_effect(flame.clone(), &shared)));
    }
}

/// An entity that is drawn with the translucent material, once something shows it.
pub fn hidden_effect(mesh: Handle<Mesh>, shared: &MoonMaterials) -> impl Bundle {
    (
        Mesh3d(mesh),
        MeshMaterial3d(shared.effect.clone()),
        MeshTag(0),
        Placed::default(),
        NotShadowCaster,
        Visibility::Hidden,
    )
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
    ground: Res<Ground>,
    mut light: ResMut<VehicleLight>,
    mut puffs: Local<DVec3>,
) {
    let lander = shown
        .0
        .as_ref()
        .filter(|pose| pose.setup.vehicle().lander().is_some());
    let blast = lander.and_then(|pose| Blast::under(pose, &ground));
    if let Some(pose) = lander
        && let Some(blast) = blast
    {
        light.scour(blast.place, blast.scour(pose.elapsed));
    }
    *puffs = lander.map_or(DVec3::ZERO, |pose| flames::linger(*puffs, pose));

    for (plume, mut place, mut transform, mut tag, mut visibility, mut mesh) in &mut plumes {
        let jet = match *plume {
            Plume::Dust => blast.map(Blast::jet),
            Plume::Engine => lander.map(flames::engine),
            Plume::Thruster { cluster, nozzle } => {
                lander.map(|pose| flames::thruster(pose, cluster, nozzle, *puffs))
            }
        };
        let Some(jet) = jet.filter(|jet| jet.strength > FAINTEST) else {
            visibility.set_if_neq(Visibility::Hidden);
            continue;
        };
        visibility.set_if_neq(Visibility::Visible);
        place.0 = jet.origin;
        *tag = jet.effect.tag(jet.strength);
        transform.rotation = jet.rotation().as_quat();
        transform.scale = Vec3::splat(jet.size);
        if matches!(plume, Plume::Dust) {
            mesh.0 = meshes.add(dust::mesh(&ground, &jet));
        }
    }
}
