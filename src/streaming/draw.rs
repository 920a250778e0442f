//! Turns the coordinator's selection into entities, within a budget for each frame.

use super::Streaming;
use super::coordinator::{Report, Streamer};
use super::rocks::RockAssets;
use super::tree::Built;
use crate::shading::{SharedData, TerrainMaterial, TileUniform, half_float_image};
use crate::stage::{Placed, Stage, Viewpoint};
use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::math::DQuat;
use bevy::mesh::{Indices, MeshTag, PrimitiveTopology};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use lowgate_terrain::tiles::{self, BORDER, TileId};
use lowgate_terrain::{Moon, cube};
use std::sync::{Arc, PoisonError, Weak};

/// Uploads for each second of frame time: a dozen in a frame at 60 Hz.
const UPLOADS_PER_SECOND: f32 = 720.0;
const FADE_SECONDS: f32 = 0.35;
/// From this level down, grain is clods rather than craters.
const CLOD_LEVEL: u8 = 19;

#[derive(Component)]
pub struct TileEntity;

struct Uploaded {
    /// When the tree forgets the tile, its assets go too.
    alive: Weak<Built>,
    entity: Entity,
    surface: Handle<Image>,
    rocks: Vec<Entity>,
    shown: Shown,
}

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    No,
    /// Split, so only its rocks show.
    Rocks,
    Ground,
}

#[derive(Resource, Default)]
pub struct Drawn {
    uploaded: HashMap<u64, Uploaded>,
    waiting: Option<Report>,
    showing: Option<Report>,
    grain: Option<(Arc<Moon>, [Handle<Image>; 2])>,
    settled: bool,
}

/// Counts for the debug panel and the benchmarks.
#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub in_view: usize,
    pub triangles: usize,
    pub rocks: usize,
    pub queued: usize,
    pub cached: usize,
    pub lag: u32,
    pub finest_spacing: f64,
}

impl Drawn {
    /// Whether all the detail wanted for the present view is on screen.
    pub fn is_settled(&self) -> bool {
        self.settled
    }

    /// Whether the ground on screen is this stage's, and nearly as detailed as wanted.
    pub fn is_usable(&self, stage: &Stage, viewpoint: &Viewpoint) -> bool {
        self.showing.as_ref().is_some_and(|report| {
            Arc::ptr_eq(&report.order.moon, stage.moon())
                && report.selection.lag <= 1
                && report.order.viewpoint.position.distance(viewpoint.position) < 50.0
        })
    }

    pub fn counters(&self, viewpoint: &Viewpoint) -> Counters {
        let Some(Report { selection, order, cached, .. }) = &self.showing else { return Counters::default() };
        let leaves: Vec<_> = selection
            .tiles
            .iter()
            .filter(|(built, leaf)| *leaf && built.is_in_view(viewpoint))
            .map(|(built, _)| built.tile.id.size())
            .collect();
        let cells = order.quality.resolution().cells;
        Counters {
            in_view: leaves.len(),
            triangles: leaves.len() * (2 * cells * cells + 8 * cells),
            rocks: selection.tiles.iter().map(|(built, _)| built.tile.rocks.len()).sum(),
            queued: selection.wanted.len(),
            cached: *cached,
            lag: selection.lag,
            finest_spacing: leaves.iter().fold(cube::FACE_SIZE, |least, size| size.min(least)) / cells as f64,
        }
    }
}

#[derive(SystemParam)]
pub struct Uploader<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    materials: ResMut<'w, Assets<TerrainMaterial>>,
    shared: Res<'w, SharedData>,
    rocks: Res<'w, RockAssets>,
}

pub fn show(
    mut drawn: ResMut<Drawn>,
    mut uploader: Uploader,
    mut tiles: Query<(&mut Visibility, &mut MeshTag)>,
    streamer: Res<Streamer>,
    streaming: Res<Streaming>,
    time: Res<Time<Real>>,
) {
    let drawn = &mut *drawn;
    drawn.waiting = drawn.waiting.take().or_else(|| streamer.take());
    if let Some(report) = drawn.waiting.take() {
        let budget = if streaming.still {
            usize::MAX
        } else {
            (UPLOADS_PER_SECOND * time.delta_secs().max(1.0 / 60.0)) as usize
        };
        let absent: Vec<_> =
            report.selection.tiles.iter().filter(|(built, _)| !drawn.uploaded.contains_key(&built.serial)).collect();
        absent.iter().take(budget).for_each(|(built, _)| uploader.upload(drawn, built, &report));
        if absent.len() > budget {
            drawn.waiting = Some(report);
        } else {
            let now = if streaming.still { 0 } else { time.elapsed().as_millis() as u32 };
            switch_to(drawn, &report, now, &mut uploader, &mut tiles);
            drawn.showing = Some(report);
        }
    }
    drawn.settled = drawn.showing.as_ref().is_some_and(|report| report.complete && report.number == streamer.orders);
}

fn switch_to(
    drawn: &mut Drawn,
    report: &Report,
    now: u32,
    uploader: &mut Uploader,
    tiles: &mut Query<(&mut Visibility, &mut MeshTag)>,
) {
    let eye = report.order.viewpoint.position;
    let role = |(built, leaf): &(Arc<Built>, bool)| {
        let replaces_parent = built
            .parent
            .and_then(|parent| drawn.uploaded.get(&parent))
            .is_some_and(|parent| parent.shown == Shown::Ground);
        (
            built.serial,
            (if *leaf && !built.is_below_horizon(eye) { Shown::Ground } else { Shown::Rocks }, replaces_parent),
        )
    };
    let roles: HashMap<_, _> = report.selection.tiles.iter().map(role).collect();
    drawn.uploaded.retain(|serial, tile| {
        let (role, replaces_parent) = roles.get(serial).copied().unwrap_or((Shown::No, false));
        if role != tile.shown {
            let state = (
                if role == Shown::Ground { Visibility::Visible } else { Visibility::Hidden },
                MeshTag(if replaces_parent { now } else { 0 }),
            );
            match tiles.get_mut(tile.entity) {
                Ok((mut visibility, mut tag)) => (*visibility, *tag) = state,
                Err(_) => drop(uploader.commands.entity(tile.entity).insert(state)),
            }
            match (tile.shown, role, tile.alive.upgrade()) {
                (Shown::No, _, Some(built)) => {
                    tile.rocks = uploader.rocks.spawn(&mut uploader.commands, &built.tile.rocks, eye)
                }
                (_, Shown::No, _) => tile.rocks.drain(..).for_each(|rock| uploader.commands.entity(rock).despawn()),
                _ => {}
            }
            tile.shown = role;
        }
        let alive = tile.alive.strong_count() > 0;
        if !alive {
            uploader.commands.entity(tile.entity).despawn();
        }
        alive
    });
}

impl Uploader<'_, '_> {
    fn upload(&mut self, drawn: &mut Drawn, built: &Arc<Built>, report: &Report) {
        let Some(texture) = built.texture.lock().unwrap_or_else(PoisonError::into_inner).take() else { return };
        let (id, shape, order) = (built.tile.id, &built.tile.mesh, &report.order);
        let kept = drawn.grain.take().filter(|(moon, _)| Arc::ptr_eq(moon, &order.moon));
        let make_grain = || {
            (order.moon.clone(), [0, 1].map(|kind| self.images.add(half_float_image(&order.moon.grain()[kind], true))))
        };
        let grains = &drawn.grain.insert(kept.unwrap_or_else(make_grain)).1;
        let grain = |id: TileId| {
            let mut random =
                Random::new(u64::from(id.place[0]) << 32 | u64::from(id.place[1]), "grain").fork(id.level.into());
            (grains[usize::from(id.level >= CLOD_LEVEL)].clone(), Vec2::new(random.unit() as f32, random.unit() as f32))
        };
        let ((own_grain, own_offset), (parent_grain, parent_offset)) = (grain(id), grain(id.parent().unwrap_or(id)));
        let surface = self.images.add(half_float_image(&texture, false));
        let (resolution, range) =
            (order.quality.resolution(), id.parent().map_or(1e30, |parent| order.quality.split_distance(parent.level)));
        let tile = TileUniform {
            face_axis: cube::FACES[usize::from(id.face)][0].as_vec3(),
            range: range as f32,
            quarter: Vec2::from(id.quarter().map(|half| half as f32)),
            texels: resolution.texels as f32,
            cells: resolution.cells as f32,
            grain_offsets: (own_offset, parent_offset).into(),
            level: id.level.into(),
            border: BORDER as f32,
            fade_seconds: FADE_SECONDS,
            // A split neighbour reaches a diagonal past the split distance; morphing starts beyond it.
            morph_start: ((order.quality.split_distance(id.level) + 1.36 * id.size()) / range) as f32,
        };
        let parent_surface = built
            .parent
            .and_then(|parent| drawn.uploaded.get(&parent))
            .map_or(&surface, |parent| &parent.surface)
            .clone();
        let material = TerrainMaterial {
            scene: self.shared.scene.clone(),
            hazard: self.shared.hazard.clone(),
            tile,
            surface: surface.clone(),
            parent_surface,
            own_grain,
            parent_grain,
        };
        // The bounds hold both ends of the morph and the skirt, so the shader never moves a vertex out of them.
        let bounds = Aabb::from_min_max(shape.bounds[0] - tiles::Mesh::skirt(id), shape.bounds[1]);
        let entity = self.commands.spawn((
            Mesh3d(self.meshes.add(mesh(shape, resolution.cells))),
            MeshMaterial3d(self.materials.add(material)),
            (Placed(shape.centre), Transform::from_rotation(DQuat::from_mat3(&shape.axes).as_quat())),
            (TileEntity, bounds, NoAutoAabb, NotShadowCaster, Visibility::Hidden, MeshTag(0)),
        ));
        drawn.uploaded.insert(
            built.serial,
            Uploaded {
                alive: Arc::downgrade(built),
                entity: entity.id(),
                surface,
                rocks: Vec::new(),
                shown: Shown::No,
            },
        );
    }
}

fn mesh(shape: &tiles::Mesh, cells: usize) -> Mesh {
    let column = |value: fn(&tiles::Vertex) -> [f32; 3]| shape.vertices.iter().map(value).collect::<Vec<_>>();
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, column(|vertex| vertex.position.into()))
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_UV_0,
            shape.vertices.iter().map(|vertex| vertex.uv).collect::<Vec<_>>(),
        )
        .with_inserted_attribute(TerrainMaterial::COARSE, column(|vertex| vertex.coarse.into()))
        .with_inserted_attribute(
            TerrainMaterial::GROUND,
            column(|vertex| [vertex.heights[0], vertex.heights[1], vertex.mare]),
        )
        .with_inserted_indices(Indices::U16(tiles::triangles(cells)))
}
