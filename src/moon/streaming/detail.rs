//! Tells the app how the ground that a camera shows compares with the ground that it wants.

use super::coordinator::Report;
use super::counters::Counters;
use super::order::Order;
use super::streamer::Streamer;
use crate::moon::cameras::Viewpoint;
use bevy::prelude::*;
use std::sync::Arc;

/// Usable ground is at most this many levels too coarse...
const USABLE_LAG: u32 = 1;
/// ...and was selected from within this many metres of the camera.
const USABLE_DISTANCE: f64 = 50.0;

/// Has a camera's tiles chosen for this viewpoint instead of its own, so that they can be inspected
/// from elsewhere.
#[derive(Component, Clone, Copy, Debug)]
pub struct FrozenDetail(pub Viewpoint);

/// How far the streaming has got for one camera, as of the last frame.
#[derive(Component, Default)]
pub struct Detail(Option<Assessment>);

struct Assessment {
    camera: Entity,
    viewpoint: Viewpoint,
    showing: Arc<Report>,
    wanted: Order,
}

impl Detail {
    /// Whether all the detail that the view wants is on screen.
    pub fn is_settled(&self) -> bool {
        self.0.as_ref().is_some_and(Assessment::is_settled)
    }

    /// Whether the ground on screen is the present Moon's, and nearly as detailed as wanted.
    pub fn is_usable(&self) -> bool {
        self.0.as_ref().is_some_and(Assessment::is_usable)
    }

    /// Whether the ground on screen is about to give way to that of another world, sun or quality.
    pub fn is_outdated(&self) -> bool {
        let is_outdated = |it: &Assessment| !it.showing.order.same_tiles(&it.wanted);
        self.0.as_ref().is_some_and(is_outdated)
    }

    /// Counts what is drawn. It looks at every tile and rock, so it is not free.
    pub fn counters(&self) -> Counters {
        let counters = self.0.as_ref().and_then(Assessment::counters);
        counters.unwrap_or_default()
    }
}

impl Assessment {
    fn is_settled(&self) -> bool {
        let Some(selection) = self.showing.selection_for(self.camera) else {
            return false;
        };
        selection.missing == 0
            && !self.showing.is_changing_over
            && self.showing.order.same_tiles(&self.wanted)
            && self.wanted.views.contains(&selection.view)
    }

    fn is_usable(&self) -> bool {
        let Some(selection) = self.showing.selection_for(self.camera) else {
            return false;
        };
        let selected_from = selection.view.viewpoint.position;
        Arc::ptr_eq(&self.showing.order.moon, &self.wanted.moon)
            && selection.lag <= USABLE_LAG
            && selected_from.distance(self.viewpoint.position) < USABLE_DISTANCE
    }

    fn counters(&self) -> Option<Counters> {
        let selection = self.showing.selection_for(self.camera)?;
        let mut counters = Counters::of_tiles(&self.showing, selection, &self.viewpoint);
        counters.add_rocks(selection, &self.viewpoint);
        Some(counters)
    }
}

pub fn assess(mut cameras: Query<(Entity, &Viewpoint, &mut Detail)>, streamer: If<Res<Streamer>>) {
    let (Some(showing), Some(wanted)) = (&streamer.showing, streamer.last_order()) else {
        return;
    };
    for (camera, &viewpoint, mut detail) in &mut cameras {
        detail.0 = Some(Assessment {
            camera,
            viewpoint,
            showing: showing.clone(),
            wanted: wanted.clone(),
        });
    }
}
