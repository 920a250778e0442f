//! Lays square patches of ground within the reach of each body, and takes up those left behind.
//!
//! A patch is made at once and not in the background, so that no body ever falls through ground
//! that is still on its way. Bodies share patches, and patches share the rocks that they both touch.

use super::body::{Bodies, Reach};
use super::frame::PhysicsFrame;
use super::shapes::{Shapes, WIDTH};
use crate::moon::ground::Ground;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use lowgate_terrain::{Moon, Rock};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A patch stays until it is this many metres out of reach, so that a body at its edge does not
/// make it come and go.
const SLACK: f32 = 4.0;
/// Metres from the frame's origin beyond which f32 is too coarse to stand on.
const FRAME_RANGE: f32 = 50_000.0;

/// A patch's column along x and its row along z.
type Key = [i32; 2];

/// The colliders that exist. The maps are ordered, so that Rapier meets them alike on every run.
#[derive(Resource, Default)]
pub struct Laid {
    /// What they were made for.
    source: Option<(Arc<Moon>, PhysicsFrame)>,
    patches: BTreeMap<Key, Patch>,
    /// By the rocks' ids.
    rocks: BTreeMap<u64, Entity>,
}

struct Patch {
    height_field: Entity,
    rocks: Vec<u64>,
}

pub fn lay(
    mut commands: Commands,
    mut laid: ResMut<Laid>,
    bodies: Bodies,
    ground: Res<Ground>,
    frame: Option<Res<PhysicsFrame>>,
) {
    let Some(frame) = frame else {
        laid.keep_only(&BTreeSet::new(), &mut commands);
        return;
    };
    let shapes = Shapes {
        ground: &ground,
        frame: &frame,
    };
    let mut needed = BTreeSet::new();
    let mut kept = BTreeSet::new();
    for reach in bodies.reaches() {
        if may_touch_ground(&reach, &shapes) {
            needed.extend(patches_within(reach.centre, reach.radius));
            kept.extend(patches_within(reach.centre, reach.radius + SLACK));
        }
    }
    if !laid.is_made_for(&shapes) {
        laid.source = Some((ground.moon().clone(), *frame));
        kept.clear();
    }
    laid.keep_only(&kept, &mut commands);
    for key in needed {
        laid.add(key, &shapes, &mut commands);
    }
}

fn may_touch_ground(reach: &Reach, shapes: &Shapes) -> bool {
    let position = shapes.frame.point_to_moon(reach.centre);
    let highest_touch = f64::from(reach.radius) + Rock::TALLEST;
    reach.centre.length() < FRAME_RANGE && shapes.ground.clearance(position) < highest_touch
}

fn patches_within(centre: Vec3, radius: f32) -> impl Iterator<Item = Key> {
    let patch_at = |place: Vec2| (place / WIDTH).floor().as_ivec2();
    let first = patch_at(centre.xz() - radius);
    let last = patch_at(centre.xz() + radius);
    (first.x..=last.x).flat_map(move |column| (first.y..=last.y).map(move |row| [column, row]))
}

impl Laid {
    fn is_made_for(&self, shapes: &Shapes) -> bool {
        self.source.as_ref().is_some_and(|(moon, frame)| {
            Arc::ptr_eq(moon, shapes.ground.moon()) && frame == shapes.frame
        })
    }

    fn add(&mut self, key: Key, shapes: &Shapes, commands: &mut Commands) {
        if self.patches.contains_key(&key) {
            return;
        }
        let rocks = shapes.rocks_on(key.into());
        for rock in &rocks {
            if !self.rocks.contains_key(&rock.id)
                && let Some(hull) = shapes.hull(rock)
            {
                self.rocks.insert(rock.id, commands.spawn(hull).id());
            }
        }
        let patch = Patch {
            height_field: commands.spawn(shapes.height_field(key.into())).id(),
            rocks: rocks.iter().map(|rock| rock.id).collect(),
        };
        self.patches.insert(key, patch);
    }

    fn keep_only(&mut self, kept: &BTreeSet<Key>, commands: &mut Commands) {
        if self.patches.keys().all(|key| kept.contains(key)) {
            return;
        }
        for (_, patch) in self.patches.extract_if(.., |key, _| !kept.contains(key)) {
            commands.entity(patch.height_field).try_despawn();
        }
        let patches = self.patches.values();
        let touched: HashSet<_> = patches.flat_map(|patch| &patch.rocks).collect();
        for (_, rock) in self.rocks.extract_if(.., |id, _| !touched.contains(id)) {
            commands.entity(rock).try_despawn();
        }
    }
}
