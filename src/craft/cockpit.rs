//! The inside of a lander's cabin, which is drawn only around a pilot who looks out of it.
//!
//! It is built about the pilot's eye and not the hull, so it suits any lander. Its shapes are in
//! assets/models/cockpit.toml.

use super::silhouette::Outline;
use super::solids::{Builder, described};
use bevy::light::NotShadowCaster;
use bevy::math::{Affine3A, DQuat, DVec3};
use bevy::prelude::*;
use lowgate::moon::{MoonMaterials, Placed};

const DESCRIPTION: &str = include_str!("../../assets/models/cockpit.toml");
/// In the description's axes.
const EYE: Vec3 = Vec3::new(0.0, 0.3915, 0.0);

/// Where the pilot is, while the view is from a lander's cockpit.
#[derive(Resource, Default)]
pub struct Cockpit(pub Option<Seat>);

#[derive(Clone, Copy)]
pub struct Seat {
    /// Moon-fixed.
    pub eye: DVec3,
    /// To Moon-fixed axes, from those of the pilot's head at rest: x ahead, y to the left and z up.
    pub rotation: DQuat,
}

#[derive(Component)]
pub struct Cabin;

pub fn spawn(mut commands: Commands, shared: Res<MoonMaterials>, mut meshes: ResMut<Assets<Mesh>>) {
    let cabin = described(DESCRIPTION).part("cabin");
    let mesh = Builder::mesh(|model| model.add(&cabin, Affine3A::from_translation(-EYE)));
    commands.spawn((
        Cabin,
        Outline::of(&mesh),
        Mesh3d(meshes.add(mesh)),
        MeshMaterial3d(shared.object.clone()),
        Placed::default(),
        NotShadowCaster,
        Visibility::Hidden,
    ));
}

pub fn place(
    cabin: Single<(&mut Placed, &mut Transform, &mut Visibility), With<Cabin>>,
    cockpit: Res<Cockpit>,
) {
    let (mut place, mut transform, mut visibility) = cabin.into_inner();
    let Some(seat) = cockpit.0 else {
        visibility.set_if_neq(Visibility::Hidden);
        return;
    };
    visibility.set_if_neq(Visibility::Visible);
    place.0 = seat.eye;
    transform.rotation = seat.rotation.as_quat();
}
