//! The convex shapes that rocks share, so that what is drawn, hit and scanned is the same solid.
//!
//! A shape is what is left inside a set of planes: the six sides of a skewed block, and fractures
//! that cut off its corners. It is then moved and stretched to a standard size.
//! [`Rock::placement`](crate::Rock::placement) gives it one rock's size and place.

use crate::math::extremes;
use crate::random::Random;
use glam::DVec3;
use std::sync::LazyLock;

/// How many different shapes there are.
pub const SHAPES: usize = 8;

const BLOCK_SIDES: [DVec3; 6] = [
    DVec3::X,
    DVec3::Y,
    DVec3::Z,
    DVec3::NEG_X,
    DVec3::NEG_Y,
    DVec3::NEG_Z,
];
/// The sine of the greatest angle by which a side is tilted.
const SIDE_TILT: f64 = 0.4;
const FRACTURES: usize = 14;
// These are distances of planes from the middle.
const SIDE_DISTANCE: f64 = 0.85;
const NEAREST_FRACTURE: f64 = 0.68;
const FURTHEST_FRACTURE: f64 = 0.95;
/// A corner may lie this far outside a face through rounding.
const TOLERANCE: f64 = 1e-9;

/// A block with random fracture faces, within ±1 across and exactly ±1 in z.
#[non_exhaustive]
pub struct Shape {
    /// Each face as the vector `n` for which the inside is `n · p ≤ 1`.
    pub faces: Vec<DVec3>,
    /// The corners.
    pub corners: Vec<DVec3>,
}

/// The shape with this index.
///
/// # Panics
///
/// If `index` is not less than [`SHAPES`].
pub fn shape(index: usize) -> &'static Shape {
    static ALL: LazyLock<Vec<Shape>> =
        LazyLock::new(|| (0..SHAPES as u64).map(Shape::new).collect());
    &ALL[index]
}

impl Shape {
    fn new(index: u64) -> Self {
        let mut random = Random::new(index, "rock shape");
        let mut faces = Vec::new();
        for side in BLOCK_SIDES {
            let normal = (side + SIDE_TILT * random.direction()).normalize();
            faces.push(normal / SIDE_DISTANCE);
        }
        for _ in 0..FRACTURES {
            let normal = random.direction();
            faces.push(normal / random.range(NEAREST_FRACTURE, FURTHEST_FRACTURE));
        }
        let faces = at_standard_size(&faces);
        Self {
            corners: corners(&faces),
            faces,
        }
    }

    /// How many lengths of `direction` a ray goes before it enters the shape; 0 from inside.
    pub fn cast(&self, origin: DVec3, direction: DVec3) -> Option<f64> {
        let mut enters = 0.0_f64;
        let mut leaves = f64::INFINITY;
        for face in &self.faces {
            let depth_inside = 1.0 - face.dot(origin);
            let outward_rate = face.dot(direction);
            let crossing = depth_inside / outward_rate;
            if outward_rate < 0.0 {
                enters = enters.max(crossing);
            } else {
                leaves = leaves.min(crossing);
            }
        }
        (enters <= leaves).then_some(enters)
    }
}

/// Moves and stretches a solid to lie within 1 of the z axis, and to span exactly ±1 along it.
fn at_standard_size(faces: &[DVec3]) -> Vec<DVec3> {
    let corners = corners(faces);
    let (bottom, top) = extremes(corners.iter().map(|corner| corner.z));
    let (_, radius) = extremes(corners.iter().map(|corner| corner.truncate().length()));
    let middle = DVec3::Z * 0.5 * (bottom + top);
    let half_size = DVec3::new(radius, radius, 0.5 * (top - bottom));
    let refit = |face: &DVec3| face * half_size / (1.0 - face.dot(middle));
    faces.iter().map(refit).collect()
}

/// The points at which three faces meet and that no other face cuts off.
fn corners(faces: &[DVec3]) -> Vec<DVec3> {
    let is_inside = |point| faces.iter().all(|face| face.dot(point) < 1.0 + TOLERANCE);
    let mut corners = Vec::new();
    for (i, &a) in faces.iter().enumerate() {
        for (j, &b) in faces.iter().enumerate().skip(i + 1) {
            for &c in &faces[j + 1..] {
                let determinant = a.dot(b.cross(c));
                let meeting = (a.cross(b) + b.cross(c) + c.cross(a)) / determinant;
                if is_inside(meeting) {
                    corners.push(meeting);
                }
            }
        }
    }
    corners
}
