//! Tells whether a vehicle, or its cabin, stands between the eye and a place.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use lowgate::moon::Placed;

/// A mesh's triangles, for casting rays at. Each part of a model has one, and so does the cabin.
#[derive(Component)]
pub struct Outline(Option<Collider>);

impl Outline {
    pub fn of(mesh: &Mesh) -> Self {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION);
        let positions = positions
            .and_then(|values| values.as_float3())
            .unwrap_or_default();
        let corners: Vec<Vec3> = positions.iter().copied().map(Vec3::from).collect();
        let order: Vec<u32> = match mesh.indices() {
            Some(indices) => indices.iter().map(|index| index as u32).collect(),
            None => (0..corners.len() as u32).collect(),
        };
        let indices = order.as_chunks().0.to_vec();
        Self(Collider::trimesh(corners, indices).ok())
    }
}

#[derive(SystemParam)]
pub struct Silhouette<'w, 's> {
    parts: Query<'w, 's, (&'static Outline, &'static Transform, &'static ChildOf)>,
    wholes: Query<'w, 's, (&'static Placed, &'static Transform)>,
    cabin: Query<'w, 's, (Entity, &'static Outline, &'static Visibility), Without<ChildOf>>,
}

impl Silhouette<'_, '_> {
    pub fn hides(&self, eye: DVec3, place: DVec3) -> bool {
        let sight = [eye, place];
        // A pilot may be inside the vehicle's own model, which is not drawn from within.
        if let Ok((cabin, outline, Visibility::Visible)) = self.cabin.single() {
            return self.is_crossed(outline, Transform::IDENTITY, cabin, sight);
        }
        let mut parts = self.parts.iter();
        parts.any(|(outline, &placing, whole)| {
            self.is_crossed(outline, placing, whole.parent(), sight)
        })
    }

    /// Whether a line of `sight` crosses an outline, which has this `placing` within a `whole`.
    fn is_crossed(
        &self,
        outline: &Outline,
        placing: Transform,
        whole: Entity,
        [eye, place]: [DVec3; 2],
    ) -> bool {
        let (Some(shape), Ok((origin, turning))) = (&outline.0, self.wholes.get(whole)) else {
            return false;
        };
        let about_origin = turning.with_translation(Vec3::ZERO) * placing;
        let to_mesh = about_origin.compute_affine().inverse();
        let from = to_mesh.transform_point3((eye - origin.0).as_vec3());
        let along = to_mesh.transform_vector3((place - eye).as_vec3());
        let (direction, length) = along.normalize_and_length();
        shape.intersects_local_ray(from, direction, length)
    }
}
