//! The height of the soil, interpolated in cached tiles of samples.
//!
//! Tiles come in levels of detail, each with samples four times as far apart as the last. A lookup
//! takes the coarsest level that is fine enough for its caller.

use super::store::{Ground, Place};
use glam::DVec3;
use lowgate_terrain::tiles::{self, TileId};
use lowgate_terrain::{cube, math};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A cube face has 2²⁵ cells a side at the finest level, so samples are at most 8 cm apart.
const FINEST_LEVEL: u8 = 25;
const COARSEST_LEVEL: u8 = 7;
/// A tile is this many levels above its cells.
const TILE_LEVELS: u8 = 5;
/// Cells along the side of a tile.
const TILE_CELLS: usize = 1 << TILE_LEVELS;

impl Ground {
    /// Metres above the sphere beneath `position`, from samples no further apart than `spacing`;
    /// 0 gives the surface that vehicles touch.
    pub fn height(&mut self, position: DVec3, spacing: f64) -> f64 {
        self.height_at(cube::locate(position), spacing)
    }

    #[inline]
    pub(super) fn height_at(&mut self, place: Place, spacing: f64) -> f64 {
        let tile = TileId::at(place, cell_level(spacing) - TILE_LEVELS);
        let [x, y] = tile.share_across(place);
        let column = x * TILE_CELLS as f64;
        let row = y * TILE_CELLS as f64;
        let interpolate = |heights: &[f64]| math::bilinear(heights, TILE_CELLS + 1, column, row);
        match self.tiles.peek(tile) {
            Some(heights) => interpolate(heights),
            None => interpolate(&self.fetch_heights(tile)),
        }
    }

    #[cold]
    fn fetch_heights(&mut self, tile: TileId) -> Arc<[f64]> {
        if let Some(heights) = self.tiles.get(tile) {
            return heights;
        }
        let sample = || tiles::heights(&self.moon, tile, 1, TILE_CELLS).into();
        let heights = self.shared.tiles.get(tile, sample);
        self.tiles.insert(tile, heights)
    }

    /// Makes the finest tiles between `corners` ahead of their use. Making a row of them at once
    /// costs half as much as making each alone.
    pub(crate) fn prepare(&mut self, corners: [DVec3; 4]) {
        let corners = corners.map(|corner| TileId::beneath(corner, FINEST_LEVEL - TILE_LEVELS));
        let [first, ..] = corners;
        if corners.iter().any(|corner| corner.face != first.face) {
            return;
        }
        let columns = span(corners.map(|corner| corner.place[0]));
        let rows = span(corners.map(|corner| corner.place[1]));
        for row in rows {
            let tile_in = |column| TileId {
                place: [column, row],
                ..first
            };
            let missing: Vec<_> = columns
                .clone()
                .map(tile_in)
                .filter(|&tile| !self.shared.tiles.holds(tile))
                .collect();
            for run in missing.chunk_by(|left, right| left.place[0] + 1 == right.place[0]) {
                self.prepare_run(run);
            }
        }
    }

    /// Samples tiles that are neighbours in a row together, and stores them one by one.
    fn prepare_run(&self, run: &[TileId]) {
        let heights = tiles::heights(&self.moon, run[0], run.len(), TILE_CELLS);
        let width = run.len() * TILE_CELLS + 1;
        for (index, &tile) in run.iter().enumerate() {
            let first_column = index * TILE_CELLS;
            let lines: Vec<_> = heights
                .chunks(width)
                .map(|line| &line[first_column..][..=TILE_CELLS])
                .collect();
            self.shared.tiles.get(tile, || lines.concat().into());
        }
    }
}

/// The coarsest level whose cells are no wider than `spacing`, or else the finest.
#[inline]
fn cell_level(spacing: f64) -> u8 {
    let mut level = FINEST_LEVEL;
    let mut coarser_spacing = cube::FACE_SIZE / f64::from(1 << (FINEST_LEVEL - 2));
    while level > COARSEST_LEVEL && coarser_spacing <= spacing {
        level -= 2;
        coarser_spacing *= 4.0;
    }
    level
}

/// From the least of `indices` to the greatest.
fn span(indices: [u32; 4]) -> RangeInclusive<u32> {
    let least = indices.into_iter().fold(u32::MAX, u32::min);
    let greatest = indices.into_iter().fold(0, u32::max);
    least..=greatest
}
