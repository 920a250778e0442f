//! The Moon on show, and questions about its ground.
//!
//! Answers are interpolated in small patches of heights, which are made on first use and cached.

use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::Ground as Cache;
use lowgate_terrain::{Moon, RADIUS, Site};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The skyline is the highest of this many samples of the ground, which reach about 100 km.
const SKYLINE_SAMPLES: i32 = 48;
/// Metres to the first sample.
const SKYLINE_START: f64 = 3.0;
/// Each sample is this many times as far off as the last.
const SKYLINE_GROWTH: f64 = 1.25;
/// A sample leaves out detail finer than this share of its distance.
const SKYLINE_DETAIL: f64 = 0.15;
/// The tangent of the lowest skyline that is ever given.
const LOWEST_SKYLINE: f64 = -1.0;

/// The Moon on show, which answers questions about its ground. The default is the default world.
///
/// Answers do not depend on what has been streamed or drawn, so they can be had at any time, and
/// outside an app too. Where a question takes a `spacing`, it leaves out detail finer than that
/// many metres, which is quicker; 0 gives the finest ground.
#[derive(Resource)]
pub struct Ground {
    moon: Arc<Moon>,
    cache: Mutex<Cache>,
}

impl Default for Ground {
    fn default() -> Self {
        Self::new(Moon::new(default()).expect("the default world is valid"))
    }
}

impl Ground {
    /// The ground of `moon`.
    pub fn new(moon: impl Into<Arc<Moon>>) -> Self {
        let moon = moon.into();
        let cache = Mutex::new(Cache::new(moon.clone()));
        Self { moon, cache }
    }

    /// The Moon on show.
    pub fn moon(&self) -> &Arc<Moon> {
        &self.moon
    }

    /// Shows another Moon. Cameras keep the old one until the new one's tiles are built.
    pub fn set_moon(&mut self, moon: &Arc<Moon>) {
        if !Arc::ptr_eq(moon, &self.moon) {
            *self = Self::new(moon.clone());
        }
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Metres by which the ground beneath `position` stands above the Moon's mean radius.
    pub fn height(&self, position: DVec3, spacing: f64) -> f64 {
        self.cache().height(position, spacing)
    }

    /// Metres by which `position` is above the ground.
    pub fn gap(&self, position: DVec3, spacing: f64) -> f64 {
        self.cache().gap(position, spacing)
    }

    /// [`Self::gap`], in only as much detail as the answer calls for.
    pub fn clearance(&self, position: DVec3) -> f64 {
        self.cache().clearance(position)
    }

    /// The point that is `height` metres above the ground at `site`.
    pub fn above(&self, site: &Site, height: f64) -> DVec3 {
        site.up() * (RADIUS + self.height(site.up(), 0.0) + height)
    }

    /// The point of the ground beneath `position`.
    pub fn beneath(&self, position: DVec3) -> DVec3 {
        position - position.normalize() * self.clearance(position)
    }

    /// `position`, raised if need be to `height` metres above the ground and its rocks.
    pub fn lifted(&self, position: DVec3, height: f64) -> DVec3 {
        let shortfall = (height - self.cache().drop_height(position)).max(0.0);
        position + position.normalize() * shortfall
    }

    /// The distance along a unit `direction` to the ground or a rock, if that is within `range`.
    ///
    /// `divergence` is the ray's width for each metre travelled. It sees no finer detail.
    pub fn cast(&self, from: DVec3, direction: DVec3, range: f64, divergence: f64) -> Option<f64> {
        self.cache().cast(from, direction, range, divergence)
    }

    /// The tangent of the skyline's elevation, seen from `position` on the bearing of `toward`.
    pub fn skyline(&self, position: DVec3, toward: DVec3) -> f64 {
        let level = toward.reject_from(position).normalize_or_zero();
        let clearance = self.clearance(position);
        let mut skyline = LOWEST_SKYLINE;
        for sample in 0..SKYLINE_SAMPLES {
            let distance = SKYLINE_START * SKYLINE_GROWTH.powi(sample);
            // Ground that is nearer than this lies too steeply below to be the skyline.
            if distance > clearance {
                skyline = skyline.max(self.slope_to_ground(position, level, distance));
            }
        }
        skyline
    }

    /// The tangent of the elevation of the ground that lies `distance` along a level `direction`.
    fn slope_to_ground(&self, position: DVec3, direction: DVec3, distance: f64) -> f64 {
        let there = position + direction * distance;
        let height = self.height(there, SKYLINE_DETAIL * distance);
        let rise = RADIUS + height - position.length();
        let curvature_dip = 0.5 * distance / RADIUS;
        rise / distance - curvature_dip
    }
}
