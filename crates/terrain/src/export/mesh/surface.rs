//! A grid of heights, and the vertices that a choice of triangles takes from it.

use crate::math::extremes;
use glam::{DVec3, IVec2};

/// A grid with an apron: one more sample of ground on every side.
pub(super) struct Heights {
    values: Vec<f32>,
    /// Columns and rows, without the apron.
    pub size: IVec2,
}

impl Heights {
    /// `values` include the apron, and `size` does not.
    pub fn new(values: Vec<f32>, size: [usize; 2]) -> Self {
        Self {
            values,
            size: IVec2::from(size.map(|side| side as i32)),
        }
    }

    /// The height at a column and row. The apron is at −1, and one past the last.
    pub fn at(&self, sample: IVec2) -> f32 {
        self.values[((sample.y + 1) * (self.size.x + 2) + sample.x + 1) as usize]
    }

    /// The lowest and highest height, without the apron.
    pub fn extremes(&self) -> [f64; 2] {
        let samples = (0..self.size.y)
            .flat_map(|row| (0..self.size.x).map(move |column| IVec2::new(column, row)));
        extremes(samples.map(|sample| self.at(sample).into())).into()
    }

    /// The unit normal, by central differences.
    fn normal(&self, sample: IVec2, spacing: f64) -> [f32; 3] {
        let fall =
            |step: IVec2| f64::from(self.at(sample - step)) - f64::from(self.at(sample + step));
        DVec3::new(fall(IVec2::X), 2.0 * spacing, fall(IVec2::Y))
            .normalize()
            .as_vec3()
            .to_array()
    }
}

/// Triangles, with the middle of the grid at x = 0, z = 0.
#[derive(Default)]
pub(super) struct Mesh {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    /// Texture coordinates, from the north-west corner.
    pub uvs: Vec<[f32; 2]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Gives each sample that the triangles use one vertex.
    pub fn new(heights: &Heights, spacing: f64, triangles: &[[IVec2; 3]]) -> Self {
        let mut mesh = Self::default();
        let mut vertices = vec![None; heights.size.element_product() as usize];
        for triangle in triangles {
            let corners = triangle.map(|sample| {
                let vertex = &mut vertices[(sample.y * heights.size.x + sample.x) as usize];
                *vertex.get_or_insert_with(|| mesh.add_vertex(heights, spacing, sample))
            });
            mesh.triangles.push(corners);
        }
        mesh
    }

    fn add_vertex(&mut self, heights: &Heights, spacing: f64, sample: IVec2) -> u32 {
        let middle = 0.5 * (heights.size - 1).as_dvec2();
        let place = ((sample.as_dvec2() - middle) * spacing).as_vec2();
        self.positions.push([place.x, heights.at(sample), place.y]);
        self.normals.push(heights.normal(sample, spacing));
        self.uvs
            .push(((sample.as_vec2() + 0.5) / heights.size.as_vec2()).to_array());
        self.positions.len() as u32 - 1
    }
}
