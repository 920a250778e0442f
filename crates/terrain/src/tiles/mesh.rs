//! A tile's vertices, each with the point of its parent's surface that it morphs to.

use super::{BORDER, Resolution, Samples, TileId};
use crate::RADIUS;
use crate::cube::FACES;
use glam::{DMat3, DVec3, Vec3};

/// How far the skirt hangs, as a share of the tile's side. It hides the gap beside a neighbour
/// whose detail has not arrived yet.
const SKIRT: f64 = 0.03;

/// Positions are in the tile's own frame.
#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    /// On this tile's surface.
    pub position: Vec3,
    /// On the parent's surface.
    pub coarse: Vec3,
    /// Across the tile, 0 to 1.
    pub uv: [f32; 2],
    /// Above the sphere, here and on the parent.
    pub heights: [f32; 2],
    /// The share of lava.
    pub mare: f32,
}

/// A grid of vertices, row by row, followed by the skirt's.
pub struct Mesh {
    /// The Moon-fixed origin of the tile's frame.
    pub centre: DVec3,
    /// The frame's axes; z is up.
    pub axes: DMat3,
    /// The vertices.
    pub vertices: Vec<Vertex>,
    /// Corners of a box around both surfaces, without the skirt.
    pub bounds: [Vec3; 2],
    /// The most that this surface is from its parent's, in metres.
    pub error: f64,
}

/// The vertices around a grid's edge, anticlockwise.
fn rim(cells: usize) -> impl Iterator<Item = usize> {
    (0..4 * cells).map(move |step| {
        let along = step % cells;
        let (column, row) = [
            (along, 0),
            (cells, along),
            (cells - along, cells),
            (0, cells - along),
        ][step / cells];
        row * (cells + 1) + column
    })
}

/// The indices that every mesh of `cells` shares. Each cell is cut from its first corner to its last.
pub fn triangles(cells: usize) -> Vec<u16> {
    let side = cells + 1;
    let grid = (0..cells * cells)
        .map(|cell| cell / cells * side + cell % cells)
        .flat_map(|a| [a, a + 1, a + side + 1, a, a + side + 1, a + side]);
    let edge: Vec<_> = rim(cells).collect();
    let skirt = (0..edge.len()).flat_map(|i| {
        let next = (i + 1) % edge.len();
        [
            edge[i],
            side * side + i,
            edge[next],
            edge[next],
            side * side + i,
            side * side + next,
        ]
    });
    grid.chain(skirt).map(|index| index as u16).collect()
}

impl Mesh {
    pub(super) fn new(
        samples: &Samples,
        id: TileId,
        parent: Option<&Self>,
        Resolution { texels, cells }: Resolution,
    ) -> Self {
        let (side, stride) = (cells + 1, texels / cells);
        let sample = |column: usize, row: usize| {
            let [column, row] =
                [0, 1].map(|axis| [column, row][axis] * stride + BORDER + samples.inset[axis]);
            let index = row * samples.grid.width + column;
            (
                samples.patch.direction(column as f64, row as f64)
                    * (RADIUS + samples.grid.height[index]),
                index,
            )
        };
        let centre = sample(cells / 2, cells / 2).0;
        let up = centre.normalize();
        let across = FACES[usize::from(id.face)][0]
            .reject_from_normalized(up)
            .normalize();
        let axes = DMat3::from_cols(across, up.cross(across), up);
        let local = |point: DVec3| (axes.transpose() * (point - centre)).as_vec3();

        let vertex = |i: usize| {
            let ((point, index), place) = (sample(i % side, i / side), [i % side, i / side]);
            let height = samples.grid.height[index] as f32;
            let (coarse, coarse_height) = parent.map_or((point, height), |parent| {
                let [column, row] = [0, 1].map(|axis| place[axis] + id.quarter()[axis] * cells);
                let [a, b] = [0, 1]
                    .map(|round| parent.vertices[(row + round) / 2 * side + (column + round) / 2]);
                (
                    parent.point(a.position).midpoint(parent.point(b.position)),
                    0.5 * (a.heights[0] + b.heights[0]),
                )
            });
            Vertex {
                position: local(point),
                coarse: local(coarse),
                uv: place.map(|index| index as f32 / cells as f32),
                heights: [height, coarse_height],
                mare: samples.grid.mare[index],
            }
        };
        let mut vertices: Vec<_> = (0..side * side).map(vertex).collect();
        let bounds = vertices.iter().fold([Vec3::ZERO; 2], |[low, high], v| {
            [
                low.min(v.position).min(v.coarse),
                high.max(v.position).max(v.coarse),
            ]
        });
        let error = vertices
            .iter()
            .fold(0.0, |most, v| v.position.distance(v.coarse).max(most))
            .into();
        for index in rim(cells) {
            let top = vertices[index];
            let drop = (top.position.as_dvec3() + DVec3::Z * centre.length())
                .normalize()
                .as_vec3()
                * Self::skirt(id);
            vertices.push(Vertex {
                position: top.position - drop,
                coarse: top.coarse - drop,
                ..top
            });
        }
        Self {
            centre,
            axes,
            vertices,
            bounds,
            error,
        }
    }

    /// Metres that a tile's skirt hangs.
    pub fn skirt(id: TileId) -> f32 {
        (SKIRT * id.size()) as f32
    }

    /// A position of this tile in Moon-fixed coordinates.
    pub fn point(&self, local: Vec3) -> DVec3 {
        self.centre + self.axes * local.as_dvec3()
    }

    /// No part of either surface is nearer to `position` than this.
    pub fn distance(&self, position: DVec3) -> f64 {
        let local = self.axes.transpose() * (position - self.centre);
        local.distance(local.clamp(self.bounds[0].as_dvec3(), self.bounds[1].as_dvec3()))
    }
}
