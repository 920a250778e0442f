//! The camera as a pinhole in Moon-fixed f64 coordinates.
//!
//! In its own frame it looks along −Z, with +X to the right and +Y to the top of the picture.

use bevy::math::{DMat3, DQuat, DVec2, DVec3};
use bevy::prelude::*;
use lowgate_terrain::Site;

/// Metres from the Moon's centre, until something moves the camera.
const DEFAULT_DISTANCE: f64 = 5e6;
/// A point must be this many metres in front of the camera to be projected.
const LEAST_DEPTH: f64 = 0.05;

/// Where a [`MoonCamera`](crate::moon::MoonCamera)'s picture is taken from. Move this, and not the
/// camera's `Transform`.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Viewpoint {
    /// Moon-fixed.
    pub position: DVec3,
    /// From the camera's axes to Moon-fixed ones. It looks along −Z, with +Y to the picture's top.
    pub rotation: DQuat,
    /// Vertical, in radians.
    pub field_of_view: f64,
    /// Width over height. The plugins keep it equal to that of the camera's viewport.
    pub aspect: f64,
    /// The picture's height in pixels, which the plugins keep up too. With the field of view, it
    /// decides how much detail the camera gets.
    pub rows: u32,
}

impl Default for Viewpoint {
    /// The whole near side, with north at the top.
    fn default() -> Self {
        let mut viewpoint = Self {
            position: DVec3::ZERO,
            rotation: DQuat::IDENTITY,
            field_of_view: Self::NORMAL_LENS,
            aspect: 16.0 / 9.0,
            rows: 720,
        };
        viewpoint.look(DVec3::X * DEFAULT_DISTANCE, DVec3::NEG_X, DVec3::Z);
        viewpoint
    }
}

impl Viewpoint {
    /// The usual field of view, in radians.
    pub const NORMAL_LENS: f64 = 50.0 * std::f64::consts::PI / 180.0;

    /// From `position`, at a compass `heading` and a `pitch` above level, through the usual lens.
    pub fn aimed(position: DVec3, heading: f64, pitch: f64) -> Self {
        let mut viewpoint = Self::default();
        viewpoint.aim(position, &Site::beneath(position), heading, pitch);
        viewpoint
    }

    /// Looks along `forward`, with the top of the picture towards `top`.
    pub fn look(&mut self, position: DVec3, forward: DVec3, top: DVec3) {
        let forward = forward.normalize_or(DVec3::X);
        let right = forward
            .cross(top)
            .try_normalize()
            .unwrap_or(forward.any_orthonormal_vector());
        let up = right.cross(forward);
        self.position = position;
        self.rotation = DQuat::from_mat3(&DMat3::from_cols(right, up, -forward));
    }

    /// Looks at a compass `heading` and a `pitch` above level, as they are reckoned at `site`.
    pub fn aim(&mut self, position: DVec3, site: &Site, heading: f64, pitch: f64) {
        let forward = site.toward(heading, pitch);
        let top = site.toward(heading, pitch + 90.0);
        self.look(position, forward, top);
    }

    /// The unit vector through the middle of the picture.
    pub fn forward(&self) -> DVec3 {
        self.rotation * DVec3::NEG_Z
    }

    /// In pixels: the width of something that is as wide as it is far away.
    pub fn focal_length(&self) -> f64 {
        0.5 * f64::from(self.rows) / self.half_extent().y
    }

    /// Whether a picture can be taken from here.
    pub(super) fn is_sound(&self) -> bool {
        let is_lens = self.field_of_view > 0.0 && self.field_of_view < std::f64::consts::PI;
        let is_shape = self.aspect > 0.0 && self.aspect.is_finite();
        let is_place = self.position.try_normalize().is_some();
        is_lens && is_shape && is_place && self.rotation.is_finite()
    }

    /// Half the picture's width and height, one metre in front of the camera.
    fn half_extent(&self) -> DVec2 {
        DVec2::new(self.aspect, 1.0) * (0.5 * self.field_of_view).tan()
    }

    /// Where a point in front of the camera appears, from −1 to 1, right and up.
    pub fn project(&self, point: DVec3) -> Option<Vec2> {
        let local = self.rotation.inverse() * (point - self.position);
        let depth = -local.z;
        let screen = local.truncate() / depth / self.half_extent();
        (depth > LEAST_DEPTH).then_some(screen.as_vec2())
    }

    /// The inverse of [`Self::project`], as a unit vector.
    pub fn ray(&self, screen: Vec2) -> DVec3 {
        let local = (screen.as_dvec2() * self.half_extent()).extend(-1.0);
        self.rotation * local.normalize()
    }

    /// Whether the solid that `corners` span may come within `margin` metres of the picture. It
    /// cannot if all its corners are beyond the same edge.
    pub(in crate::moon) fn sees(&self, corners: &[DVec3], margin: f64) -> bool {
        let half = self.half_extent();
        let edge_normals = [
            DVec3::new(1.0, 0.0, half.x),
            DVec3::new(-1.0, 0.0, half.x),
            DVec3::new(0.0, 1.0, half.y),
            DVec3::new(0.0, -1.0, half.y),
        ];
        edge_normals.into_iter().all(|normal| {
            let outward = self.rotation * normal.normalize();
            let is_inside = |corner: &DVec3| (corner - self.position).dot(outward) < margin;
            corners.iter().any(is_inside)
        })
    }
}
