//! Chooses the exposure from what the ground in view should reflect, so that no frame has to be
//! read back.
//!
//! A grid of rays through the picture is cast at a smooth ball, as high as the ground beneath the
//! camera. Hapke's law gives the brightness where each one lands, and the exposure brings their
//! average to mid grey. Brightness here is I/F: 1 is a white matt surface that faces the sun.

use crate::moon::cameras::Viewpoint;
use crate::moon::ground::Ground;
use bevy::math::{DVec3, Vec2};
use bevy::prelude::Component;
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::photometry::hapke;
use lowgate_terrain::{Moon, Site};
use std::sync::{Arc, Weak};

/// What average sunlit ground is exposed to, before the tone curve.
const MID_GREY: f64 = 0.215;
/// Seconds that the eye takes to adapt.
const ADAPTATION: f64 = 0.5;

const RAYS_PER_SIDE: u8 = 7;
/// Gaps between rays in half the picture's width or height.
const RAY_GAPS_PER_HALF: f32 = 3.3;
/// How far the outermost rays are from the middle, where the picture's edge is 1.
const OUTERMOST_RAY: f32 = 0.91;
/// The ground beneath the camera counts as this many rays, so that there is always a reading.
const UNDERFOOT_WEIGHT: f64 = 0.5;
/// Keeps the average defined when everything is black.
const LEAST_WEIGHT: f64 = 1e-12;

/// The ball stays at least this many metres below the camera.
const LEAST_HEIGHT: f64 = 0.5;
/// The share of lava is sampled this coarsely, in metres, and is taken to hold as far.
const MARE_SPACING: f64 = 2000.0;
/// The share of lava in a wide view of the Moon.
const AVERAGE_MARE: f64 = 0.3;
/// Between these heights, in metres, the local share of lava gives way to the average.
const LOCAL_MARE_HEIGHT: f64 = 20e3;
const AVERAGE_MARE_HEIGHT: f64 = 300e3;
/// Slopes catch a sun that level ground would not. This is the cosine of incidence that they give...
const SLOPE_INCIDENCE: f64 = 0.085;
/// ...and this is the sine of the sun's elevation at which the last of them goes dark.
const LAST_LIGHT: f64 = -0.07;
/// Added to the cosine of emission, because rough ground is never seen edge on.
const SLOPE_EMISSION: f64 = 0.2;
/// The reading is a geometric mean of the ground as it is seen and as it would be seen across the
/// sun. Only partly following the view lets down-sun ground look as washed out as it does.
const AS_SEEN_WEIGHT: f64 = 0.7;
const ACROSS_SUN_WEIGHT: f64 = 0.3;

/// Above this height, in metres, the exposure does not open up for the night side.
const ORBIT_HEIGHT: f64 = 30e3;
/// The least brightness that is exposed for from orbit.
const DARKEST_FROM_ORBIT: f64 = 0.012;
/// Lower down, the least brightness is this share of the earthshine...
const DARKEST_IN_EARTHSHINE: f64 = 0.35;
/// ...which is taken to be at least this.
const LEAST_EARTHSHINE: f64 = 2e-5;

pub struct Metering {
    /// What brightness is multiplied by, before the tone curve.
    pub exposure: f64,
    /// The share of lava in the country around.
    pub mare: f64,
}

/// Fixes a camera's exposure. A pixel is then this many times the ground's radiance factor, I/F,
/// with no tone curve. Without it, each camera exposes for what it sees.
#[derive(Component, Clone, Copy, Debug)]
pub struct FixedExposure(pub f64);

/// Makes a camera's picture this many stops brighter than its meter would. Each stop doubles it.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct ExposureBias(pub f64);

/// One camera's light meter.
#[derive(Component, Default)]
pub struct Meter {
    /// The exposure of the last frame.
    adapted: Option<f64>,
    mare: MareSample,
}

#[derive(Default)]
struct MareSample {
    moon: Weak<Moon>,
    position: DVec3,
    share: f64,
}

impl Meter {
    /// `seconds` is how long the eye has had to adapt since the last reading.
    pub fn read(
        &mut self,
        ground: &Ground,
        sun: DVec3,
        earthshine: f64,
        viewpoint: &Viewpoint,
        seconds: f64,
    ) -> Metering {
        let eye = viewpoint.position;
        let mare = self.mare_beneath(eye, ground.moon());
        let ball = Ball::beneath(eye, ground, mare, sun);
        let readings = ball.read_picture(viewpoint);
        let average = readings.average(ball.brightness_underfoot(viewpoint));
        let metered = MID_GREY / average.max(ball.darkest_exposed_for(earthshine));
        Metering {
            exposure: self.adapt(metered, seconds),
            mare: ball.mare,
        }
    }

    /// Eases the last frame's exposure towards the metered one. It moves by ratios, as the eye does.
    fn adapt(&mut self, metered: f64, seconds: f64) -> f64 {
        let last = self.adapted.unwrap_or(metered);
        let share_of_the_way = 1.0 - (-seconds / ADAPTATION).exp();
        let exposure = last * (metered / last).powf(share_of_the_way);
        self.adapted = Some(exposure);
        exposure
    }

    /// The share of lava in the country around `position`.
    fn mare_beneath(&mut self, position: DVec3, moon: &Arc<Moon>) -> f64 {
        let is_same_moon = self.mare.moon.ptr_eq(&Arc::downgrade(moon));
        if !is_same_moon || self.mare.position.distance(position) > MARE_SPACING {
            let one_sample = moon.grid(&Site::beneath(position), [0.0; 2], 1, MARE_SPACING);
            self.mare = MareSample {
                moon: Arc::downgrade(moon),
                position,
                share: one_sample.mare[0].into(),
            };
        }
        self.mare.share
    }
}

/// A smooth, evenly coloured stand-in for the Moon.
struct Ball {
    radius: f64,
    /// The camera's height above it.
    eye_height: f64,
    /// Its share of lava.
    mare: f64,
    sun: DVec3,
}

impl Ball {
    fn beneath(eye: DVec3, ground: &Ground, local_mare: f64, sun: DVec3) -> Self {
        let radius = ground
            .beneath(eye)
            .length()
            .min(eye.length() - LEAST_HEIGHT);
        let eye_height = eye.length() - radius;
        let remoteness = smoothstep(LOCAL_MARE_HEIGHT, AVERAGE_MARE_HEIGHT, eye_height);
        Self {
            radius,
            eye_height,
            mare: lerp(local_mare, AVERAGE_MARE, remoteness),
            sun,
        }
    }

    fn read_picture(&self, viewpoint: &Viewpoint) -> Readings {
        let mut readings = Readings::default();
        for row in 0..RAYS_PER_SIDE {
            for column in 0..RAYS_PER_SIDE {
                let cell = Vec2::new(column.into(), row.into());
                let ray = viewpoint.ray(cell / RAY_GAPS_PER_HALF - OUTERMOST_RAY);
                if let Some(point) = self.hit(viewpoint.position, ray) {
                    readings.add(self.brightness(point.normalize(), -ray));
                }
            }
        }
        readings
    }

    fn hit(&self, eye: DVec3, ray: DVec3) -> Option<DVec3> {
        let to_closest_approach = -eye.dot(ray);
        let off_centre = eye.cross(ray).length();
        if to_closest_approach > 0.0 && off_centre < self.radius {
            let half_chord = (self.radius * self.radius - off_centre * off_centre).sqrt();
            Some(eye + ray * (to_closest_approach - half_chord))
        } else {
            None
        }
    }

    /// The ground at the camera's feet, as if seen from above and behind.
    fn brightness_underfoot(&self, viewpoint: &Viewpoint) -> f64 {
        let up = viewpoint.position.normalize();
        let to_eye = (up - 2.0 * viewpoint.forward()).normalize();
        self.brightness(up, to_eye)
    }

    fn brightness(&self, up: DVec3, to_eye: DVec3) -> f64 {
        let sun_height = up.dot(self.sun);
        let daylight = smoothstep(LAST_LIGHT, 0.0, sun_height);
        let incidence = sun_height.max(0.0).hypot(SLOPE_INCIDENCE) * daylight;
        let emission = up.dot(to_eye).max(0.0) + SLOPE_EMISSION;
        let as_seen = hapke(self.mare, incidence, emission, self.sun.dot(to_eye));
        let across_sun = hapke(self.mare, incidence, emission, 0.0);
        as_seen.powf(AS_SEEN_WEIGHT) * across_sun.powf(ACROSS_SUN_WEIGHT)
    }

    fn darkest_exposed_for(&self, earthshine: f64) -> f64 {
        if self.eye_height > ORBIT_HEIGHT {
            DARKEST_FROM_ORBIT
        } else {
            DARKEST_IN_EARTHSHINE * earthshine.max(LEAST_EARTHSHINE)
        }
    }
}

/// The brightnesses that the rays have met.
#[derive(Default)]
struct Readings {
    sum: f64,
    sum_of_squares: f64,
}

impl Readings {
    fn add(&mut self, brightness: f64) {
        self.sum += brightness;
        self.sum_of_squares += brightness * brightness;
    }

    /// Each reading is weighted by its own brightness, which exposes for the sunlit part of a
    /// picture that is half night.
    fn average(&self, underfoot: f64) -> f64 {
        let weighted_sum = self.sum_of_squares + UNDERFOOT_WEIGHT * underfoot * underfoot;
        let weight = self.sum + UNDERFOOT_WEIGHT * underfoot + LEAST_WEIGHT;
        weighted_sum / weight
    }
}
