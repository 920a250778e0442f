//! Turns the coordinator's selection into entities.
//!
//! A report's new tiles are uploaded hidden, a few in each frame. Once they are all there, the whole
//! picture switches to that report in one frame, so that the ground has no holes and no overlaps.

use super::built::Built;
use super::coordinator::Report;
use super::counters::Counters;
use super::settings::Streaming;
use super::streamer::Streamer;
use super::upload::Uploader;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use std::sync::{Arc, Weak};

/// Uploads for each second of frame time: a dozen in a frame at 60 Hz.
const UPLOADS_PER_SECOND: f32 = 720.0;
/// In seconds. A quicker frame still gets the uploads of one this long.
const SHORTEST_BUDGETED_FRAME: f32 = 1.0 / 60.0;
/// Usable ground is at most this many levels too coarse...
const USABLE_LAG: u32 = 1;
/// ...and was selected from within this many metres of the camera.
const USABLE_DISTANCE: f64 = 50.0;
/// A tile's tag is the millisecond at which it began to fade in, or this if it does not fade.
const NO_FADE: u32 = 0;

type TileQuery<'w, 's> = Query<'w, 's, (&'static mut Visibility, &'static mut MeshTag)>;

/// The ground that is on screen.
#[derive(Resource, Default)]
pub struct Drawn {
    /// By the tiles' serials.
    uploaded: HashMap<u64, Uploaded>,
    /// A report whose tiles are still being uploaded.
    waiting: Option<Report>,
    showing: Option<Report>,
    settled: bool,
}

struct Uploaded {
    /// When the tree forgets the tile, its assets go too.
    built: Weak<Built>,
    entity: Entity,
    surface: Handle<Image>,
    rocks: Vec<Entity>,
    shown: Shown,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Shown {
    /// The tile is not selected.
    #[default]
    Nothing,
    /// The tile is split, or below the horizon.
    Rocks,
    GroundAndRocks,
}

/// What a report makes of one tile.
#[derive(Clone, Copy, Default)]
struct Role {
    shown: Shown,
    /// The tile's tag.
    fade_start: u32,
}

pub fn show(
    mut drawn: ResMut<Drawn>,
    mut uploader: Uploader,
    mut tiles: TileQuery,
    streamer: Res<Streamer>,
    streaming: Res<Streaming>,
    time: Res<Time<Real>>,
) {
    if let Some(report) = drawn.waiting.take().or_else(|| streamer.take_report()) {
        let budget = upload_budget(&streaming, &time);
        let tiles_left = drawn.upload(&report, budget, &mut uploader);
        if tiles_left > 0 {
            drawn.waiting = Some(report);
        } else {
            let fade_start = fade_start(&streaming, &time);
            drawn.switch_to(report, fade_start, &mut uploader, &mut tiles);
        }
    }
    drawn.settled = drawn
        .showing
        .as_ref()
        .is_some_and(|report| report.complete && streamer.is_up_to_date(report));
}

/// How many tiles may be uploaded in this frame.
fn upload_budget(streaming: &Streaming, time: &Time<Real>) -> usize {
    if streaming.still {
        return usize::MAX;
    }
    let seconds = time.delta_secs().max(SHORTEST_BUDGETED_FRAME);
    (UPLOADS_PER_SECOND * seconds) as usize
}

fn fade_start(streaming: &Streaming, time: &Time<Real>) -> u32 {
    if streaming.still {
        NO_FADE
    } else {
        time.elapsed().as_millis() as u32
    }
}

impl Drawn {
    /// Whether all the detail wanted for the present view is on screen.
    pub fn is_settled(&self) -> bool {
        self.settled
    }

    /// Whether the ground on screen is this stage's, and nearly as detailed as wanted.
    pub fn is_usable(&self, stage: &Stage, viewpoint: &Viewpoint) -> bool {
        let Some(report) = &self.showing else {
            return false;
        };
        let selected_from = report.order.viewpoint.position;
        Arc::ptr_eq(&report.order.moon, stage.moon())
            && report.selection.lag <= USABLE_LAG
            && selected_from.distance(viewpoint.position) < USABLE_DISTANCE
    }

    pub fn counters(&self, viewpoint: &Viewpoint) -> Counters {
        match &self.showing {
            Some(report) => Counters::of(report, viewpoint),
            None => Counters::default(),
        }
    }

    /// Uploads at most `budget` of the report's new tiles, and says how many are left.
    fn upload(&mut self, report: &Report, budget: usize, uploader: &mut Uploader) -> usize {
        let new_tiles: Vec<_> = report
            .selection
            .tiles
            .iter()
            .map(|selected| &selected.built)
            .filter(|built| !self.uploaded.contains_key(&built.serial))
            .collect();
        for &built in new_tiles.iter().take(budget) {
            let parent_surface = self.parent_of(built).map(|parent| &parent.surface);
            if let Some((entity, surface)) = uploader.upload(built, &report.order, parent_surface) {
                let tile = Uploaded {
                    built: Arc::downgrade(built),
                    entity,
                    surface,
                    rocks: Vec::new(),
                    shown: Shown::Nothing,
                };
                self.uploaded.insert(built.serial, tile);
            }
        }
        new_tiles.len().saturating_sub(budget)
    }

    /// Shows the report's tiles, hides the rest, and despawns those that have been forgotten.
    fn switch_to(
        &mut self,
        report: Report,
        fade_start: u32,
        uploader: &mut Uploader,
        tiles: &mut TileQuery,
    ) {
        let eye = report.order.viewpoint.position;
        let roles = self.roles(&report, fade_start);
        self.uploaded.retain(|serial, tile| {
            let role = roles.get(serial).copied().unwrap_or_default();
            if role.shown != tile.shown {
                tile.update_ground(role, &mut uploader.commands, tiles);
                tile.update_rocks(role, eye, uploader);
                tile.shown = role.shown;
            }
            let is_forgotten = tile.built.strong_count() == 0;
            if is_forgotten {
                uploader.commands.entity(tile.entity).despawn();
            }
            !is_forgotten
        });
        self.showing = Some(report);
    }

    /// The role of each of the report's tiles, by its serial.
    fn roles(&self, report: &Report, fade_start: u32) -> HashMap<u64, Role> {
        let eye = report.order.viewpoint.position;
        let mut roles = HashMap::with_capacity(report.selection.tiles.len());
        for selected in &report.selection.tiles {
            let built = &selected.built;
            let shown = if selected.is_leaf && !built.is_below_horizon(eye) {
                Shown::GroundAndRocks
            } else {
                Shown::Rocks
            };
            // A tile fades in from its parent's look, which is right only if that was on screen.
            let replaces_parent = self
                .parent_of(built)
                .is_some_and(|parent| parent.shown == Shown::GroundAndRocks);
            let fade_start = if replaces_parent { fade_start } else { NO_FADE };
            roles.insert(built.serial, Role { shown, fade_start });
        }
        roles
    }

    fn parent_of(&self, built: &Built) -> Option<&Uploaded> {
        self.uploaded.get(&built.parent?)
    }
}

impl Uploaded {
    fn update_ground(&self, role: Role, commands: &mut Commands, tiles: &mut TileQuery) {
        let new_visibility = match role.shown {
            Shown::GroundAndRocks => Visibility::Visible,
            Shown::Rocks | Shown::Nothing => Visibility::Hidden,
        };
        let new_tag = MeshTag(role.fade_start);
        if let Ok((mut visibility, mut tag)) = tiles.get_mut(self.entity) {
            *visibility = new_visibility;
            *tag = new_tag;
        } else {
            // An entity spawned in this frame is not in the query yet.
            commands
                .entity(self.entity)
                .insert((new_visibility, new_tag));
        }
    }

    fn update_rocks(&mut self, role: Role, eye: DVec3, uploader: &mut Uploader) {
        let commands = &mut uploader.commands;
        if role.shown == Shown::Nothing {
            for rock in self.rocks.drain(..) {
                commands.entity(rock).despawn();
            }
        } else if self.shown == Shown::Nothing
            && let Some(built) = self.built.upgrade()
        {
            self.rocks = uploader.rocks.spawn(commands, &built.tile.rocks, eye);
        }
    }
}
