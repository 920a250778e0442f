//! The patch of ground that fragments fall on, as bevy_rapier3d colliders.
//!
//! The arena has a frame of its own, with x east, y up and z south, and its origin on the ground
//! beneath the crash. Rapier's f32 is exact enough there, and the picture's origin may move freely.

use crate::craft::solid_rock;
use crate::moon::stage::Stage;
use bevy::math::{DMat3, DQuat, DVec3};
use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use lowgate_terrain::{RADIUS, Rock, Site};

/// Samples along each side of the height field.
const SAMPLES: usize = 161;
/// Metres between them.
const SPACING: f64 = 0.5;
const WIDTH: f64 = (SAMPLES - 1) as f64 * SPACING;
/// Smaller rocks would not stop a fragment. In metres.
const SMALLEST_ROCK: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Arena {
    origin: DVec3,
    /// From the arena's axes to Moon-fixed ones.
    rotation: DQuat,
}

impl Arena {
    pub fn beneath(position: DVec3, stage: &mut Stage) -> Self {
        let site = Site::beneath(position);
        let axes = DMat3::from_cols(site.east(), site.up(), -site.north());
        Self {
            origin: stage.beneath(position),
            rotation: DQuat::from_mat3(&axes),
        }
    }

    pub fn point_to_moon(&self, point: Vec3) -> DVec3 {
        self.origin + self.rotation * point.as_dvec3()
    }

    pub fn rotation_to_moon(&self, rotation: Quat) -> Quat {
        self.rotation.as_quat() * rotation
    }

    pub fn point_from_moon(&self, point: DVec3) -> Vec3 {
        self.vector_from_moon(point - self.origin)
    }

    pub fn vector_from_moon(&self, vector: DVec3) -> Vec3 {
        (self.rotation.inverse() * vector).as_vec3()
    }

    /// Whether there is ground under a point of the arena's frame.
    pub fn covers(point: Vec3) -> bool {
        f64::from(point.xz().abs().max_element()) < 0.5 * WIDTH
    }

    /// The ground and its rocks. Each belongs at the origin of the arena's frame.
    pub fn colliders(&self, stage: &mut Stage) -> Vec<Collider> {
        let sizes = SMALLEST_ROCK..f64::INFINITY;
        let rocks = stage.moon().rocks(self.origin, 0.5 * WIDTH, sizes);
        let mut colliders = vec![self.height_field(stage)];
        colliders.extend(rocks.iter().filter_map(|rock| self.hull_of(rock, stage)));
        colliders
    }

    fn height_field(&self, stage: &mut Stage) -> Collider {
        let offsets = (0..SAMPLES).map(|index| (index as f64 * SPACING - 0.5 * WIDTH) as f32);
        let mut heights = Vec::with_capacity(SAMPLES * SAMPLES);
        // Rapier wants one column after another, and a column runs along z.
        for x in offsets.clone() {
            for z in offsets.clone() {
                let direction = self.point_to_moon(Vec3::new(x, 0.0, z)).normalize();
                let ground = direction * (RADIUS + stage.ground.height(direction, SPACING));
                heights.push(self.point_from_moon(ground).y);
            }
        }
        let extent = Vec3::new(WIDTH as f32, 1.0, WIDTH as f32);
        Collider::heightfield(heights, SAMPLES, SAMPLES, extent)
    }

    fn hull_of(&self, rock: &Rock, stage: &mut Stage) -> Option<Collider> {
        let corners: Vec<_> = solid_rock::corners(rock, stage)
            .into_iter()
            .map(|corner| self.point_from_moon(corner))
            .collect();
        Collider::convex_hull(&corners)
    }
}
