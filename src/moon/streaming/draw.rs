//! Puts the coordinator's reports on screen.
//!
//! A report's new tiles are uploaded hidden, a few in each frame. Once they are all there, every
//! picture switches to that report in one frame, so that the ground has no holes and no overlaps.

use super::coordinator::Report;
use super::drawn::{Drawn, TileQuery};
use super::fade::{FADE_SECONDS, NO_FADE};
use super::streamer::Streamer;
use super::upload::{Audience, Uploader};
use crate::moon::cameras::Slot;
use crate::moon::reach::Reach;
use crate::moon::settings::Streaming;
use crate::moon::shading::Overlay;
use bevy::prelude::*;
use std::sync::Arc;

/// Uploads for each second of frame time: a dozen in a frame at 60 Hz.
const UPLOADS_PER_SECOND: f32 = 720.0;
/// In seconds. A quicker frame still gets the uploads of one this long.
const SHORTEST_BUDGETED_FRAME: f32 = 1.0 / 60.0;

type Cameras<'w, 's> = Query<'w, 's, (Entity, &'static Slot, &'static Overlay, &'static mut Drawn)>;

pub fn show(
    mut streamer: If<ResMut<Streamer>>,
    mut cameras: Cameras,
    mut uploader: Uploader,
    mut tiles: TileQuery,
    streaming: Res<Streaming>,
    time: Res<Time<Real>>,
) {
    if streamer.has_switched {
        // Only now has everything let go of the report before, and so of the tiles that it alone held.
        streamer.has_switched = false;
        uploader.forget_unheld_tiles();
        for (.., mut drawn) in &mut cameras {
            drawn.despawn_forgotten(&mut uploader);
        }
    }
    let Some(report) = streamer.waiting.take().or_else(|| streamer.take_report()) else {
        return;
    };
    let budget = upload_budget(&streaming, &time);
    let tiles_left = upload(&report, budget, &mut cameras, &mut uploader);
    if tiles_left > 0 {
        streamer.waiting = Some(report);
        return;
    }
    let fade_start = fade_start(&streaming, &time);
    for (camera, &slot, overlay, mut drawn) in &mut cameras {
        if let Some(selection) = report.selection_for(camera) {
            let audience = Audience::new(camera, slot, overlay);
            drawn.switch_to(selection, fade_start, &audience, &mut uploader, &mut tiles);
        }
    }
    streamer.showing = Some(Arc::new(report));
    streamer.has_switched = true;
}

/// Eases each camera's reach towards that of the tiles on show, so that a change of it morphs them.
pub fn follow_reach(
    streamer: If<Res<Streamer>>,
    mut cameras: Query<(Entity, &mut Reach)>,
    streaming: Res<Streaming>,
    time: Res<Time<Real>>,
) {
    let Some(report) = &streamer.showing else {
        return;
    };
    // Easing with this time constant is nearly over by the end of a tile's fade.
    let easing_seconds = FADE_SECONDS / 2.0;
    let share = if streaming.still {
        1.0
    } else {
        (time.delta_secs() / easing_seconds).min(1.0)
    };
    for (camera, mut reach) in &mut cameras {
        if let Some(selection) = report.selection_for(camera) {
            let eased = reach.0.lerp(selection.reach.0, f64::from(share));
            // Tiles that have gone cannot be eased out, so a shorter reach is taken at once.
            reach.0 = eased.min(selection.reach.0);
        }
    }
}

/// Uploads at most `budget` of the report's new tiles, and says how many are left.
fn upload(report: &Report, budget: usize, cameras: &mut Cameras, uploader: &mut Uploader) -> usize {
    let mut new_tiles = 0_usize;
    for (camera, &slot, overlay, mut drawn) in cameras {
        let Some(selection) = report.selection_for(camera) else {
            continue;
        };
        let audience = Audience::new(camera, slot, overlay);
        for selected in &selection.tiles {
            if drawn.has(&selected.built) {
                continue;
            }
            new_tiles += 1;
            if new_tiles <= budget {
                drawn.add(&selected.built, &report.order, &audience, uploader);
            }
        }
    }
    new_tiles.saturating_sub(budget)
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
