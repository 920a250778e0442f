//! What every see-through thing is spawned with.

use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate::moon::{MoonMaterials, Placed};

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
