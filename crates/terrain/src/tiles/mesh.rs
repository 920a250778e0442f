//! A tile's mesh: a square grid of vertices, with a skirt around its edge.
//!
//! Each vertex also holds the point of the parent tile's surface that corresponds to it. A renderer
//! blends between the two, so that detail arrives without a jump.

use super::id::TileId;
use super::samples::{BORDER, Resolution, Samples};
use crate::RADIUS;
use crate::dem::{AlbedoMap, Colouring};
use glam::{DMat3, DVec3, Vec3};

/// How far the skirt hangs, as a share of the tile's side. It hides the gap beside a neighbour
/// whose detail has not arrived yet.
const SKIRT: f64 = 0.03;

/// A vertex of a [`Mesh`]. Its positions are metres in the tile's own frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// On this tile's surface.
    pub position: Vec3,
    /// On the parent's surface.
    pub coarse: Vec3,
    /// Across the tile, 0 to 1.
    pub uv: [f32; 2],
    /// Metres above the sphere, here and on the parent.
    pub heights: [f32; 2],
    /// The share of lava.
    pub mare: f32,
    /// The red and the blue of a colour map, as multiples of its brightness. Without one they are 1.
    pub tint: [f32; 2],
    /// How far an albedo map shows the brightness of slopes already, from 0 to 1, for this tile's
    /// texture and for its parent's.
    pub mapped: [f32; 2],
}

/// A grid of vertices, row by row, followed by the skirt's.
#[non_exhaustive]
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

/// The indices of the vertices around a grid's edge, anticlockwise.
fn rim(cells: usize) -> impl Iterator<Item = usize> {
    (0..4 * cells).map(move |step| {
        let along = step % cells;
        let [column, row] = match step / cells {
            0 => [along, 0],
            1 => [cells, along],
            2 => [cells - along, cells],
            _ => [0, cells - along],
        };
        row * (cells + 1) + column
    })
}

/// The indices that every mesh of `cells` shares. Each cell is cut from its first corner to its
/// last.
pub fn triangles(cells: usize) -> Vec<u16> {
    let side = cells + 1;
    let mut indices = Vec::new();
    let mut add = |triangle: [usize; 3]| indices.extend(triangle.map(|index| index as u16));
    for row in 0..cells {
        for column in 0..cells {
            let first = row * side + column;
            let last = first + side + 1;
            add([first, first + 1, last]);
            add([first, last, first + side]);
        }
    }
    let rim: Vec<_> = rim(cells).collect();
    let hem = side * side;
    for this in 0..rim.len() {
        let next = (this + 1) % rim.len();
        add([rim[this], hem + this, rim[next]]);
        add([rim[next], hem + this, hem + next]);
    }
    indices
}

/// The ground at one vertex.
struct Ground {
    point: DVec3,
    height: f32,
    mare: f32,
}

impl Ground {
    /// Reads the vertex at a column and row, where vertices are `stride` samples apart.
    fn at(samples: &Samples, stride: usize, [column, row]: [usize; 2]) -> Self {
        let column = column * stride + BORDER + samples.inset[0];
        let row = row * stride + BORDER + samples.inset[1];
        let index = row * samples.grid.width + column;
        let height = samples.grid.height[index];
        let direction = samples.patch.direction(column as f64, row as f64);
        Self {
            point: direction * (RADIUS + height),
            height: height as f32,
            mare: samples.grid.mare[index],
        }
    }
}

impl Mesh {
    pub(super) fn new(
        samples: &Samples,
        map: Option<&AlbedoMap>,
        id: TileId,
        parent: Option<&Self>,
        Resolution { texels, cells }: Resolution,
    ) -> Self {
        let side = cells + 1;
        let stride = texels / cells;
        let centre = Ground::at(samples, stride, [cells / 2; 2]).point;
        let axes = id.level_axes(centre.normalize());
        let local = |point: DVec3| (axes.transpose() * (point - centre)).as_vec3();
        let vertex = |index: usize| {
            let place = [index % side, index / side];
            let ground = Ground::at(samples, stride, place);
            let (coarse, coarse_height) = match parent {
                Some(parent) => parent.beneath_child_vertex(id, cells, place),
                None => (ground.point, ground.height),
            };
            Vertex {
                position: local(ground.point),
                coarse: local(coarse),
                uv: place.map(|index| index as f32 / cells as f32),
                heights: [ground.height, coarse_height],
                mare: ground.mare,
                tint: Colouring::NONE.tint,
                mapped: [0.0; 2],
            }
        };
        let vertices: Vec<_> = (0..side * side).map(vertex).collect();
        let mut mesh = Self {
            centre,
            axes,
            bounds: bounds(&vertices),
            error: furthest_morph(&vertices),
            vertices,
        };
        if let Some(map) = map {
            mesh.colour(map, samples.patch.chart.spacing(), stride);
        }
        mesh.add_skirt(id, cells);
        mesh
    }

    /// Tells each vertex of the albedo map. Vertices are `stride` texels apart.
    fn colour(&mut self, map: &AlbedoMap, texel_spacing: f64, stride: usize) {
        let direction = |vertex: &Vertex| self.point(vertex.position).normalize();
        let directions: Vec<_> = self.vertices.iter().map(direction).collect();
        let colourings = map.colourings(&directions, texel_spacing * stride as f64);
        let resolved = [texel_spacing, 2.0 * texel_spacing].map(|spacing| map.resolves(spacing));
        for (vertex, colouring) in self.vertices.iter_mut().zip(colourings) {
            vertex.tint = colouring.tint;
            vertex.mapped = resolved.map(|share| (share * colouring.weight) as f32);
        }
    }

    /// The Moon-fixed point and the height of this surface at a vertex of a `child` tile.
    ///
    /// That vertex lies on one of this mesh's vertices or midway along an edge, so rounding its
    /// place down and up gives the two to average.
    fn beneath_child_vertex(
        &self,
        child: TileId,
        cells: usize,
        [column, row]: [usize; 2],
    ) -> (DVec3, f32) {
        let side = cells + 1;
        let [right_half, lower_half] = child.quarter();
        let column = column + right_half * cells;
        let row = row + lower_half * cells;
        let before = &self.vertices[row / 2 * side + column / 2];
        let after = &self.vertices[row.div_ceil(2) * side + column.div_ceil(2)];
        let point = self
            .point(before.position)
            .midpoint(self.point(after.position));
        let height = 0.5 * (before.heights[0] + after.heights[0]);
        (point, height)
    }

    /// Hangs a copy of each edge vertex straight below it.
    fn add_skirt(&mut self, id: TileId, cells: usize) {
        let from_moon_centre = DVec3::Z * self.centre.length();
        for index in rim(cells) {
            let top = self.vertices[index];
            let up = (top.position.as_dvec3() + from_moon_centre).normalize();
            let drop = up.as_vec3() * Self::skirt(id);
            self.vertices.push(Vertex {
                position: top.position - drop,
                coarse: top.coarse - drop,
                ..top
            });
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
        let [low, high] = self.bounds;
        let nearest = local.clamp(low.as_dvec3(), high.as_dvec3());
        local.distance(nearest)
    }
}

fn bounds(vertices: &[Vertex]) -> [Vec3; 2] {
    let mut low = Vec3::ZERO;
    let mut high = Vec3::ZERO;
    for vertex in vertices {
        low = low.min(vertex.position).min(vertex.coarse);
        high = high.max(vertex.position).max(vertex.coarse);
    }
    [low, high]
}

/// The most that any vertex moves between the two surfaces, in metres.
fn furthest_morph(vertices: &[Vertex]) -> f64 {
    let moves = vertices
        .iter()
        .map(|vertex| vertex.position.distance(vertex.coarse));
    moves.fold(0.0, f32::max).into()
}
