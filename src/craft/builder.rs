//! Builds vehicle models from a few solids.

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
            self.positions.extend(triangle);
            self.normals.extend(
                [(triangle[1] - triangle[0])
                    .cross(triangle[2] - triangle[0])
                    .normalize_or(Vec3::Z); 3],
            );
            self.colours.extend([finish; 3]);
        }
    }

    /// A capped solid through rings, each anticlockwise seen from the last. Sides take the finishes in turn.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], finishes: &[Finish]) {
        let count = rings[0].len();
        for (level, pair) in rings.windows(2).enumerate() {
            for (i, next) in (0..count).map(|i| (i, (i + 1) % count)) {
                self.face(
                    &[pair[0][i], pair[0][next], pair[1][next], pair[1][i]],
                    finishes[(i + 3 * level) % finishes.len()],
                );
            }
        }
        self.face(
            &rings[0].iter().rev().copied().collect::<Vec<_>>(),
            finishes[0],
        );
        self.face(&rings[rings.len() - 1], finishes[0]);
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
        let (axis, (u, v)) = (axis.normalize(), axis.normalize().any_orthonormal_pair());
        let sides = if profile.iter().any(|point| point.1 > 0.2) {
            24
        } else {
            8
        };
        for (pair, side) in profile
            .windows(2)
            .flat_map(|pair| (0..sides).map(move |side| (pair, side)))
        {
            for (turn, end) in [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)] {
                let (sin, cos) = (TAU * (side + turn) as f32 / sides as f32).sin_cos();
                let out = u * cos + v * sin;
                self.positions
                    .push(base + axis * pair[end].0 + out * pair[end].1);
                self.normals.push(
                    (out * (pair[1].0 - pair[0].0) - axis * (pair[1].1 - pair[0].1))
                        .normalize_or(out),
                );
                self.colours.push(finish);
            }
        }
    }

    pub fn tube(&mut self, from: Vec3, to: Vec3, radius: f32, finish: Finish) {
        self.lathe(
            from,
            to - from,
            &[
                (0.0, 0.0),
                (0.0, radius),
                (from.distance(to), radius),
                (from.distance(to), 0.0),
            ],
            finish,
        );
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
        self.tube(
            base,
            base + axis.normalize() * 0.8 * radius,
            0.05 * radius,
            DARK_METAL,
        );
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
