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

/// The deepest level.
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
        let (face, a, b) = cube::locate(position);
        Self {
            level,
            face: face as u8,
            place: [a, b]
                .map(|x| (((x + 1.0) * 0.5 * f64::from(1 << level)) as u32).min((1 << level) - 1)),
        }
    }

    /// The four quarters.
    pub fn children(self) -> [Self; 4] {
        [0, 1, 2, 3].map(|i| Self {
            level: self.level + 1,
            place: [2 * self.place[0] + i % 2, 2 * self.place[1] + i / 2],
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
    /// Of the soil around it.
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
        (
            Self {
                id,
                mesh,
                rocks: rocks(moon, id, &samples, &horizon, resolution.texels),
                far_horizon: horizon.far,
            },
            texture,
        )
    }
}

fn rocks(
    moon: &Moon,
    id: TileId,
    samples: &Samples,
    horizon: &Horizon,
    texels: usize,
) -> Vec<TileRock> {
    // Where rocks are thick, each size is shown from half as far away.
    let smallest = id.size()
        / if moon.world().rocks.density > 2e-3 {
            64.0
        } else {
            128.0
        };
    let sizes = if id.level == MAX_LEVEL { 0.0 } else { smallest }..2.0 * smallest;
    let cap = id.patch(2).cap();
    let own = if smallest > 32.0 {
        Vec::new()
    } else {
        moon.rocks(cap.centre, cap.radius, sizes)
    };
    let place = |rock: Rock| {
        let [column, row] = samples.patch.locate(rock.direction);
        let [left, top] = samples.inset.map(|inset| inset as f64);
        TileRock {
            rock,
            ground: bilinear(&samples.grid.height, samples.grid.width, column, row),
            horizon: bilinear(&horizon.far, texels + 2 * BORDER, column - left, row - top) as f32,
            albedo: samples
                .grid
                .albedo(row as usize * samples.grid.width + column as usize),
        }
    };
    own.into_iter()
        .filter(|rock| TileId::beneath(rock.direction, id.level) == id)
        .map(place)
        .collect()
}
