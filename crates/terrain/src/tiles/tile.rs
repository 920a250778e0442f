//! Builds a whole tile. The ground is sampled once, and the skyline, the mesh, the texture and the
//! footing of the rocks are all read from those samples.

use super::horizon::{Bearings, Horizon};
use super::id::{MAX_LEVEL, TileId};
use super::mesh::Mesh;
use super::samples::{BORDER, Resolution, Samples};
use super::surface::surface_texture;
use crate::field::Patch;
use crate::math::bilinear;
use crate::texture::Texture;
use crate::{Moon, Rock};
use glam::DVec3;
use std::ops::Range;

/// A tile shows the rocks whose diameter is from this share of its side to twice that.
const ROCK_SHARE: f64 = 1.0 / 128.0;
/// The share where rocks are thick, so that each size is shown from half as far away.
const THICK_ROCK_SHARE: f64 = 1.0 / 64.0;
/// Rocks are thick in a world whose rock density is above this.
const THICK_ROCK_DENSITY: f64 = 2e-3;

/// A rock, with what is needed to draw it.
#[non_exhaustive]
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

impl Tile {
    /// Builds a tile from its parent, whose surface it morphs to and whose skyline it inherits.
    /// Only a root has no parent, and the two must have one `resolution` and one `sun`, which is the
    /// Moon-fixed unit vector towards the sun.
    ///
    /// The texture has [`BORDER`] more texels on every side. Its channels are the slope along the
    /// face's first axis, the slope across that, the tangent of the skyline, and the normal albedo.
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
        let parent_mesh = parent.map(|parent| &parent.mesh);
        let mesh = Mesh::new(&samples, moon.albedo.as_ref(), id, parent_mesh, resolution);
        let texture = surface_texture(&samples, id, &horizon.whole, resolution.texels);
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
    if diameter > Rock::WIDEST {
        return None;
    }
    let smallest = if id.level == MAX_LEVEL { 0.0 } else { diameter };
    Some(smallest..2.0 * diameter)
}
