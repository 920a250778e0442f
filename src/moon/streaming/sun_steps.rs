//! Turns a sun that moves in every frame into one that the tiles can follow.
//!
//! Tiles hold the skyline on the sun's bearing, and the shader compares that with the sun's true
//! height. So shadows grow and shrink smoothly on old tiles, and only their bearing needs new ones.

use bevy::math::DVec3;
use std::time::Duration;

/// A moving sun gets new tiles when it is this many radians from the last, which is its own width.
const STEP: f64 = 0.009;
/// A sun that has not changed for this long has stopped. A clock may tick only once a second.
const REST: Duration = Duration::from_millis(1500);

#[derive(Default)]
pub struct SunSteps {
    /// The sun that tiles are to be built for.
    pub stepped: DVec3,
    /// Whether the sun has changed again and again, and not just once.
    pub is_moving: bool,
    last_seen: Option<DVec3>,
    /// The time of the first frame since the last change, by which a slow frame is not taken for a rest.
    changed_at: Option<Duration>,
    has_just_changed: bool,
}

impl SunSteps {
    /// Takes in one frame's sun.
    pub fn follow(&mut self, sun: DVec3, now: Duration) {
        if self.has_just_changed {
            self.changed_at = Some(now);
        }
        let has_changed_lately = self.changed_at.is_some_and(|then| now - then < REST);
        self.has_just_changed = self.last_seen.replace(sun).is_some_and(|last| last != sun);
        self.is_moving = has_changed_lately && (self.is_moving || self.has_just_changed);
        if !self.is_moving || self.stepped.distance(sun) > STEP {
            self.stepped = sun;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sun(radians: f64) -> DVec3 {
        DVec3::new(radians.cos(), radians.sin(), 0.0)
    }

    #[test]
    fn one_change_is_followed_at_once() {
        let mut steps = SunSteps::default();
        steps.follow(sun(0.0), Duration::ZERO);
        steps.follow(sun(1e-4), Duration::from_millis(16));
        assert_eq!(steps.stepped, sun(1e-4));
        assert!(!steps.is_moving);
    }

    #[test]
    fn a_creeping_sun_is_followed_in_steps_and_exactly_once_it_stops() {
        for frame_time in [Duration::from_millis(16), Duration::from_secs(3)] {
            let mut steps = SunSteps::default();
            let mut ordered = Vec::new();
            for frame in 0..=1000 {
                steps.follow(sun(f64::from(frame) * 1e-4), frame_time * frame);
                ordered.push(steps.stepped);
            }
            ordered.dedup();
            assert!(steps.is_moving);
            assert!((10..15).contains(&ordered.len()), "{}", ordered.len());

            let last = sun(1000.0 * 1e-4);
            (1001..1200).for_each(|frame| steps.follow(last, frame_time * frame));
            assert!(!steps.is_moving);
            assert_eq!(steps.stepped, last);
        }
    }
}
