//! Builds vehicle models from a few solids: lofts, blocks, lathed shapes, tubes and dishes.
//!
//! Each solid adds loose triangles that carry their own finish, so that a whole part is one mesh
//! with one material.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use std::f32::consts::TAU;

/// A linear colour, and in alpha the finish that shaders/object.wgsl gives it.
pub type Finish = [f32; 4];

pub const GOLD_FOIL: Finish = [0.90, 0.45, 0.09, 1.0];
pub const AMBER_FOIL: Finish = [0.55, 0.20, 0.035, 1.0];
pub const SILVER_FOIL: Finish = [0.75, 0.75, 0.76, 1.0];
pub const BLACK_FOIL: Finish = [0.035, 0.032, 0.03, 1.0];
pub const ALUMINIUM: Finish = [0.62, 0.62, 0.60, 0.3];
pub const DARK_METAL: Finish = [0.13, 0.125, 0.125, 0.4];
pub const PANEL: Finish = [0.50, 0.48, 0.42, 0.12];
pub const WHITE: Finish = [0.80, 0.80, 0.78, 0.0];
pub const BLACK: Finish = [0.02, 0.02, 0.022, 0.05];
pub const GLASS: Finish = [0.02, 0.035, 0.06, 0.5];
pub const ORANGE: Finish = [0.62, 0.22, 0.07, 0.0];

/// A lathed shape with a radius above this many metres gets more sides, to look round.
const WIDE_RADIUS: f32 = 0.2;
const WIDE_SIDES: usize = 24;
const NARROW_SIDES: usize = 8;
/// Each level of a loft starts this much further along its finishes, so that they form no stripes.
const FINISH_STAGGER: usize = 3;
/// The corners of a quad's two triangles, each as a step round the axis and a step along it.
const QUAD_CORNERS: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];

#[derive(Default)]
pub struct Builder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<Finish>,
}

impl Builder {
    /// A flat convex face, anticlockwise from outside.
    pub fn face(&mut self, corners: &[Vec3], finish: Finish) {
        for i in 2..corners.len() {
            let triangle = [corners[0], corners[i - 1], corners[i]];
            let normal = (triangle[1] - triangle[0])
                .cross(triangle[2] - triangle[0])
                .normalize_or(Vec3::Z);
            self.positions.extend(triangle);
            self.normals.extend([normal; 3]);
            self.colours.extend([finish; 3]);
        }
    }

    /// A capped solid through rings, each anticlockwise seen from the last. Sides take the
    /// finishes in turn.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], finishes: &[Finish]) {
        let sides = rings[0].len();
        for (level, pair) in rings.windows(2).enumerate() {
            let lower = &pair[0];
            let upper = &pair[1];
            for side in 0..sides {
                let next = (side + 1) % sides;
                let finish = finishes[(side + FINISH_STAGGER * level) % finishes.len()];
                self.face(
                    &[lower[side], lower[next], upper[next], upper[side]],
                    finish,
                );
            }
        }
        let first_cap: Vec<Vec3> = rings[0].iter().rev().copied().collect();
        let last_cap = &rings[rings.len() - 1];
        self.face(&first_cap, finishes[0]);
        self.face(last_cap, finishes[0]);
    }

    pub fn block(&mut self, centre: Vec3, size: Vec3, finish: Finish) {
        let ring = |z: f32| {
            [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
                .map(|(x, y)| centre + 0.5 * size * Vec3::new(x, y, z))
                .to_vec()
        };
        self.loft(&[ring(-1.0), ring(1.0)], &[finish]);
    }

    /// A smooth surface of revolution; `profile` is distance along `axis` and radius, with the
    /// outside on the right of its path.
    pub fn lathe(&mut self, base: Vec3, axis: Vec3, profile: &[(f32, f32)], finish: Finish) {
        let axis = axis.normalize();
        let (u, v) = axis.any_orthonormal_pair();
        let is_wide = profile.iter().any(|&(_, radius)| radius > WIDE_RADIUS);
        let sides = if is_wide { WIDE_SIDES } else { NARROW_SIDES };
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
                    self.colours.push(finish);
                }
            }
        }
    }

    pub fn tube(&mut self, from: Vec3, to: Vec3, radius: f32, finish: Finish) {
        let length = from.distance(to);
        let profile = [(0.0, 0.0), (0.0, radius), (length, radius), (length, 0.0)];
        self.lathe(from, to - from, &profile, finish);
    }

    /// A dish that opens along `axis`.
    pub fn dish(&mut self, base: Vec3, axis: Vec3, radius: f32, finish: Finish) {
        let profile = [
            (0.0, 0.0),
            (0.08, 0.5),
            (0.36, 1.0),
            (0.12, 0.5),
            (0.04, 0.0),
        ]
        .map(|(along, out)| (along * radius, out * radius));
        self.lathe(base, axis, &profile, finish);
        let feed_tip = base + axis.normalize() * 0.8 * radius;
        self.tube(base, feed_tip, 0.05 * radius, DARK_METAL);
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
