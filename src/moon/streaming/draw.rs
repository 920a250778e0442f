//! Turns the coordinator's selection into entities, within a budget for each frame.

use super::coordinator::{Report, Streamer};
use super::settings::Streaming;
use super::tree::Built;
use super::upload::Uploader;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use lowgate_terrain::cube;
use std::sync::{Arc, Weak};

/// Uploads for each second of frame time: a dozen in a frame at 60 Hz.
const UPLOADS_PER_SECOND: f32 = 720.0;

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
        let Some(Report {
            selection,
            order,
            cached,
            ..
        }) = &self.showing
        else {
            return Counters::default();
        };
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
            rocks: selection
                .tiles
                .iter()
                .map(|(built, _)| built.tile.rocks.len())
                .sum(),
            queued: selection.wanted.len(),
            cached: *cached,
            lag: selection.lag,
            finest_spacing: leaves
                .iter()
                .fold(cube::FACE_SIZE, |least, size| size.min(least))
                / cells as f64,
        }
    }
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
        let absent: Vec<_> = report
            .selection
            .tiles
            .iter()
            .filter(|(built, _)| !drawn.uploaded.contains_key(&built.serial))
            .collect();
        for (built, _) in absent.iter().take(budget) {
            let parent = built.parent.and_then(|parent| drawn.uploaded.get(&parent));
            if let Some((entity, surface)) =
                uploader.upload(built, &report.order, parent.map(|parent| &parent.surface))
            {
                let tile = Uploaded {
                    alive: Arc::downgrade(built),
                    entity,
                    surface,
                    rocks: Vec::new(),
                    shown: Shown::No,
                };
                drawn.uploaded.insert(built.serial, tile);
            }
        }
        if absent.len() > budget {
            drawn.waiting = Some(report);
        } else {
            let now = if streaming.still {
                0
            } else {
                time.elapsed().as_millis() as u32
            };
            switch_to(drawn, &report, now, &mut uploader, &mut tiles);
            drawn.showing = Some(report);
        }
    }
    drawn.settled = drawn
        .showing
        .as_ref()
        .is_some_and(|report| report.complete && report.number == streamer.orders);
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
            (
                if *leaf && !built.is_below_horizon(eye) {
                    Shown::Ground
                } else {
                    Shown::Rocks
                },
                replaces_parent,
            ),
        )
    };
    let roles: HashMap<_, _> = report.selection.tiles.iter().map(role).collect();
    drawn.uploaded.retain(|serial, tile| {
        let (role, replaces_parent) = roles.get(serial).copied().unwrap_or((Shown::No, false));
        if role != tile.shown {
            let state = (
                if role == Shown::Ground {
                    Visibility::Visible
                } else {
                    Visibility::Hidden
                },
                MeshTag(if replaces_parent { now } else { 0 }),
            );
            match tiles.get_mut(tile.entity) {
                Ok((mut visibility, mut tag)) => (*visibility, *tag) = state,
                Err(_) => drop(uploader.commands.entity(tile.entity).insert(state)),
            }
            match (tile.shown, role, tile.alive.upgrade()) {
                (Shown::No, _, Some(built)) => {
                    tile.rocks =
                        uploader
                            .rocks
                            .spawn(&mut uploader.commands, &built.tile.rocks, eye)
                }
                (_, Shown::No, _) => tile
                    .rocks
                    .drain(..)
                    .for_each(|rock| uploader.commands.entity(rock).despawn()),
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
