//! What the vehicle adds to the scene: its lamps, its dust, and the patches that its engine has swept.

use bevy::math::DVec3;
use bevy::prelude::*;

// These are the lengths of the arrays in shaders/light.wgsl.
pub const MAX_LAMPS: usize = 4;
pub const MAX_SCOURS: usize = 8;
pub const MAX_OBSTACLES: usize = 12;
/// Sweeping within this many metres of a scour deepens it instead of starting another.
const SCOUR_MERGE_DISTANCE: f64 = 9.0;
/// For each unit of depth added, a scour moves this share of the way to where it was swept.
const SCOUR_DRIFT: f64 = 2.0;

/// How the vehicle that the cameras attend to is lit, and how it lights and marks the ground.
#[derive(Resource, Default)]
pub struct VehicleLight {
    /// Where it is. The sharpest shadows reach just past it.
    pub position: Option<DVec3>,
    /// Its [`Ground::skyline`](crate::moon::Ground::skyline) towards the sun. Objects and dust are in
    /// shadow when the sun is below that.
    pub horizon: f64,
    /// The position and the unit axis of each lamp that is on. The first four shine.
    pub lamps: Vec<(DVec3, DVec3)>,
    /// The dust that it is raising.
    pub dust: Option<Dust>,
    pub(super) scours: Vec<Scour>,
}

/// A thin sheet of dust that flies straight out along the ground from under an engine.
#[derive(Clone, Debug, Default)]
pub struct Dust {
    /// Where the exhaust meets the ground.
    pub centre: DVec3,
    /// 1 is as thick as the Lunar Module's at touchdown.
    pub strength: f64,
    /// The clock that moves its streaks, in seconds.
    pub time: f64,
    /// The place and the diameter of each rock that it streams round. The first twelve leave wakes.
    pub obstacles: Vec<(DVec3, f64)>,
}

/// A patch of ground that the engine has swept.
pub struct Scour {
    pub middle: DVec3,
    /// From 0 for untouched to 1 for swept clean.
    pub depth: f64,
}

impl VehicleLight {
    /// Sweeps the ground at `place`, adding `amount` to the depth of the scour there, where 1 is
    /// swept clean. The eight most marked places are kept.
    pub fn scour(&mut self, place: DVec3, amount: f64) {
        let newest_nearby = self
            .scours
            .iter_mut()
            .rfind(|scour| scour.middle.distance(place) < SCOUR_MERGE_DISTANCE);
        if let Some(scour) = newest_nearby {
            scour.middle = scour.middle.lerp(place, (SCOUR_DRIFT * amount).min(1.0));
            scour.depth = (scour.depth + amount).min(1.0);
        } else {
            self.scours.push(Scour {
                middle: place,
                depth: amount,
            });
        }
        if self.scours.len() > MAX_SCOURS {
            self.forget_faintest_scour();
        }
    }

    /// The newest is spared, because it has had no time to deepen.
    fn forget_faintest_scour(&mut self) {
        let depth = |index: usize| self.scours[index].depth;
        let faintest = (0..MAX_SCOURS).min_by(|&a, &b| depth(a).total_cmp(&depth(b)));
        self.scours.remove(faintest.unwrap_or(0));
    }
}
