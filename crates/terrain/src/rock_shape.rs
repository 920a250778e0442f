//! The convex shapes that rocks share, so that what is drawn, hit and scanned is the same solid.

use crate::math::extremes;
use crate::random::Random;
use glam::DVec3;
use std::sync::LazyLock;

/// How many different shapes there are.
pub const SHAPES: usize = 8;

/// A block with random fracture faces, within ±1 across and exactly ±1 in z.
pub struct Shape {
    /// Each face as the vector `n` for which the inside is `n · p ≤ 1`.
    pub faces: Vec<DVec3>,
    /// The corners.
    pub corners: Vec<DVec3>,
}

/// One of the [`SHAPES`].
pub fn shape(index: usize) -> &'static Shape {
    static ALL: LazyLock<Vec<Shape>> =
        LazyLock::new(|| (0..SHAPES as u64).map(Shape::new).collect());
    &ALL[index]
}

impl Shape {
    fn new(index: u64) -> Self {
        let mut random = Random::new(index, "rock shape");
        let sides = [
            DVec3::X,
            DVec3::Y,
            DVec3::Z,
            DVec3::NEG_X,
            DVec3::NEG_Y,
            DVec3::NEG_Z,
        ];
        let mut faces: Vec<_> = sides
            .iter()
            .map(|&side| (side + 0.4 * random.direction()).normalize() / 0.85)
            .collect();
        faces.extend((0..14).map(|_| random.direction() / random.range(0.68, 0.95)));

        let rough = corners(&faces);
        let (low, high) = extremes(rough.iter().map(|corner| corner.z));
        let across = extremes(rough.iter().map(|corner| corner.truncate().length())).1;
        let (middle, scale) = (
            DVec3::Z * 0.5 * (low + high),
            DVec3::new(across, across, 0.5 * (high - low)),
        );
        let faces: Vec<_> = faces
            .iter()
            .map(|face| face * scale / (1.0 - face.dot(middle)))
            .collect();
        Self {
            corners: corners(&faces),
            faces,
        }
    }

    /// How many lengths of `direction` a ray goes before it enters the shape; 0 from inside.
    pub fn cast(&self, origin: DVec3, direction: DVec3) -> Option<f64> {
        let (mut enter, mut leave) = (0.0_f64, f64::INFINITY);
        for face in &self.faces {
            let (room, rate) = (1.0 - face.dot(origin), face.dot(direction));
            if rate < 0.0 {
                enter = enter.max(room / rate);
            } else {
                leave = leave.min(room / rate);
            }
        }
        (enter <= leave).then_some(enter)
    }
}

fn corners(faces: &[DVec3]) -> Vec<DVec3> {
    let mut corners = Vec::new();
    for (i, a) in faces.iter().enumerate() {
        for (j, b) in faces.iter().enumerate().skip(i + 1) {
            for c in &faces[j + 1..] {
                let meeting = (a.cross(*b) + b.cross(*c) + c.cross(*a)) / a.dot(b.cross(*c));
                if faces.iter().all(|face| face.dot(meeting) < 1.0 + 1e-9) {
                    corners.push(meeting);
                }
            }
        }
    }
    corners
}
