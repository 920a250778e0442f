//! Builds a whole tile. The ground is sampled once, and the skyline, the mesh, the texture and the
//! footing of the rocks are all read from those samples.

use super::fillets;
use super::horizon::{Bearings, Horizon};
use super::id::TileId;
use super::mesh::Mesh;
use super::rocks::{LARGEST_PEBBLE, Neighbourhood, TileRock, ground_beneath};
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

        let larger_rocks = parent.map_or(&[][..], |parent| &parent.nearby_rocks);
        let neighbourhood = Neighbourhood::of(moon, id, larger_rocks);
        let on_bare_ground = |rock| (rock, ground_beneath(&rock, &samples));
        let rocks: Vec<(Rock, f64)> = neighbourhood.own().map(on_bare_ground).collect();
        fillets::bank_up(&mut samples, larger_rocks);

        let inherited = parent.map(|parent| &parent.far_horizon[..]);
        let horizon = Horizon::new(&samples, &bearings, id, inherited, texels);
        let parent_mesh = parent.map(|parent| &parent.mesh);
        let mesh = Mesh::new(&samples, moon.albedo.as_ref(), id, parent_mesh, resolution);
        let texture = surface_texture(&samples, id, &horizon.whole, texels);

        let stand = |rock, ground| TileRock::new(rock, ground, &samples, &horizon, texels);
        let on_fillets = |rock| stand(rock, ground_beneath(&rock, &samples));
        // A rock that vehicles can meet is drawn where they meet it.
        let seat = |(rock, bare_ground): (Rock, f64)| {
            if rock.diameter < LARGEST_PEBBLE {
                on_fillets(rock)
            } else {
                stand(rock, bare_ground)
            }
        };
        let fragments = neighbourhood.fragments();
        let tile = Self {
            id,
            mesh,
            rocks: rocks.into_iter().map(seat).collect(),
            fragments: fragments.into_iter().map(on_fillets).collect(),
            far_horizon: horizon.far,
            nearby_rocks: neighbourhood.rocks,
        };
        (tile, texture)
    }
}
