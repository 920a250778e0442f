//! The engines' glow, the thrusters' puffs, and the dust that the engines raise.
//!
//! Each is a translucent cone on an entity of its own, which is hidden while it is too faint to see.

mod cones;
mod dust;
mod flames;
mod jet;

use super::pose::Shown;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use dust::Blast;
use flames::{MOST_FLAMES, Puffs};
use lowgate::moon::{Ground, MoonMaterials, Placed, VehicleLight};

/// A plume of no more than this strength is hidden.
const FAINTEST: f64 = 0.004;

#[derive(Component, Clone, Copy)]
pub enum Plume {
    Dust,
    /// The one with this number among the vehicle's flames.
    Flame(usize),
}

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let flame = meshes.add(flames::mesh());
    for plume in (0..MOST_FLAMES).map(Plume::Flame).chain([Plume::Dust]) {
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
    mut puffs: Local<Puffs>,
) {
    let mut blast = None;
    let mut flames = Vec::new();
    if let Some(pose) = &shown.0 {
        blast = Blast::under(pose, &ground);
        if let Some(blast) = blast {
            light.scour(blast.place, blast.scour(pose.elapsed));
        }
        puffs.linger(pose);
        flames = flames::all(pose, &puffs);
    }

    for (plume, mut place, mut transform, mut tag, mut visibility, mut mesh) in &mut plumes {
        let jet = match *plume {
            Plume::Dust => blast.map(Blast::jet),
            Plume::Flame(number) => flames.get(number).copied(),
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
