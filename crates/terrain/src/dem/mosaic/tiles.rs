//! Reads several files as one raster, by copying from each the part that a window overlaps.

use crate::Result;
use crate::dem::pyramid::Samples;
use crate::dem::storage::Storage;
use std::ops::Range;

/// A file, and the column and row of its first sample in the joined raster.
pub(super) struct Tile {
    pub storage: Storage,
    pub first: [usize; 2],
}

/// Where tiles overlap, the last one that has data is read. Where there is no tile, data is missing.
pub(super) struct Tiles {
    pub tiles: Vec<Tile>,
    pub size: [usize; 2],
}

/// A rectangle that one tile gives to the joined raster.
struct Piece<'a> {
    storage: &'a Storage,
    /// The columns and the rows that it covers in the joined raster.
    spans: [Range<usize>; 2],
    /// The column and row in the tile at which it starts.
    source: [usize; 2],
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

impl Tiles {
    /// Each tile is one piece, or two if it runs past the end of a raster that goes round the Moon.
    fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.tiles.iter().flat_map(
            |Tile {
                 storage,
                 first: [left, top],
             }| {
                let rows = *top..top + storage.size[1];
                let fitting = storage.size[0].min(self.size[0] - left);
                let beyond = (storage.size[0] - fitting).min(self.size[0]);
                [
                    Piece {
                        storage,
                        spans: [0..beyond, rows.clone()],
                        source: [fitting, 0],
                    },
                    Piece {
                        storage,
                        spans: [*left..left + fitting, rows],
                        source: [0, 0],
                    },
                ]
            },
        )
    }
}

impl Samples for Tiles {
    fn size(&self) -> [usize; 2] {
        self.size
    }

    fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        let mut window = vec![f32::NAN; size[0] * size[1]];
        for piece in self.pieces() {
            let columns = overlap(&piece.spans[0], &(first[0]..first[0] + size[0]));
            let rows = overlap(&piece.spans[1], &(first[1]..first[1] + size[1]));
            if columns.is_empty() || rows.is_empty() {
                continue;
            }
            let left = piece.source[0] + columns.start - piece.spans[0].start;
            let top = piece.source[1] + rows.start - piece.spans[1].start;
            let heights = piece
                .storage
                .window([left, top], [columns.len(), rows.len()])?;
            for (row, heights) in rows.zip(heights.chunks(columns.len())) {
                let start = (row - first[1]) * size[0] + columns.start - first[0];
                for (joined, &height) in window[start..].iter_mut().zip(heights) {
                    if !height.is_nan() {
                        *joined = height;
                    }
                }
            }
        }
        Ok(window)
    }

    fn occupied_columns(&self, rows: Range<usize>) -> Range<usize> {
        let crossing = self
            .pieces()
            .filter(|piece| !overlap(&piece.spans[1], &rows).is_empty());
        let spans = crossing
            .map(|piece| piece.spans[0].clone())
            .filter(|columns| !columns.is_empty());
        spans
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0)
    }
}
