//! Counts what is drawn, for the debug panel and the benchmarks.

use super::coordinator::Report;
use crate::moon::stage::Viewpoint;
use lowgate_terrain::cube;

#[derive(Clone, Copy, Default)]
pub struct Counters {
    /// Tiles whose ground is drawn in the picture.
    pub in_view: usize,
    /// The triangles of those tiles.
    pub triangles: usize,
    /// Rocks of all selected tiles, in view or not.
    pub rocks: usize,
    /// Tiles waiting to be built.
    pub queued: usize,
    /// Tiles held, drawn or not.
    pub cached: usize,
    /// The most levels by which ground in view is coarser than it should be.
    pub lag: u32,
    /// Metres between the vertices of the finest tile in view.
    pub finest_spacing: f64,
}

impl Counters {
    pub(super) fn of(report: &Report, viewpoint: &Viewpoint) -> Self {
        let mut in_view = 0;
        let mut rocks = 0;
        let mut smallest_side = cube::FACE_SIZE;
        for selected in &report.selection.tiles {
            let tile = &selected.built.tile;
            rocks += tile.rocks.len();
            if selected.is_leaf && selected.built.is_in_view(viewpoint) {
                in_view += 1;
                smallest_side = tile.id.size().min(smallest_side);
            }
        }
        let cells = report.order.quality.resolution().cells;
        let surface_triangles = 2 * cells * cells;
        let skirt_triangles = 8 * cells;
        Self {
            in_view,
            triangles: in_view * (surface_triangles + skirt_triangles),
            rocks,
            queued: report.selection.requests.len(),
            cached: report.cached,
            lag: report.selection.lag,
            finest_spacing: smallest_side / cells as f64,
        }
    }
}
