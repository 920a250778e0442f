//! Draws rocks as instances of a few shared meshes.
//!
//! All rocks share one material, so that those with the same mesh are drawn at once. What differs
//! from rock to rock is in its transform and its tag. A rock's width in pixels chooses its mesh. It
//! arrives with its tile, when it is two or three pixels wide, and grows from nothing so as not to pop.

use super::fade::{FADE_SECONDS, NO_FADE};
use super::rock_meshes::{self, DETAIL_LEVELS};
use crate::moon::cameras::{Placed, Scenery, Viewpoint};
use crate::moon::reach::Reach;
use crate::moon::shading::{MoonMaterials, ObjectMaterial, RockDepths};
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use lowgate_terrain::math::smoothstep;
use lowgate_terrain::rock_shape::SHAPES;
use lowgate_terrain::tiles::TileRock;
use lowgate_terrain::{RADIUS, Rock};
use std::time::Duration;

/// The widths in pixels from which a rock gets each mesh but the coarsest.
const DETAIL_WIDTHS: [f64; DETAIL_LEVELS - 1] = [7.0, 26.0, 85.0, 260.0];
/// A rock is whole within this share of the distance at which its tile appears.
const GROWN_WITHIN: f64 = 0.72;
/// It grows in this many steps, so that most rocks need no new transform in a frame.
const GROWTH_STEPS: f64 = 24.0;
/// The soil is stirred as deep as pebbles are high, so it hides up to this share more of each.
const MOST_SUNK: f64 = 0.8;
/// In metres. No vehicle meets a narrower rock, so sinking one changes nothing that is hit.
const LARGEST_SUNK: f64 = 0.125;
/// Bare rock is mostly brighter than the soil that it lies on. The dullest has this share of the
/// soil's albedo...
const LEAST_BRIGHTNESS: f32 = 0.9;
/// ...and the brightest has this much more.
const BRIGHTNESS_SPREAD: f32 = 0.4;

#[derive(Resource)]
pub struct RockAssets {
    /// By shape, then by level of detail. Each is made when it is first wanted, and lasts for as
    /// long as any camera has rocks.
    meshes: [[Option<Handle<Mesh>>; DETAIL_LEVELS]; SHAPES],
    material: Handle<ObjectMaterial>,
}

#[derive(Component)]
pub struct DrawnRock {
    shape: usize,
    diameter: f64,
    /// The level of the tile whose splitting brought it.
    parent_level: u8,
    /// The millisecond at which it began to grow in, or [`NO_FADE`].
    fade_start: u32,
    /// The ground beneath it, and its middle and its scale when it is whole.
    foot: DVec3,
    middle: DVec3,
    scale: Vec3,
    /// How it is shown now.
    detail: Option<usize>,
    growth: f64,
}

impl FromWorld for RockAssets {
    fn from_world(world: &mut World) -> Self {
        Self {
            meshes: default(),
            material: world.resource::<MoonMaterials>().object.clone(),
        }
    }
}

impl RockAssets {
    /// A rock of a tile of this `level`. It has no mesh and no size until [`refine`] has seen it.
    pub fn bundle(&self, tile_rock: &TileRock, level: u8, fade_start: u32) -> impl Bundle + use<> {
        let rock = with_pebbles_buried(tile_rock.rock);
        let (middle, rotation, scale) = rock.placement(tile_rock.ground);
        let drawn = DrawnRock {
            shape: rock.shape_index(),
            diameter: rock.diameter,
            parent_level: level.saturating_sub(1),
            fade_start,
            foot: rock.direction * (RADIUS + tile_rock.ground),
            middle,
            scale: scale.as_vec3(),
            detail: None,
            growth: 0.0,
        };
        (
            Mesh3d::default(),
            MeshMaterial3d(self.material.clone()),
            tag(tile_rock),
            Placed(middle),
            Transform::from_rotation(rotation.as_quat()),
            Visibility::Hidden,
            drawn,
        )
    }

    fn mesh(&mut self, shape: usize, detail: usize, meshes: &mut Assets<Mesh>) -> Handle<Mesh> {
        let make = || meshes.add(rock_meshes::mesh(shape, detail));
        self.meshes[shape][detail].get_or_insert_with(make).clone()
    }
}

fn with_pebbles_buried(mut rock: Rock) -> Rock {
    let random_share = f64::from((rock.id >> 40) as u8) / f64::from(u8::MAX);
    let is_pebble = smoothstep(LARGEST_SUNK, 0.5 * LARGEST_SUNK, rock.diameter);
    rock.height *= 1.0 - MOST_SUNK * random_share.sqrt() * is_pebble;
    rock
}

/// Packs a rock's albedo and skyline into 16 bits each, for shaders/rock.wgsl to unpack.
fn tag(tile_rock: &TileRock) -> MeshTag {
    let random_byte = (tile_rock.rock.id >> 48) as u8;
    let brightness = LEAST_BRIGHTNESS + BRIGHTNESS_SPREAD * f32::from(random_byte) / 255.0;
    // Albedos from 0 to 0.5 fit, and so do skylines whose tangent is from -2 to 2.
    let albedo = to_16_bits(2.0 * tile_rock.albedo * brightness);
    let skyline = to_16_bits(0.25 * tile_rock.horizon + 0.5);
    MeshTag(albedo << 16 | skyline)
}

fn to_16_bits(share: f32) -> u32 {
    u32::from((share * f32::from(u16::MAX)) as u16)
}

/// The level of detail that suits a rock's width in the picture. The focal length is in pixels.
pub fn detail(diameter: f64, distance: f64, focal_length: f64) -> usize {
    let pixels = focal_length * diameter / distance;
    DETAIL_WIDTHS.partition_point(|&width| width <= pixels)
}

impl DrawnRock {
    /// From 0 for unseen to 1 for whole.
    fn growth_at(&self, distance: f64, reach: Reach, now: f64) -> f64 {
        let appears_at = reach.split_distance(self.parent_level);
        let by_distance = smoothstep(appears_at, GROWN_WITHIN * appears_at, distance);
        let by_age = match self.fade_start {
            NO_FADE => 1.0,
            start => {
                let began = Duration::from_millis(start.into()).as_secs_f64();
                (now - began) / f64::from(FADE_SECONDS)
            }
        };
        (by_distance.min(by_age) * GROWTH_STEPS).round() / GROWTH_STEPS
    }
}

/// Gives each rock the size and the mesh that suit its distance from its camera.
pub fn refine(
    mut cameras: Query<(Entity, &Viewpoint, &Reach, &mut RockDepths)>,
    mut assets: ResMut<RockAssets>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut rocks: Query<(
        &Scenery,
        &mut DrawnRock,
        &mut Placed,
        &mut Transform,
        &mut Visibility,
        &mut Mesh3d,
    )>,
    time: Res<Time<Real>>,
) {
    if rocks.is_empty() {
        assets.meshes = default();
    }
    let now = time.elapsed_secs_f64();
    for (camera, viewpoint, &reach, mut depths) in &mut cameras {
        let focal_length = viewpoint.focal_length();
        let forward = viewpoint.forward();
        *depths = default();
        for (scenery, mut rock, mut place, mut transform, mut visibility, mut mesh) in &mut rocks {
            if scenery.camera() != camera {
                continue;
            }
            let offset = rock.middle - viewpoint.position;
            let distance = offset.length();
            let growth = rock.growth_at(distance, reach, now);
            if growth != rock.growth {
                rock.growth = growth;
                place.0 = rock.foot.lerp(rock.middle, growth);
                transform.scale = rock.scale * growth as f32;
                visibility.set_if_neq(visible_if(growth > 0.0));
            }
            if growth <= 0.0 {
                continue;
            }
            depths.include(offset.dot(forward), rock.diameter);
            let wanted = detail(rock.diameter, distance, focal_length);
            if rock.detail != Some(wanted) {
                rock.detail = Some(wanted);
                mesh.0 = assets.mesh(rock.shape, wanted, &mut meshes);
            }
        }
    }
}

fn visible_if(is_visible: bool) -> Visibility {
    if is_visible {
        Visibility::Visible
    } else {
        Visibility::Hidden
    }
}
