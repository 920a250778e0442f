//! The moving origins, which let f32 transforms draw a world the size of the Moon.
//!
//! A camera keeps its origin on a leash: when it strays, the origin jumps to it. A camera that is
//! near a lower one uses that one's origin instead, because the lower needs the greater precision.

use super::slot::Slot;
use super::viewpoint::Viewpoint;
use crate::moon::ground::Ground;
use bevy::math::DVec3;
use bevy::prelude::*;

/// A camera may stray as far from its origin as it is high, and always this many metres.
const SHORTEST_LEASH: f64 = 120.0;
/// In metres. A vehicle may be close by at any height, so the leash has a limit.
const LONGEST_LEASH: f64 = 3000.0;

/// A camera shares the origin of a lower one within this many times its own height.
const SHARING_IN_HEIGHTS: f64 = 10.0;
/// The limits of that distance, in metres. At the longer, f32 is still good to a millimetre.
const SHORTEST_SHARING: f64 = 1000.0;
const LONGEST_SHARING: f64 = 8000.0;

/// The Moon-fixed point from which the transforms that a camera sees are measured.
///
/// The plugins keep it near the camera, so that f32 is good to a fraction of a pixel. The axes of
/// the transforms are the Moon-fixed ones.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Origin(pub DVec3);

impl Origin {
    /// Where a Moon-fixed position is in this camera's world, for a gizmo or a shader.
    pub fn to_world(&self, position: DVec3) -> Vec3 {
        (position - self.0).as_vec3()
    }
}

/// A camera whose origin others may share.
struct Leader {
    eye: DVec3,
    origin: Origin,
}

pub fn follow_cameras(
    ground: Res<Ground>,
    mut cameras: Query<(&Viewpoint, &mut Origin), With<Slot>>,
) {
    let mut lowest_first = Vec::new();
    for (viewpoint, origin) in &mut cameras {
        let eye = viewpoint.position;
        lowest_first.push((ground.clearance(eye), eye, origin));
    }
    lowest_first.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut leaders: Vec<Leader> = Vec::new();
    for (height, eye, mut origin) in lowest_first {
        let sharing = (SHARING_IN_HEIGHTS * height).clamp(SHORTEST_SHARING, LONGEST_SHARING);
        let is_near = |leader: &&Leader| leader.eye.distance(eye) < sharing;
        if let Some(leader) = leaders.iter().find(is_near) {
            origin.set_if_neq(leader.origin);
            continue;
        }
        let leash = height.clamp(SHORTEST_LEASH, LONGEST_LEASH);
        if origin.0.distance(eye) > leash {
            origin.0 = eye;
        }
        let origin = *origin;
        leaders.push(Leader { eye, origin });
    }
}
