//! A small ray-traced picture of a simulation, for machines with no graphics adapter.
//!
//! One ray is cast for each pixel, first at a model of the vehicle and then at the ground. The
//! ground is lit by Hapke's law, and only the vehicle casts a shadow. The numbers are tuning values.

mod model;

use crate::Simulation;
use crate::frame::Frame;
use crate::ground::Ground;
use glam::{DQuat, DVec3};
use lowgate_terrain::Site;
use lowgate_terrain::photometry::hapke;
use model::{Hit, Model};

/// The direction in which the camera looks, in degrees.
const VIEW_AZIMUTH: f64 = 35.0;
const VIEW_ELEVATION: f64 = -35.0;
/// The camera stands back by this many metres, and by so many standing heights more.
const LEAST_DISTANCE: f64 = 4.0;
const DISTANCE_PER_HEIGHT: f64 = 6.0;
/// It is lowered by this share of its distance, to show more of the ground beneath the vehicle.
const CAMERA_DROP: f64 = 0.1;
/// The picture's height, at a distance of 1 from the eye.
const VIEW_HEIGHT: f64 = 0.9;

/// In metres.
const VIEW_RANGE: f64 = 1e5;
/// A ray widens by this many metres for each metre that it travels.
const RAY_DIVERGENCE: f64 = 0.01;
/// The ground is shaded from samples that need be no closer than this many metres.
const FINEST_SPACING: f64 = 0.4;
/// A hit this many metres above the soil is on a rock.
const ROCK_GAP: f64 = 0.08;
/// That grows by this much for each metre of range, as hits become less exact.
const ROCK_GAP_PER_METRE: f64 = 0.002;

/// A lower sun is raised to this many degrees, so that the ground is bright enough to see.
const LOWEST_SUN: f64 = 20.0;
const AMBIENT_LIGHT: f64 = 0.15;
const DIRECT_LIGHT: f64 = 0.85;
const GROUND_EXPOSURE: f64 = 9.0;
/// The share of its light that ground keeps in the vehicle's shadow.
const SHADOW_LIGHT: f64 = 0.08;
/// The cosines of the angles to the sun and to the eye are kept above these.
const LEAST_SUN_COSINE: f64 = 1e-3;
const LEAST_VIEW_COSINE: f64 = 0.05;
const GAMMA: f64 = 2.2;

/// The target is marked by a ring, whose sizes are in metres.
const RING_RADIUS: f64 = 3.0;
const RING_HALF_WIDTH: f64 = 0.15;
const RING_COLOUR: DVec3 = DVec3::new(0.2, 0.8, 1.0);
const SKY_COLOUR: DVec3 = DVec3::ZERO;

/// 8-bit RGB, first row on top, seen from the south-west of the vehicle.
pub fn picture(simulation: &mut Simulation, [width, height]: [usize; 2]) -> Vec<u8> {
    let scene = Scene::new(simulation);
    let standing_height = simulation
        .setup()
        .vehicle()
        .standing_height(simulation.state());
    let camera = Camera::new(&scene, standing_height);
    let ground = simulation.ground();
    let in_view = |pixels: f64| VIEW_HEIGHT * pixels / height as f64;
    let mut bytes = Vec::with_capacity(3 * width * height);
    for row in 0..height {
        for column in 0..width {
            let right = in_view(column as f64 - 0.5 * width as f64);
            let up = in_view(0.5 * height as f64 - row as f64);
            let colour = scene.colour(ground, camera.eye, camera.ray(right, up));
            bytes.extend(colour.to_array().map(encode));
        }
    }
    bytes
}

fn encode(light: f64) -> u8 {
    (255.0 * light.powf(1.0 / GAMMA)) as u8
}

/// Its vectors are Moon-fixed.
struct Camera {
    eye: DVec3,
    ahead: DVec3,
    right: DVec3,
    up: DVec3,
}

impl Camera {
    fn new(scene: &Scene, standing_height: f64) -> Self {
        let distance = LEAST_DISTANCE + DISTANCE_PER_HEIGHT * standing_height;
        let vertical = scene.site.up();
        let ahead = scene.site.toward(VIEW_AZIMUTH, VIEW_ELEVATION);
        let right = ahead.cross(vertical).normalize();
        Self {
            eye: scene.centre - ahead * distance - vertical * CAMERA_DROP * distance,
            ahead,
            right,
            up: right.cross(ahead),
        }
    }

    fn ray(&self, right: f64, up: f64) -> DVec3 {
        (self.ahead + self.right * right + self.up * up).normalize()
    }
}

/// Everything in the picture but the ground. Its vectors are Moon-fixed.
struct Scene {
    model: Model,
    /// The vehicle's centre of mass.
    centre: DVec3,
    to_body: DQuat,
    /// The place beneath the vehicle.
    site: Site,
    frame: Frame,
    sun: DVec3,
}

impl Scene {
    fn new(simulation: &Simulation) -> Self {
        let state = simulation.state();
        let frame = *simulation.frame();
        let centre = frame.to_moon(state.position);
        let site = Site::beneath(centre);
        let sun = simulation.setup().scenario().sun_at(&frame.site);
        Self {
            model: Model::new(simulation.setup().vehicle().design(), state),
            centre,
            to_body: (DQuat::from_mat3(&frame.site.axes()) * state.attitude).inverse(),
            site,
            frame,
            sun: site.toward(sun.azimuth, sun.elevation.max(LOWEST_SUN)),
        }
    }

    fn colour(&self, ground: &mut Ground, eye: DVec3, ray: DVec3) -> DVec3 {
        if let Some(hit) = self.cast_at_vehicle(eye, ray) {
            let sun_cosine = hit.normal.dot(self.to_body * self.sun).max(0.0);
            return hit.colour * (AMBIENT_LIGHT + DIRECT_LIGHT * sun_cosine);
        }
        let Some(range) = ground.cast(eye, ray, VIEW_RANGE, RAY_DIVERGENCE) else {
            return SKY_COLOUR;
        };
        let spot = eye + ray * range;
        let colour = if self.is_on_the_ring(spot) {
            RING_COLOUR
        } else {
            let normal = self.normal_at(ground, spot, ray, range);
            DVec3::splat(self.ground_light(normal, ray))
        };
        let is_shadowed = self.cast_at_vehicle(spot, self.sun).is_some();
        if is_shadowed {
            colour * SHADOW_LIGHT
        } else {
            colour
        }
    }

    fn cast_at_vehicle(&self, origin: DVec3, direction: DVec3) -> Option<Hit> {
        let origin = self.to_body * (origin - self.centre);
        self.model.cast(origin, self.to_body * direction)
    }

    fn is_on_the_ring(&self, spot: DVec3) -> bool {
        let from_target = self.frame.range(self.frame.to_local(spot), DVec3::ZERO);
        (from_target - RING_RADIUS).abs() < RING_HALF_WIDTH
    }

    fn normal_at(&self, ground: &mut Ground, spot: DVec3, ray: DVec3, range: f64) -> DVec3 {
        let spacing = (RAY_DIVERGENCE * range).max(FINEST_SPACING);
        let is_on_a_rock = ground.gap(spot, spacing) > ROCK_GAP + ROCK_GAP_PER_METRE * range;
        if is_on_a_rock {
            // A ray does not say which face it hit, so a rock faces halfway between up and the eye.
            (self.site.up() - ray).normalize()
        } else {
            ground.normal(spot, 0.5 * spacing, spacing)
        }
    }

    fn ground_light(&self, normal: DVec3, ray: DVec3) -> f64 {
        let sun_cosine = normal.dot(self.sun).max(LEAST_SUN_COSINE);
        let view_cosine = normal.dot(-ray).max(LEAST_VIEW_COSINE);
        let phase_cosine = self.sun.dot(-ray);
        GROUND_EXPOSURE * hapke(1.0, sun_cosine, view_cosine, phase_cosine)
    }
}
