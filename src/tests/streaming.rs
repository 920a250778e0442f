//! Streams real tiles to a camera, and checks what is drawn.

use crate::adapter::choose_quality;
use crate::offscreen::Offscreen;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{
    Detail, FrozenDetail, Ground, ObjectMaterial, Origin, Quality, Scenery, Streaming, Sun,
    Viewpoint,
};
use lowgate_terrain::tiles::TileId;
use lowgate_terrain::{Moon, Site};
use std::sync::Arc;

/// Tiles kept for a camera at low quality.
const TILE_BUDGET: usize = 1500;

/// Level ground with rocks on it, whose tiles are quick to build.
pub fn smooth_moon() -> Arc<Moon> {
    let layers = [
        "relief",
        "craters",
        "cracks",
        "fbm",
        "ridged",
        "micro_craters",
    ];
    let text = layers
        .map(|layer| format!("{layer}.enabled = false\n"))
        .concat()
        + "ground = 'mare'";
    Arc::new(Moon::new(lowgate_terrain::World::parse(&text, "test").unwrap()).unwrap())
}

pub fn viewpoint(moon: &Moon, site: &Site, height: f64, pitch: f64) -> Viewpoint {
    let mut viewpoint = Viewpoint::default();
    viewpoint.aim(
        moon.surface(site.up(), 0.1) + site.up() * height,
        site,
        300.0,
        pitch,
    );
    viewpoint
}

#[test]
fn assets_and_entities_go_when_their_tiles_do() {
    let moon = smooth_moon();
    let mut studio = Offscreen::new(
        Ground::new(moon.clone()),
        Sun(DVec3::X),
        Quality::Low,
        Streaming::for_stills(),
        None,
    );
    for longitude in (0..6).map(|stop| 50.0 * f64::from(stop)) {
        studio.camera().insert(viewpoint(
            &moon,
            &Site::new(5.0, longitude).unwrap(),
            2.0,
            -20.0,
        ));
        studio.settle().unwrap();
        for _ in 0..3 {
            studio.frame();
        }
    }
    let most = TILE_BUDGET + 100;
    let counts = [
        studio.get::<Assets<Mesh>>().len(),
        studio.get::<Assets<Image>>().len(),
    ];
    assert!(
        counts.iter().all(|count| (most / 2..most).contains(count)),
        "{counts:?}"
    );
    let rocks = studio.of_camera::<Detail>().counters().rocks;
    let world = studio.app.world_mut();
    let mut drawn = world.query::<(&Scenery, &MeshMaterial3d<ObjectMaterial>)>();
    assert_eq!(drawn.iter(world).count(), rocks);
}

fn studio(moon: &Arc<Moon>, site: &Site) -> Offscreen {
    Offscreen::new(
        Ground::new(moon.clone()),
        Sun(site.toward(200.0, 12.0)),
        choose_quality(Some(Quality::Low)).unwrap(),
        Streaming::for_stills(),
        Some(UVec2::new(320, 180)),
    )
}

fn moon_of(world: &str) -> Arc<Moon> {
    Arc::new(Moon::new(lowgate_terrain::World::parse(world, "test").unwrap()).unwrap())
}

/// The share of values that differ by a step that the eye would catch.
pub fn changed(a: &[u8], b: &[u8]) -> f64 {
    a.iter()
        .zip(b)
        .filter(|(a, b)| a.abs_diff(**b) > 10)
        .count() as f64
        / a.len() as f64
}

/// Each frame of a descent is drawn twice: with the last frame's tiles, and with its own. What
/// differs is the pop alone.
#[test]
fn nothing_pops_when_tiles_change_level_and_rocks_arrive() {
    let moon = moon_of("rocks.density = 0.01");
    let site = Site::default();
    let mut studio = studio(&moon, &site);
    let on_glide_path = |height: f64| {
        viewpoint(
            &moon,
            &Site::beneath(site.direction(1.7 * height, -height)),
            height,
            -38.0,
        )
    };
    let mut picture = |height: f64, chosen_at: f64| {
        studio.camera().insert(on_glide_path(height));
        studio
            .camera()
            .insert(FrozenDetail(on_glide_path(chosen_at)));
        let pixels = studio.picture().unwrap();
        let counters = studio.of_camera::<Detail>().counters();
        (pixels, counters.in_view)
    };
    let mut splits = 0;
    let mut worst = 0.0_f64;
    for height in (0..28).map(|frame| 200.0 * 0.98_f64.powi(frame)) {
        let (old_pixels, old_tiles) = picture(height, height / 0.98);
        let (new_pixels, new_tiles) = picture(height, height);
        splits += usize::from(new_tiles > old_tiles);
        worst = worst.max(changed(&old_pixels, &new_pixels));
    }
    let unmorphed = changed(&picture(120.0, 400.0).0, &picture(120.0, 120.0).0);
    println!(
        "{splits} frames split tiles; at worst {worst:.5} of the picture changed, against {unmorphed:.5} with tiles chosen from far back"
    );
    assert!(splits >= 5 && worst < 0.001 && unmorphed > 0.02);
}

#[test]
fn nothing_swims_when_the_origin_moves() {
    // The texels of the rocks' shadow maps do move with the origin.
    let moon = moon_of("rocks.enabled = false");
    let site = Site::new(-30.0, 170.0).unwrap();
    let mut studio = studio(&moon, &site);
    studio.camera().insert(viewpoint(&moon, &site, 1.5, -60.0));
    let before = studio.picture().unwrap();
    let moved = studio.of_camera::<Origin>().0 + site.east() * 110.0;
    studio.camera().insert(Origin(moved));
    let swum = changed(&before, &studio.picture().unwrap());
    assert!(swum < 0.003, "{swum}");
    assert!(
        TileId::beneath(studio.of_camera::<Origin>().0, 16) != TileId::beneath(site.up(), 16),
        "the origin did not stay moved"
    );
}
