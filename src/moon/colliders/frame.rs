//! Where Rapier's world lies on the Moon.

use bevy::math::{DMat3, DQuat, DVec3};
use bevy::prelude::*;
use lowgate_terrain::Site;

/// The place on the Moon of Rapier's default context, with x east, y up and z south.
///
/// Bodies' transforms are measured in this frame, which does not move with any camera. Its f32 is
/// good to a millimetre for 8 km around, and ground is laid for 50 km. Replacing it lays the ground
/// afresh, and leaves the bodies' transforms as they are.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct PhysicsFrame {
    origin: DVec3,
    /// From the frame's axes to Moon-fixed ones.
    rotation: DQuat,
}

impl PhysicsFrame {
    /// The frame with its origin at a Moon-fixed position, usually on the ground.
    pub fn at(origin: DVec3) -> Self {
        let site = Site::beneath(origin);
        let axes = DMat3::from_cols(site.east(), site.up(), -site.north());
        let rotation = DQuat::from_mat3(&axes);
        Self { origin, rotation }
    }

    /// The Moon-fixed position of a point of this frame.
    pub fn point_to_moon(&self, point: Vec3) -> DVec3 {
        self.origin + self.rotation * point.as_dvec3()
    }

    /// A body's rotation in Moon-fixed axes.
    pub fn rotation_to_moon(&self, rotation: Quat) -> Quat {
        self.rotation.as_quat() * rotation
    }

    /// A Moon-fixed position in this frame.
    pub fn point_from_moon(&self, point: DVec3) -> Vec3 {
        self.vector_from_moon(point - self.origin)
    }

    /// A Moon-fixed direction or velocity in this frame's axes.
    pub fn vector_from_moon(&self, vector: DVec3) -> Vec3 {
        (self.rotation.inverse() * vector).as_vec3()
    }
}
