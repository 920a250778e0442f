//! One smooth move of the free camera: up, across and down.
//!
//! Height changes by equal ratios in equal times, so that the ground seems to near at a steady
//! rate. Most of the ground is crossed while the camera is high.

use bevy::math::{DQuat, DVec3};
use lowgate::moon::Ground;
use lowgate_terrain::RADIUS;
use lowgate_terrain::math::{lerp, smoothstep};

const SECONDS: f64 = 7.0;
/// The camera climbs to at least this share of the distance that it crosses.
const TOP_PER_SPAN: f64 = 0.6;
/// A descent of fewer metres than this is too small to pace the crossing by.
const LEAST_DESCENT: f64 = 1.0;
/// The spacing of the ground's samples, as a share of the height, so that bumps do not jog the view.
const SPACING_PER_HEIGHT: f64 = 0.2;
/// Degrees below level at which the camera looks, near the ground and far from it.
const LOW_GAZE: f64 = 9.0;
const HIGH_GAZE: f64 = 90.0;
/// The natural logarithms of the heights for those two: about 4.5 m and 2,000 km.
const LOW_LOG_HEIGHT: f64 = 1.5;
const HIGH_LOG_HEIGHT: f64 = 14.5;
/// The share of the journey over which the camera gives up the pitch that it began with.
const PITCH_SETTLING: f64 = 0.35;
const LEAST_DIVISOR: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Journey {
    /// Directions from the Moon's centre.
    pub from: DVec3,
    pub to: DVec3,
    /// Metres above the ground.
    pub start_height: f64,
    pub end_height: f64,
    /// Radians above level.
    pub start_pitch: f64,
    /// The share of the time that has passed.
    pub done: f64,
}

/// Where the camera is at one moment of a journey.
pub struct Waypoint {
    pub position: DVec3,
    /// Radians above level.
    pub pitch: f64,
}

impl Journey {
    pub fn advance(&mut self, ground: &Ground, seconds: f64) -> Waypoint {
        self.done = (self.done + seconds / SECONDS).min(1.0);
        let along = smoothstep(0.0, 1.0, self.done);
        let arch = self.arch();
        let height = arch.height(along);
        let whole_turn = DQuat::from_rotation_arc(self.from, self.to);
        let direction = DQuat::IDENTITY.slerp(whole_turn, arch.crossed(along)) * self.from;
        let ground = ground.height(direction, SPACING_PER_HEIGHT * height);
        let settled = smoothstep(0.0, PITCH_SETTLING, self.done);
        Waypoint {
            position: direction * (RADIUS + ground + height),
            pitch: lerp(self.start_pitch, resting_pitch(height), settled),
        }
    }

    pub fn is_under_way(&self) -> bool {
        self.done < 1.0
    }

    fn arch(&self) -> Arch {
        let start = self.start_height;
        let end = self.end_height;
        let span = self.from.angle_between(self.to) * RADIUS;
        let top = start.max(end).max(TOP_PER_SPAN * span);
        let climb = (top / start).ln();
        let descent = (top / end).ln();
        Arch {
            start,
            top,
            end,
            summit: climb / (climb + descent).max(LEAST_DIVISOR),
        }
    }
}

/// A journey seen from the side. Heights are in metres, and `along` runs from 0 to 1.
struct Arch {
    start: f64,
    top: f64,
    end: f64,
    /// How far along the top is reached.
    summit: f64,
}

impl Arch {
    fn height(&self, along: f64) -> f64 {
        if along < self.summit {
            let climbed = along / self.summit;
            self.start * (self.top / self.start).powf(climbed)
        } else {
            let descended = (along - self.summit) / (1.0 - self.summit).max(LEAST_DIVISOR);
            self.top * (self.end / self.top).powf(descended)
        }
    }

    /// The share of the ground that is behind. The climb, if there is one, crosses half of it.
    fn crossed(&self, along: f64) -> f64 {
        let descent = self.top - self.end;
        if descent < LEAST_DESCENT {
            return along;
        }
        let height = self.height(along);
        if along < self.summit {
            return 0.5 * (height / self.top).powi(2);
        }
        let ahead_at_summit = if self.summit > 0.0 { 0.5 } else { 1.0 };
        let still_to_descend = (height - self.end) / descent;
        1.0 - ahead_at_summit * still_to_descend.powi(2)
    }
}

/// Radians above level at which the camera looks, once it has come to this height.
pub fn resting_pitch(height: f64) -> f64 {
    let share = smoothstep(LOW_LOG_HEIGHT, HIGH_LOG_HEIGHT, height.ln());
    -lerp(LOW_GAZE, HIGH_GAZE, share).to_radians()
}
