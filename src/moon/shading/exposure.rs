//! Exposure from what the ground in view should reflect, so that no frame has to be read back.

use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::{DVec3, Vec2};
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::photometry::hapke;

/// The Earth stands over 0°N 0°E; libration is left out.
const EARTH_DISTANCE: f64 = 384_400e3;
/// Full earthshine over sunlight: about 15 lx to 128,000.
const FULL_EARTHSHINE: f64 = 1.2e-4;
/// What average sunlit ground is exposed to, before the tone curve.
const MID_GREY: f64 = 0.18;

pub fn earth_from(position: DVec3) -> DVec3 {
    (DVec3::X * EARTH_DISTANCE - position).normalize()
}

pub fn earthshine(sun: DVec3) -> f64 {
    FULL_EARTHSHINE * (0.5 - 0.5 * sun.x).powi(2)
}

pub struct Metering {
    pub exposure: f64,
    /// How much of the stars shows, 0 to 1.
    pub stars: f64,
}

impl Metering {
    pub fn new(stage: &mut Stage, viewpoint: &Viewpoint) -> Self {
        let (eye, sun) = (viewpoint.position, stage.sun);
        let ground = stage.beneath(eye);
        let (radius, mare) = (
            ground.length().min(eye.length() - 0.5),
            stage.mare_beneath(eye),
        );
        let mare = lerp(mare, 0.3, smoothstep(20e3, 300e3, eye.length() - radius));
        let light = |up: DVec3, to_eye: DVec3| {
            // Slopes catch a sun that level ground would not.
            let incidence =
                (up.dot(sun).max(0.0).hypot(0.085)) * smoothstep(-0.07, 0.0, up.dot(sun));
            let [seen, across] = [sun.dot(to_eye), 0.0]
                .map(|phase| hapke(mare, incidence, up.dot(to_eye).max(0.0) + 0.2, phase));
            // Only partly following the view lets down-sun ground look as washed out as it does.
            seen.powf(0.7) * across.powf(0.3)
        };
        let rays =
            (0..49).map(|i| viewpoint.ray(Vec2::new((i % 7) as f32, (i / 7) as f32) / 3.3 - 0.91));
        let hits = rays.filter_map(|ray| {
            let (along, off) = (-eye.dot(ray), eye.cross(ray).length());
            (along > 0.0 && off < radius).then(|| {
                light(
                    (eye + ray * (along - (radius * radius - off * off).sqrt())).normalize(),
                    -ray,
                )
            })
        });
        // Weighting by brightness exposes for the sunlit part of a picture that is half night.
        let (count, sum, squares) = hits.fold((0.0, 0.0, 0.0), |(count, sum, squares), light| {
            (count + 1.0, sum + light, squares + light * light)
        });
        let underfoot = light(
            eye.normalize(),
            (eye.normalize() - 2.0 * viewpoint.forward()).normalize(),
        );
        let floor = if eye.length() - radius > 30e3 {
            0.012
        } else {
            0.35 * earthshine(sun).max(2e-5)
        };
        let exposure = MID_GREY
            / ((squares + 0.5 * underfoot * underfoot) / (sum + 0.5 * underfoot + 1e-12))
                .max(floor);
        let dark_frame =
            smoothstep(3.0, 0.0, count) * smoothstep(0.9, 0.6, viewpoint.forward().dot(sun));
        Self {
            exposure,
            stars: smoothstep(100.0, 1500.0, exposure).max(0.7 * dark_frame),
        }
    }
}
