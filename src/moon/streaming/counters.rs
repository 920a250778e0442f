//! Counts what one camera draws, for debug panels and benchmarks.

use super::coordinator::Report;
use super::rocks::{self, RockTable};
use super::tree::Selection;
use crate::moon::cameras::Viewpoint;
use lowgate_terrain::cube;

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
}

impl Counters {
    pub(super) fn of_tiles(report: &Report, selection: &Selection, viewpoint: &Viewpoint) -> Self {
        let mut in_view = 0;
        let mut smallest_side = cube::FACE_SIZE;
        for selected in &selection.tiles {
            if selected.is_leaf && selected.built.is_in_view(viewpoint) {
                in_view += 1;
                smallest_side = selected.built.tile.id.size().min(smallest_side);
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
            finest_spacing: smallest_side / cells as f64,
            ..Self::default()
        }
    }

    pub(super) fn add_rocks(
        &mut self,
        selection: &Selection,
        viewpoint: &Viewpoint,
        triangles: &RockTable,
    ) {
        let mut instances = RockTable::default();
        let tiles = selection.tiles.iter().map(|selected| &selected.built.tile);
        for tile_rock in tiles.flat_map(|tile| &tile.rocks) {
            self.rocks += 1;
            let rock = tile_rock.rock;
            let (position, ..) = rock.placement(tile_rock.ground);
            if viewpoint.sees(&[position], rock.diameter) {
                let detail = rocks::detail(viewpoint.position.distance(position), rock.diameter);
                instances[rock.shape_index()][detail] += 1;
                self.rock_triangles += triangles[rock.shape_index()][detail];
            }
        }
        let meshes = instances.as_flattened().iter();
        self.rock_draws = meshes.filter(|&&count| count > 0).count();
    }
}
