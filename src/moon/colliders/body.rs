//! The bodies that want ground, and how far around each it must be laid.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{Collider, Velocity};

/// Ground is laid this many metres beyond a body's colliders...
const MARGIN: f32 = 4.0;
/// ...and as far again as it goes in this many seconds...
const LOOK_AHEAD: f32 = 0.25;
/// ...but never further than this many metres from it.
const LONGEST_REACH: f32 = 100.0;

/// Keeps the Moon's ground and rocks under an entity whose `Transform` is in the
/// [`PhysicsFrame`](crate::moon::PhysicsFrame). Usually it is a rigid body.
///
/// The heightfields have a sample every half metre, and each rock over 12.5 cm is a convex hull.
/// They are laid for as long as the entity is near the ground.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform, Velocity)]
pub struct MoonBody;

/// A ball around a body, within which it may touch something soon.
pub struct Reach {
    pub centre: Vec3,
    pub radius: f32,
}

#[derive(SystemParam)]
pub struct Bodies<'w, 's> {
    marked: Query<'w, 's, (Entity, &'static Velocity), With<MoonBody>>,
    colliders: Query<'w, 's, &'static Collider>,
    children: Query<'w, 's, &'static Children>,
    transforms: TransformHelper<'w, 's>,
}

impl Bodies<'_, '_> {
    pub fn reaches(&self) -> impl Iterator<Item = Reach> {
        self.marked.iter().filter_map(|(body, velocity)| {
            let centre = self.position(body)?;
            let travel = LOOK_AHEAD * velocity.linear.length();
            let radius = (self.radius(body, centre) + MARGIN + travel).min(LONGEST_REACH);
            Some(Reach { centre, radius })
        })
    }

    /// A new body has no `GlobalTransform` yet, so it is worked out.
    fn position(&self, entity: Entity) -> Option<Vec3> {
        let transform = self.transforms.compute_global_transform(entity).ok()?;
        Some(transform.translation())
    }

    /// How far from `centre` the colliders of a body and its descendants extend.
    fn radius(&self, body: Entity, centre: Vec3) -> f32 {
        let extent = |part: Entity| {
            let collider = self.colliders.get(part).ok()?;
            let bounds = collider.raw.compute_local_bounding_sphere();
            let offset = self.position(part)?.distance(centre);
            Some(offset + bounds.center.length() + bounds.radius)
        };
        let parts = std::iter::once(body).chain(self.children.iter_descendants(body));
        parts.filter_map(extent).fold(0.0, f32::max)
    }
}
