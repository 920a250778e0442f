//! Names the squares of the quadtree, and finds the one that holds a place.

use crate::cube;
use crate::field::{Chart, Patch};
use glam::{DMat3, DVec3};

/// The deepest level at which tiles are built. They are 65 cm wide there.
pub const MAX_LEVEL: u8 = 22;

/// A square of the quadtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TileId {
    /// 0 is a whole face.
    pub level: u8,
    /// Index into [`cube::FACES`].
    pub face: u8,
    /// Column and row.
    pub place: [u32; 2],
}

impl TileId {
    /// The six faces.
    pub fn roots() -> [Self; 6] {
        [0, 1, 2, 3, 4, 5].map(|face| Self {
            level: 0,
            face,
            place: [0; 2],
        })
    }

    /// The tile of `level` beneath `position`.
    pub fn beneath(position: DVec3, level: u8) -> Self {
        Self::at(cube::locate(position), level)
    }

    /// The tile of `level` that holds a point of the cube, as [`cube::locate`] gives it.
    #[inline]
    pub fn at((face, a, b): (usize, f64, f64), level: u8) -> Self {
        let last = (1 << level) - 1;
        let index = |coordinate: f64| (tiles_from_edge(coordinate, level) as u32).min(last);
        Self {
            level,
            face: face as u8,
            place: [index(a), index(b)],
        }
    }

    /// How far across this tile a point of its face lies, from 0 to 1 along each axis.
    #[inline]
    pub fn share_across(self, (_, a, b): (usize, f64, f64)) -> [f64; 2] {
        let [column, row] = self.place;
        [
            tiles_from_edge(a, self.level) - f64::from(column),
            tiles_from_edge(b, self.level) - f64::from(row),
        ]
    }

    /// The direction of its middle from the Moon's centre.
    pub fn middle(self) -> DVec3 {
        let tiles_a_side = f64::from(1 << self.level);
        let coordinate = |index: u32| 2.0 * (f64::from(index) + 0.5) / tiles_a_side - 1.0;
        let [a, b] = self.place.map(coordinate);
        cube::direction(self.face.into(), a, b)
    }

    /// The four quarters.
    pub fn children(self) -> [Self; 4] {
        let [column, row] = self.place;
        [0, 1, 2, 3].map(|quarter| Self {
            level: self.level + 1,
            place: [2 * column + quarter % 2, 2 * row + quarter / 2],
            ..self
        })
    }

    /// The tile that this is a quarter of.
    pub fn parent(self) -> Option<Self> {
        Some(Self {
            level: self.level.checked_sub(1)?,
            place: self.place.map(|index| index / 2),
            ..self
        })
    }

    /// Nominal side in metres.
    pub fn size(self) -> f64 {
        cube::FACE_SIZE / f64::from(1 << self.level)
    }

    /// Which half of its parent it is, along each axis.
    pub fn quarter(self) -> [usize; 2] {
        self.place.map(|index| index as usize % 2)
    }

    /// A frame whose z is `up`, and whose x is as near as can be to the first axis of the face.
    #[inline]
    pub(super) fn level_axes(self, up: DVec3) -> DMat3 {
        let [face_axis, _, _] = cube::FACES[usize::from(self.face)];
        let along = face_axis.reject_from_normalized(up).normalize();
        DMat3::from_cols(along, up.cross(along), up)
    }

    /// The corners of the tile's cells, when it has `cells` of them along a side.
    pub(super) fn patch(self, cells: usize) -> Patch {
        let chart = Chart::Face {
            face: self.face.into(),
            cells: (cells as i64) << self.level,
        };
        Patch {
            chart,
            first: self.place.map(|index| i64::from(index) * cells as i64),
            size: [cells + 1; 2],
        }
    }
}

/// Turns a face's coordinate, which runs from −1 to 1, into a count of the tiles of `level`.
#[inline]
fn tiles_from_edge(coordinate: f64, level: u8) -> f64 {
    (coordinate + 1.0) * 0.5 * f64::from(1 << level)
}
