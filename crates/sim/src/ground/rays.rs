//! Rays against the cached ground and its rocks.

use super::Ground;
use glam::DVec3;
use lowgate_terrain::{RADIUS, cube};

/// Beyond this a beam is wider than any rock.
const ROCK_RANGE: f64 = 600.0;
/// Rocks are looked for along the part of a ray that is this near to the ground.
const ROCK_CEILING: f64 = 12.0;

impl Ground {
    /// The distance along a unit `direction` to the ground or a rock, if within `range`.
    /// `divergence` is the beam's width for each metre travelled.
    pub fn cast(
        &mut self,
        origin: DVec3,
        direction: DVec3,
        range: f64,
        divergence: f64,
    ) -> Option<f64> {
        let climb = direction.dot(origin.normalize());
        // The step that is safe if the ground rises towards the ray at 30°.
        let closing = (0.6 * (1.0 - climb * climb).max(0.0).sqrt() - climb).max(0.15);
        let (mut travelled, mut before, mut hit) = (0.0, (0.0, self.clearance(origin)), range);
        let (mut gap, mut searched) = (before.1, None);
        while travelled < hit {
            let least = (travelled * divergence).max(0.05);
            if gap < ROCK_CEILING && travelled < ROCK_RANGE {
                self.with_stones(cube::locate(origin + direction * travelled), |stones| {
                    if searched.replace(stones.cell) != Some(stones.cell) {
                        hit = stones.cast(origin, direction, hit);
                    }
                });
            }
            if gap <= 0.0 {
                hit = hit.min(if travelled > 0.0 {
                    travelled + (travelled - before.0) * gap / (before.1 - gap)
                } else {
                    0.0
                });
                break;
            }
            before = (travelled, gap);
            let stride = if travelled < ROCK_RANGE {
                (gap - 0.5 * ROCK_CEILING).max(2.5).min(gap / closing)
            } else {
                gap / closing
            };
            travelled += stride.max(least);
            gap = self.gap(
                origin + direction * travelled,
                least.max(0.1 * (gap - stride).abs().min(gap)).max(0.4),
            );
        }
        (hit < range).then_some(hit)
    }

    /// Height of `position` above the ground or the rock straight beneath it.
    pub fn drop_height(&mut self, position: DVec3) -> f64 {
        self.drop_height_about(position, f64::INFINITY)
    }

    /// [`Self::drop_height`], sooner, for a caller who knows roughly what it will be.
    pub(crate) fn drop_height_about(&mut self, position: DVec3, guess: f64) -> f64 {
        let gap = self.clearance_about(position, guess);
        if gap > 60.0 {
            gap
        } else {
            self.lowered_by_rocks(position, gap)
        }
    }

    /// Metres above the sphere of the ground, or of the rock on it, beneath `position`.
    pub fn top(&mut self, position: DVec3, spacing: f64) -> f64 {
        let above = self.height(position, spacing) + 40.0;
        above - self.lowered_by_rocks(position.normalize() * (RADIUS + above), 40.0)
    }

    fn lowered_by_rocks(&mut self, position: DVec3, gap: f64) -> f64 {
        self.with_stones(cube::locate(position), |stones| {
            stones.cast(position, -position.normalize(), gap)
        })
    }
}
