//! One rock. Its shape, turn and proportions are all read from the bits of its id.

use crate::RADIUS;
use crate::cube::tangents;
use crate::rock_shape::{SHAPES, Shape, shape};
use crate::world::{TALLEST_BOULDER, WIDEST_BOULDER};
use glam::{DMat3, DQuat, DVec3};

/// The share of a rock's thickness that lies under the ground.
const BURIED: f64 = 0.3;
/// A rock's breadth over its greatest width is at least the first, and greater by up to the second.
const LEAST_BREADTH: f64 = 0.7;
const BREADTH_SPAN: f64 = 0.3;

/// A convex, partly buried rock.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rock {
    /// The same for this rock in every query.
    pub id: u64,
    /// Unit direction of its middle.
    pub direction: DVec3,
    /// Greatest width, in metres.
    pub diameter: f64,
    /// Of its top above the ground, in metres.
    pub height: f64,
}

impl Rock {
    /// No rock is taller, in metres.
    pub const TALLEST: f64 = TALLEST_BOULDER;
    /// No rock is wider, in metres.
    pub const WIDEST: f64 = WIDEST_BOULDER;
    /// A solid rock stands on ground that is sampled this many metres apart. Whoever gives
    /// [`Self::placement`] the height at this spacing gets the rock that vehicles meet.
    pub const SEATING_SPACING: f64 = 0.4;

    /// Which of the [`SHAPES`] it has, so that rocks of one shape can share a mesh.
    pub fn shape_index(&self) -> usize {
        (self.id >> 32) as usize % SHAPES
    }

    /// Its shape, at the standard size.
    pub fn shape(&self) -> &'static Shape {
        shape(self.shape_index())
    }

    /// The Moon-fixed position, the rotation and the scale of its [shape](Self::shape), on ground
    /// that is `ground` metres above the sphere.
    pub fn placement(&self, ground: f64) -> (DVec3, DQuat, DVec3) {
        let half_width = 0.5 * self.diameter;
        let half_breadth = half_width * self.breadth();
        let half_thickness = 0.5 * self.height / (1.0 - BURIED);
        let top = RADIUS + ground + self.height;
        let position = self.direction * (top - half_thickness);
        let scale = DVec3::new(half_width, half_breadth, half_thickness);
        (position, self.rotation(), scale)
    }

    /// Stands the rock upright, and turns it to a random bearing.
    fn rotation(&self) -> DQuat {
        let up = self.direction;
        let [u, v] = tangents(up);
        let radians = f64::from(self.id as u16);
        let (sin, cos) = libm::sincos(radians);
        let along = u * cos + v * sin;
        DQuat::from_mat3(&DMat3::from_cols(along, up.cross(along), up))
    }

    /// The rock's breadth over its greatest width.
    fn breadth(&self) -> f64 {
        let byte = f64::from((self.id >> 16) as u8);
        LEAST_BREADTH + BREADTH_SPAN * byte / 255.0
    }
}
