//! Counts what one camera draws, for debug panels and benchmarks.

use super::coordinator::Report;
use super::rock_meshes::{self, DETAIL_LEVELS};
use super::rocks;
use super::tree::Selection;
use crate::moon::cameras::Viewpoint;
use lowgate_terrain::cube;
use lowgate_terrain::rock_shape::SHAPES;

/// What one camera draws, shadow passes aside.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Counters {
    /// Tiles whose ground is drawn in the picture.
    pub in_view: usize,
    /// The triangles of those tiles.
    pub triangles: usize,
    /// Rocks of all the camera's tiles, in view or not.
    pub rocks: usize,
    /// The triangles of the rocks in view.
    pub rock_triangles: usize,
    /// The instanced draws that those rocks take.
    pub rock_draws: usize,
    /// Tiles waiting to be built.
    pub queued: usize,
    /// Tiles held for all cameras together, drawn or not.
    pub cached: usize,
    /// The most levels by which ground in view is coarser than it should be.
    pub lag: u32,
    /// Metres between the vertices of the finest tile in view.
    pub finest_spacing: f64,
    /// That tile's level in the quadtree.
    pub finest_level: u8,
}

impl Counters {
    pub(super) fn of_tiles(report: &Report, selection: &Selection, viewpoint: &Viewpoint) -> Self {
        let mut in_view = 0;
        let mut finest_level = 0;
        for selected in &selection.tiles {
            if selected.is_leaf && selected.built.is_in_view(viewpoint) {
                in_view += 1;
                finest_level = selected.built.tile.id.level.max(finest_level);
            }
        }
        let cells = report.order.quality.resolution().cells;
        let surface_triangles = 2 * cells * cells;
        let skirt_triangles = 8 * cells;
        Self {
            in_view,
            triangles: in_view * (surface_triangles + skirt_triangles),
            queued: selection.requests.len(),
            cached: report.cached,
            lag: selection.lag,
            finest_spacing: cube::FACE_SIZE / (cells << finest_level) as f64,
            finest_level,
            ..Self::default()
        }
    }

    pub(super) fn add_rocks(&mut self, selection: &Selection, viewpoint: &Viewpoint) {
        let mut instances = [[0; DETAIL_LEVELS]; SHAPES];
        let focal_length = viewpoint.focal_length();
        let tiles = selection.tiles.iter().map(|selected| &selected.built.tile);
        for tile_rock in tiles.flat_map(|tile| tile.rocks.iter().chain(&tile.fragments)) {
            self.rocks += 1;
            let rock = tile_rock.rock;
            let (position, ..) = rock.placement(tile_rock.ground);
            if viewpoint.sees(&[position], rock.diameter) {
                let distance = viewpoint.position.distance(position);
                let detail = rocks::detail(rock.diameter, distance, focal_length);
                instances[rock.shape_index()][detail] += 1;
                self.rock_triangles += rock_meshes::triangles(detail);
            }
        }
        let meshes = instances.as_flattened().iter();
        self.rock_draws = meshes.filter(|&&count| count > 0).count();
    }
}
