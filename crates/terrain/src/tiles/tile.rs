//! Builds a whole tile. The ground is sampled once, and the skyline, the mesh, the texture and the
//! footing of the rocks are all read from those samples.

use super::fillets;
use super::horizon::{Bearings, Horizon};
use super::id::TileId;
use super::mesh::Mesh;
use super::rocks::{Neighbourhood, TileRock, ground_beneath};
use super::samples::{BORDER, Resolution, Samples};
use super::surface::surface_texture;
use crate::field::Patch;
use crate::texture::Texture;
use crate::{Moon, Rock};
use glam::DVec3;

/// A finished tile.
pub struct Tile {
    /// Where it is.
    pub id: TileId,
    /// Its shape.
    pub mesh: Mesh,
    /// The rocks of the one size class that this level shows. Finer tiles add smaller ones.
    pub rocks: Vec<TileRock>,
    /// The chips of that size that lie around larger rocks. They are too small for a vehicle to
    /// meet, and [`Moon::rocks`] does not list them.
    pub fragments: Vec<TileRock>,
    far_horizon: Vec<f32>,
    nearby_rocks: Vec<Rock>,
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
        let texels = resolution.texels;
        let area = Patch {
            size: [texels + 2 * BORDER; 2],
            ..id.patch(texels).grown(BORDER)
        };
        let bearings = Bearings::new(&area, id, sun);
        let mut samples = Samples::new(moon, &area, bearings.apron());

        let parent_mesh = parent.map(|parent| &parent.mesh);
        let mesh = Mesh::new(&samples, moon.albedo.as_ref(), id, parent_mesh, resolution);
        let larger_rocks = parent.map_or(&[][..], |parent| &parent.nearby_rocks);
        let neighbourhood = Neighbourhood::of(moon, id, larger_rocks);
        let seat = |rock| (rock, ground_beneath(&rock, &samples));
        let rocks: Vec<_> = neighbourhood.own().map(seat).collect();
        let fragments: Vec<_> = neighbourhood.fragments().into_iter().map(seat).collect();

        // The fillets come after all that has a shape, because they are only for the shading.
        fillets::bank_up(&mut samples, larger_rocks);
        let inherited = parent.map(|parent| &parent.far_horizon[..]);
        let horizon = Horizon::new(&samples, &bearings, id, inherited, texels);
        let texture = surface_texture(&samples, id, &horizon.whole, texels);
        let light = |(rock, ground)| TileRock::new(rock, ground, &samples, &horizon, texels);
        let tile = Self {
            id,
            mesh,
            rocks: rocks.into_iter().map(light).collect(),
            fragments: fragments.into_iter().map(light).collect(),
            far_horizon: horizon.far,
            nearby_rocks: neighbourhood.rocks,
        };
        (tile, texture)
    }
}
