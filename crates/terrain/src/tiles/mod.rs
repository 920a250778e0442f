//! Tiles of the cube-sphere quadtree, as plain arrays ready for any renderer.
//!
//! A tile is a coarse mesh and a finer texture of slope, horizon and albedo. The tree goes on down
//! to tiles of 65 cm, so that even millimetre relief comes from the height function and never repeats.

mod grain;
mod horizon;
mod mesh;
mod texture;

pub use mesh::{Mesh, Vertex, triangles};
pub use texture::{BORDER, Texture};

use crate::field::{Chart, Patch};
use crate::math::bilinear;
use crate::{Moon, Rock, cube};
use glam::DVec3;
use horizon::{Bearings, Horizon};
use std::ops::Range;

/// The deepest level.
pub const MAX_LEVEL: u8 = 22;

/// A tile shows the rocks whose diameter is from this share of its side to twice that.
const ROCK_SHARE: f64 = 1.0 / 128.0;
/// The share where rocks are thick, so that each size is shown from half as far away.
const THICK_ROCK_SHARE: f64 = 1.0 / 64.0;
/// Rocks are thick in a world whose rock density is above this.
const THICK_ROCK_DENSITY: f64 = 2e-3;
/// Tiles whose rocks would all be wider than this many metres are not searched for any.
const WIDEST_ROCK: f64 = 32.0;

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

    fn patch(self, cells: usize) -> Patch {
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

/// How finely tiles are made. Both are powers of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    /// Texels along a side.
    pub texels: usize,
    /// Mesh cells along a side.
    pub cells: usize,
}

/// A rock, with what is needed to draw it.
pub struct TileRock {
    /// Which rock.
    pub rock: Rock,
    /// Height of the ground beneath it.
    pub ground: f64,
    /// Tangent of the skyline towards the sun.
    pub horizon: f32,
    /// The albedo of the soil around it.
    pub albedo: f32,
}

/// A finished tile.
pub struct Tile {
    /// Where it is.
    pub id: TileId,
    /// Its shape.
    pub mesh: Mesh,
    /// The rocks of the one size class that this level shows. Finer tiles add smaller ones.
    pub rocks: Vec<TileRock>,
    far_horizon: Vec<f32>,
}

/// Heights over a tile, with an apron wide enough for its texture's border and its horizon.
struct Samples {
    patch: Patch,
    /// The column and row of the texture's first texel.
    inset: [usize; 2],
    grid: crate::Grid,
    instructions: crate::field::simd::Instructions,
}

impl Samples {
    fn new(moon: &Moon, texture: &Patch, [before, after]: [[usize; 2]; 2]) -> Self {
        let patch = Patch {
            chart: texture.chart,
            first: [0, 1].map(|axis| texture.first[axis] - before[axis] as i64),
            size: [0, 1].map(|axis| before[axis] + texture.size[axis] + after[axis]),
        };
        Self {
            grid: moon.sample(&patch, true),
            patch,
            inset: before,
            instructions: moon.instructions,
        }
    }
}

impl Tile {
    /// Builds a tile from its parent, whose surface it morphs to and whose skyline it inherits.
    pub fn build(
        moon: &Moon,
        id: TileId,
        parent: Option<&Self>,
        resolution: Resolution,
        sun: DVec3,
    ) -> (Self, Texture) {
        let area = Patch {
            size: [resolution.texels + 2 * BORDER; 2],
            ..id.patch(resolution.texels).grown(BORDER)
        };
        let bearings = Bearings::new(&area, id, sun);
        let samples = Samples::new(moon, &area, bearings.apron());
        let inherited = parent.map(|parent| &parent.far_horizon[..]);
        let horizon = Horizon::new(&samples, &bearings, id, inherited, resolution.texels);
        let mesh = Mesh::new(&samples, id, parent.map(|parent| &parent.mesh), resolution);
        let texture = Texture::ground(&samples, id, &horizon.whole, resolution.texels);
        let tile = Self {
            id,
            mesh,
            rocks: rocks(moon, id, &samples, &horizon, resolution.texels),
            far_horizon: horizon.far,
        };
        (tile, texture)
    }
}

/// The rocks that stand on a tile and are of the size that its level shows.
fn rocks(
    moon: &Moon,
    id: TileId,
    samples: &Samples,
    horizon: &Horizon,
    texels: usize,
) -> Vec<TileRock> {
    let Some(diameters) = rock_diameters(moon, id) else {
        return Vec::new();
    };
    let grid = &samples.grid;
    let texture_width = texels + 2 * BORDER;
    let [left, top] = samples.inset.map(|inset| inset as f64);
    let place = |rock: Rock| {
        let [column, row] = samples.patch.locate(rock.direction);
        TileRock {
            rock,
            ground: bilinear(&grid.height, grid.width, column, row),
            horizon: bilinear(&horizon.far, texture_width, column - left, row - top) as f32,
            albedo: grid.albedo(row as usize * grid.width + column as usize),
        }
    };
    let cap = id.patch(2).cap();
    moon.rocks(cap.centre, cap.radius, diameters)
        .into_iter()
        .filter(|rock| TileId::beneath(rock.direction, id.level) == id)
        .map(place)
        .collect()
}

/// The diameters of the rocks that a tile shows. The deepest level takes all the smaller ones too.
fn rock_diameters(moon: &Moon, id: TileId) -> Option<Range<f64>> {
    let share = if moon.world().rocks.density > THICK_ROCK_DENSITY {
        THICK_ROCK_SHARE
    } else {
        ROCK_SHARE
    };
    let diameter = id.size() * share;
    if diameter > WIDEST_ROCK {
        return None;
    }
    let smallest = if id.level == MAX_LEVEL { 0.0 } else { diameter };
    Some(smallest..2.0 * diameter)
}
