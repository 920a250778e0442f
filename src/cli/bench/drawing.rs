//! The drawing suite: a frame of the Moon beside a frame of a plain lit plane, on the same adapter.
//! Their ratio depends less on the adapter than either time does.

use super::timing::{median, seconds};
use crate::adapter::choose_quality;
use crate::offscreen::Offscreen;
use anyhow::Result;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Detail, Ground, Origin, Quality, Streaming, Sun, Viewpoint};
use lowgate_terrain::{Moon, Site};
use serde_json::{Value, json};
use std::sync::Arc;

/// In pixels.
const PICTURE_SIZE: UVec2 = UVec2::new(1280, 720);
/// In metres.
const CAMERA_HEIGHT: f64 = 150.0;
const PITCH_DEGREES: f64 = -30.0;
const SUN_AZIMUTH_DEGREES: f64 = 100.0;
const SUN_ELEVATION_DEGREES: f64 = 14.0;
/// The ground under the camera is sampled this many metres apart.
const GROUND_SPACING: f64 = 0.1;
/// The first frames compile pipelines, so they are not counted.
const WARM_UP_FRAMES: usize = 4;
const TIMED_FRAMES: usize = 11;
/// In metres.
const PLANE_HALF_WIDTH: f32 = 3000.0;
const PLANE_SUBDIVISIONS: u32 = 199;

pub fn run(moon: Arc<Moon>, site: &Site, quality: Quality) -> Result<Value> {
    let ground = moon.surface(site.up(), GROUND_SPACING);
    let sun = site.toward(SUN_AZIMUTH_DEGREES, SUN_ELEVATION_DEGREES);
    let mut studio = Offscreen::new(
        Ground::new(moon),
        Sun(sun),
        choose_quality(Some(quality))?,
        Streaming::for_stills(),
        Some(PICTURE_SIZE),
    );
    let eye = ground + site.up() * CAMERA_HEIGHT;
    studio
        .camera()
        .insert(Viewpoint::aimed(eye, 0.0, PITCH_DEGREES));
    studio.settle()?;
    let moon_seconds = frame_seconds(&mut studio);
    let counters = studio.of_camera::<Detail>().counters();

    swap_moon_for_plane(&mut studio, ground, site.up());
    let plane_seconds = frame_seconds(&mut studio);
    Ok(json!({
        "quality": quality,
        "moon_seconds": moon_seconds,
        "plane_seconds": plane_seconds,
        "ratio": moon_seconds / plane_seconds,
        "tiles": counters.in_view,
        "triangles": counters.triangles,
    }))
}

fn frame_seconds(studio: &mut Offscreen) -> f64 {
    for _ in 0..WARM_UP_FRAMES {
        studio.frame();
    }
    let times: Vec<f64> = (0..TIMED_FRAMES)
        .map(|_| seconds(|| studio.frame()))
        .collect();
    median(&times)
}

/// The plane gets the same camera, with no shadows, and fills the picture as the ground did.
fn swap_moon_for_plane(studio: &mut Offscreen, ground: DVec3, up: DVec3) {
    let place = studio.of_camera::<Origin>().to_world(ground);
    let world = studio.app.world_mut();
    let mut meshes = world.query_filtered::<&mut Visibility, With<Mesh3d>>();
    for mut visibility in meshes.iter_mut(world) {
        *visibility = Visibility::Hidden;
    }
    for mut light in world.query::<&mut DirectionalLight>().iter_mut(world) {
        light.shadow_maps_enabled = false;
    }
    let plane = Plane3d::new(up.as_vec3(), Vec2::splat(PLANE_HALF_WIDTH));
    let mesh = world.add_asset(plane.mesh().subdivisions(PLANE_SUBDIVISIONS));
    let material = world.add_asset::<StandardMaterial>(StandardMaterial::default());
    world.spawn((
        Mesh3d(mesh),
        MeshMaterial3d(material),
        Transform::from_translation(place),
    ));
}
