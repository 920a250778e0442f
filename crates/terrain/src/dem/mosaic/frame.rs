//! Where the samples of a joined raster lie: one tile's placement, carried on over the others.

use crate::dem::projection::Placement;
use glam::{DVec2, DVec3};

pub(super) struct Frame {
    /// The placement of the tile that the others are counted from.
    pub anchor: Placement,
    /// That tile's first column and row in the raster.
    pub shift: DVec2,
    /// Columns in a turn of the Moon, if tiles are joined on a map whose columns are meridians.
    pub turn: Option<f64>,
    /// The raster's middle column.
    pub middle: f64,
}

impl Frame {
    /// The frame of a file that stands alone.
    pub fn of_file(placement: Placement) -> Self {
        Self {
            anchor: placement,
            shift: DVec2::ZERO,
            turn: None,
            middle: 0.0,
        }
    }

    /// The column and row of a direction.
    #[inline]
    pub fn locate(&self, direction: DVec3) -> DVec2 {
        let mut place = self.anchor.locate(direction) + self.shift;
        // The anchor goes the short way round from its own middle, which is not the raster's.
        if let Some(turn) = self.turn {
            place.x += ((self.middle - place.x) / turn).round() * turn;
        }
        place
    }

    /// The unit direction of a column and row.
    pub fn direction(&self, place: DVec2) -> DVec3 {
        let in_anchor = place - self.shift;
        self.anchor.direction(in_anchor.x, in_anchor.y)
    }
}
