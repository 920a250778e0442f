//! Rays against the cached ground and its rocks.
//!
//! A ray is marched in strides that grow with its height above the ground, until a sample is
//! underground. The hit is then interpolated between the last two samples. Wherever the ray runs
//! low, it is also tested against the rocks of the tile beneath. The numbers are tuning values.

use super::store::Ground;
use glam::DVec3;
use lowgate_terrain::{RADIUS, cube};

/// Beyond this many metres a beam is taken to be wider than any rock.
const ROCK_RANGE: f64 = 600.0;
/// Rocks are looked for along the part of a ray that is within this many metres of the ground.
const ROCK_CEILING: f64 = 12.0;
/// Strides there are cut to this many metres, so that they do not pass over a tile's rocks.
const STRIDE_AMONG_ROCKS: f64 = 2.5;

/// A stride is safe if the ground rises towards the ray by no more than this, which is about 30°.
const STEEPEST_GRADIENT: f64 = 0.6;
/// Even a ray that climbs is taken to near the ground by this many metres for each one travelled.
const LEAST_CLOSING: f64 = 0.15;
/// In metres.
const SHORTEST_STRIDE: f64 = 0.05;
/// The ground is sampled at a spacing of this share of the height that the ray may have left.
const SPACING_PER_GAP: f64 = 0.1;
/// In metres.
const FINEST_SPACING: f64 = 0.4;

/// From more than this many metres up, the rocks beneath are left out of a height.
const ROCKS_MATTER_BELOW: f64 = 60.0;
/// A ray that is to find the top of a rock starts this many metres up, above any rock.
const ABOVE_ANY_ROCK: f64 = 40.0;

/// A point on a ray.
#[derive(Clone, Copy)]
struct Sample {
    /// Metres from the ray's origin.
    travelled: f64,
    /// Metres above the ground.
    gap: f64,
}

impl Sample {
    /// How far along the ray it met the ground, given that this sample is the first underground.
    fn crossing(self, before: Self) -> f64 {
        if self.travelled > 0.0 {
            let stride = self.travelled - before.travelled;
            self.travelled + stride * self.gap / (before.gap - self.gap)
        } else {
            0.0
        }
    }

    /// How far the ray can go on if it nears the ground by `closing` metres for each one travelled.
    fn safe_stride(self, closing: f64) -> f64 {
        let to_the_soil = self.gap / closing;
        if self.travelled < ROCK_RANGE {
            let to_the_rocks = self.gap - 0.5 * ROCK_CEILING;
            to_the_rocks.max(STRIDE_AMONG_ROCKS).min(to_the_soil)
        } else {
            to_the_soil
        }
    }

    fn is_among_rocks(self) -> bool {
        self.gap < ROCK_CEILING && self.travelled < ROCK_RANGE
    }
}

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
        let level_part = (1.0 - climb * climb).max(0.0).sqrt();
        let closing = (STEEPEST_GRADIENT * level_part - climb).max(LEAST_CLOSING);
        let mut here = Sample {
            travelled: 0.0,
            gap: self.clearance(origin),
        };
        let mut before = here;
        let mut hit = range;
        let mut searched_tile = None;
        while here.travelled < hit {
            if here.is_among_rocks() {
                let place = cube::locate(origin + direction * here.travelled);
                self.with_stones(place, |stones| {
                    if searched_tile != Some(stones.tile) {
                        searched_tile = Some(stones.tile);
                        hit = stones.cast(origin, direction, hit);
                    }
                });
            }
            if here.gap <= 0.0 {
                hit = hit.min(here.crossing(before));
                break;
            }
            // Neither the stride nor the ground's detail need be finer than the beam is wide.
            let resolution = (here.travelled * divergence).max(SHORTEST_STRIDE);
            let stride = here.safe_stride(closing);
            let gap_left = (here.gap - stride).abs().min(here.gap);
            let spacing = resolution
                .max(SPACING_PER_GAP * gap_left)
                .max(FINEST_SPACING);
            before = here;
            here.travelled += stride.max(resolution);
            here.gap = self.gap(origin + direction * here.travelled, spacing);
        }
        (hit < range).then_some(hit)
    }

    /// Height of `position` above the ground or the rock straight beneath it.
    pub fn drop_height(&mut self, position: DVec3) -> f64 {
        self.drop_height_about(position, f64::INFINITY)
    }

    /// The same as [`Self::drop_height`], but quicker, given a `guess` at the answer.
    pub(crate) fn drop_height_about(&mut self, position: DVec3, guess: f64) -> f64 {
        let gap = self.clearance_about(position, guess);
        if gap > ROCKS_MATTER_BELOW {
            gap
        } else {
            self.lowered_by_rocks(position, gap)
        }
    }

    /// Metres above the sphere of the ground, or of the rock on it, beneath `position`.
    pub fn top(&mut self, position: DVec3, spacing: f64) -> f64 {
        let start_height = self.height(position, spacing) + ABOVE_ANY_ROCK;
        let start = position.normalize() * (RADIUS + start_height);
        start_height - self.lowered_by_rocks(start, ABOVE_ANY_ROCK)
    }

    /// The distance straight down to a rock, or else the `gap` to the soil.
    fn lowered_by_rocks(&mut self, position: DVec3, gap: f64) -> f64 {
        self.with_stones(cube::locate(position), |stones| {
            stones.cast(position, -position.normalize(), gap)
        })
    }
}
