//! The Moon and the sun on show, and what cameras and lights need to know about the ground.
//!
//! Positions are Moon-fixed, in metres. The questions take `&mut self` because they fill caches.

use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::internal::Ground;
use lowgate_terrain::{Moon, RADIUS, Site};
use std::sync::Arc;

/// The share of lava is sampled this coarsely, in metres, and is taken to hold as far.
const MARE_SPACING: f64 = 2000.0;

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

#[derive(Resource)]
pub struct Stage {
    moon: Arc<Moon>,
    /// The unit vector to the sun.
    pub sun: DVec3,
    /// For cameras and markers; the simulation has a cache of its own.
    pub ground: Ground,
    last_mare: MareSample,
}

#[derive(Default)]
struct MareSample {
    position: DVec3,
    share: f64,
}

impl Stage {
    pub fn new(moon: Arc<Moon>, sun: DVec3) -> Self {
        Self {
            ground: Ground::new(moon.clone()),
            moon,
            sun,
            last_mare: default(),
        }
    }

    pub fn moon(&self) -> &Arc<Moon> {
        &self.moon
    }

    pub fn set_moon(&mut self, moon: &Arc<Moon>) {
        if !Arc::ptr_eq(moon, &self.moon) {
            *self = Self::new(moon.clone(), self.sun);
        }
    }

    /// The point of the ground beneath `position`.
    pub fn beneath(&mut self, position: DVec3) -> DVec3 {
        position - position.normalize() * self.ground.clearance(position)
    }

    /// The share of lava in the country around `position`.
    pub fn mare_beneath(&mut self, position: DVec3) -> f64 {
        if self.last_mare.position.distance(position) > MARE_SPACING {
            let site = Site::beneath(position);
            let one_sample = self.moon.grid(&site, [0.0; 2], 1, MARE_SPACING);
            let share = one_sample.mare[0].into();
            self.last_mare = MareSample { position, share };
        }
        self.last_mare.share
    }

    /// The tangent of the skyline's elevation towards the sun.
    pub fn skyline(&mut self, position: DVec3) -> f64 {
        let toward_sun = self.sun.reject_from(position).normalize_or_zero();
        let clearance = self.ground.clearance(position);
        let mut skyline = LOWEST_SKYLINE;
        for sample in 0..SKYLINE_SAMPLES {
            let distance = SKYLINE_START * SKYLINE_GROWTH.powi(sample);
            // Ground that is nearer than this lies too steeply below to be the skyline.
            if distance > clearance {
                skyline = skyline.max(self.slope_to_ground(position, toward_sun, distance));
            }
        }
        skyline
    }

    /// The tangent of the elevation of the ground that lies `distance` along a level `direction`.
    fn slope_to_ground(&mut self, position: DVec3, direction: DVec3, distance: f64) -> f64 {
        let there = position + direction * distance;
        let height = self.ground.height(there, SKYLINE_DETAIL * distance);
        let rise = RADIUS + height - position.length();
        let curvature_dip = 0.5 * distance / RADIUS;
        rise / distance - curvature_dip
    }

    /// `position`, raised if need be to `height` above the ground and its rocks.
    pub fn lifted(&mut self, position: DVec3, height: f64) -> DVec3 {
        let shortfall = (height - self.ground.drop_height(position)).max(0.0);
        position + position.normalize() * shortfall
    }
}
