//! Builds a mesh from a few solids: faceted hulls, blocks, lathed shapes, tubes and dishes.
//!
//! Each solid adds loose triangles that carry their own finish, so that a whole part is one mesh
//! with one material.

use super::finish::Finish;
use super::{blanket, facets};
use bevy::asset::RenderAssetUsages;
use bevy::math::Affine3A;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use std::f32::consts::TAU;

/// A lathed shape gets a number of sides by its radius: each up to so many metres.
const SIDES: [(f32, usize); 2] = [(0.05, 7), (0.2, 12)];
const MOST_SIDES: usize = 28;
/// The corners of a quad's two triangles, each as a step round the axis and a step along it.
const QUAD_CORNERS: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
/// Along its axis and out from it, in radii.
const DISH_PROFILE: [(f32, f32); 7] = [
    (0.0, 0.0),
    (0.035, 0.35),
    (0.15, 0.7),
    (0.32, 1.0),
    (0.17, 0.7),
    (0.06, 0.35),
    (0.025, 0.0),
];

#[derive(Default)]
pub struct Builder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
}

impl Builder {
    /// A flat convex face, anticlockwise from outside. Foil and cloth are draped over it.
    pub fn face(&mut self, corners: &[Vec3], finish: Finish) {
        let fan = corners[1..].windows(2);
        let fan: Vec<[Vec3; 3]> = fan.map(|pair| [corners[0], pair[0], pair[1]]).collect();
        let normal = fan.iter().map(area).sum::<Vec3>().normalize_or(Vec3::Z);
        let triangles = if finish.is_draped() {
            blanket::over(corners, normal)
        } else {
            fan
        };
        for triangle in triangles {
            self.positions.extend(triangle);
            self.normals
                .extend([area(&triangle).normalize_or(normal); 3]);
            self.colours.extend([finish.colour(); 3]);
        }
    }

    /// A flat convex face that is seen from both sides.
    pub fn sheet(&mut self, corners: &[Vec3], finish: Finish) {
        let reversed: Vec<Vec3> = corners.iter().rev().copied().collect();
        self.face(corners, finish);
        self.face(&reversed, finish);
    }

    /// The convex solid that wraps the points. Its faces take the finishes in turn.
    pub fn hull(&mut self, points: &[Vec3], finishes: &[Finish]) {
        for (face, &finish) in facets::around(points).iter().zip(finishes.iter().cycle()) {
            self.face(face, finish);
        }
    }

    pub fn block(&mut self, centre: Vec3, size: Vec3, finish: Finish) {
        let half = 0.5 * size;
        for [out, across, up] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
            let [out, across, up] = [out, across, up].map(|axis| half * Vec3::AXES[axis]);
            for side in [-1.0, 1.0] {
                let corners = [across + up, up - across, -across - up, across - up];
                let mut corners = corners.map(|corner| centre + side * out + corner);
                if side < 0.0 {
                    corners.reverse();
                }
                self.face(&corners, finish);
            }
        }
    }

    /// A smooth surface of revolution; `profile` is distance along `axis` and radius, with the
    /// outside on the right of its path.
    pub fn lathe(&mut self, base: Vec3, axis: Vec3, profile: &[(f32, f32)], finish: Finish) {
        let axis = axis.normalize();
        let (u, v) = axis.any_orthonormal_pair();
        let widest = profile.iter().map(|&(_, out)| out).fold(0.0, f32::max);
        let enough = SIDES.iter().find(|&&(radius, _)| widest <= radius);
        let sides = enough.map_or(MOST_SIDES, |&(_, sides)| sides);
        for band in profile.windows(2) {
            let length = band[1].0 - band[0].0;
            let widening = band[1].1 - band[0].1;
            for side in 0..sides {
                for (turn, end) in QUAD_CORNERS {
                    let (along, radius) = band[end];
                    let angle = TAU * (side + turn) as f32 / sides as f32;
                    let (sin, cos) = angle.sin_cos();
                    let out = u * cos + v * sin;
                    let normal = (out * length - axis * widening).normalize_or(out);
                    self.positions.push(base + axis * along + out * radius);
                    self.normals.push(normal);
                    self.colours.push(finish.colour());
                }
            }
        }
    }

    pub fn tube(&mut self, from: Vec3, to: Vec3, radius: f32, finish: Finish) {
        let length = from.distance(to);
        let profile = [(0.0, 0.0), (0.0, radius), (length, radius), (length, 0.0)];
        self.lathe(from, to - from, &profile, finish);
    }

    /// A dish that opens along `axis`, with its feed.
    pub fn dish(&mut self, base: Vec3, axis: Vec3, radius: f32, finish: Finish) {
        let profile = DISH_PROFILE.map(|(along, out)| (along * radius, out * radius));
        self.lathe(base, axis, &profile, finish);
        let feed = |share: f32| base + axis.normalize() * share * radius;
        self.tube(base, feed(0.7), 0.05 * radius, Finish::Aluminium);
        self.tube(feed(0.7), feed(0.78), 0.16 * radius, Finish::White);
    }

    /// Adds a copy of another builder's solids, which may be stretched or mirrored.
    pub fn add(&mut self, other: &Self, placing: Affine3A) {
        let first = self.positions.len();
        let to_normals = placing.matrix3.inverse().transpose();
        let place = |&position: &Vec3| placing.transform_point3(position);
        let turn = |&normal: &Vec3| (to_normals * normal).normalize();
        self.positions.extend(other.positions.iter().map(place));
        self.normals.extend(other.normals.iter().map(turn));
        self.colours.extend(&other.colours);
        // Mirroring turns each triangle inside out.
        if placing.matrix3.determinant() < 0.0 {
            self.positions[first..].reverse();
            self.normals[first..].reverse();
            self.colours[first..].reverse();
        }
    }

    pub fn finish(self) -> Mesh {
        Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::default(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
    }

    pub fn mesh(build: impl FnOnce(&mut Self)) -> Mesh {
        let mut builder = Self::default();
        build(&mut builder);
        builder.finish()
    }
}

/// Along a triangle's normal, and twice as long as its area.
fn area([first, second, third]: &[Vec3; 3]) -> Vec3 {
    (*second - *first).cross(*third - *first)
}
