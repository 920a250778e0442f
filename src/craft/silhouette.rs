//! Tells whether a vehicle, or its cabin, stands between the eye and a place.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use lowgate::moon::Placed;

/// A mesh's triangles, for casting rays at. It is on a `Placed` entity, or on a child of one.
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
    outlines: Query<'w, 's, (Entity, &'static Outline, Option<&'static ChildOf>)>,
    wholes: Query<'w, 's, (&'static Placed, &'static Visibility)>,
    transforms: Query<'w, 's, &'static Transform>,
}

impl Silhouette<'_, '_> {
    pub fn hides(&self, eye: DVec3, place: DVec3) -> bool {
        let blocks = |(entity, outline, parent): (Entity, &Outline, Option<&ChildOf>)| {
            let whole = parent.map_or(entity, ChildOf::parent);
            let (placed, visibility) = self.wholes.get(whole).ok()?;
            let shape = outline
                .0
                .as_ref()
                .filter(|_| visibility != Visibility::Hidden)?;
            let mut placing = self
                .transforms
                .get(whole)
                .ok()?
                .with_translation(Vec3::ZERO);
            if parent.is_some() {
                placing = placing * *self.transforms.get(entity).ok()?;
            }
            let to_mesh = placing.compute_affine().inverse();
            let from = to_mesh.transform_point3((eye - placed.0).as_vec3());
            let along = to_mesh.transform_vector3((place - eye).as_vec3());
            let (direction, length) = along.normalize_and_length();
            Some(shape.intersects_local_ray(from, direction, length))
        };
        self.outlines.iter().any(|each| blocks(each) == Some(true))
    }
}
