//! Several cameras at once, through the library's public items alone.

use super::streaming::{changed, smooth_moon, viewpoint};
use crate::offscreen::Offscreen;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{RenderTarget, Viewport};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{
    DebugView, Detail, Ground, MoonCamera, Origin, Placed, Quality, Scenery, Streaming, Sun,
    Viewpoint,
};
use lowgate_terrain::{Moon, Site};
use std::sync::Arc;

/// Each camera of a drawn pair has a square of this many pixels a side.
const SIDE: u32 = 128;
/// Frames in which whatever has been let go is freed.
const FRAMES_TO_FREE: usize = 4;

fn studio(moon: &Arc<Moon>, size: Option<UVec2>) -> Offscreen {
    // It is day at the first of the `antipodes` and night at the second, so their exposures differ.
    let sun = Sun(antipodes()[0].toward(200.0, 12.0));
    let ground = Ground::new(moon.clone());
    Offscreen::new(ground, sun, Quality::Low, Streaming::for_stills(), size)
}

fn antipodes() -> [Site; 2] {
    let site = Site::new(20.0, 30.0).unwrap();
    [site, Site::beneath(-site.up())]
}

fn add_camera(studio: &mut Offscreen, extras: impl Bundle) -> Entity {
    let target = RenderTarget::from(studio.target.clone());
    let world = studio.app.world_mut();
    world.spawn((MoonCamera, target, extras)).id()
}

/// A camera for the left half of the image, or the right.
fn half(index: u32) -> Camera {
    let viewport = Viewport {
        physical_position: UVec2::new(index * SIDE, 0),
        physical_size: UVec2::splat(SIDE),
        ..default()
    };
    Camera {
        viewport: Some(viewport),
        order: index as isize,
        ..default()
    }
}

fn halves(studio: &mut Offscreen) -> [Vec<u8>; 2] {
    let picture = studio.picture().unwrap();
    let rows = picture.chunks(3 * SIDE as usize);
    [0, 1].map(|half| {
        rows.clone()
            .skip(half)
            .step_by(2)
            .flatten()
            .copied()
            .collect()
    })
}

/// How far from the world's origin the nearest of a camera's tiles or rocks is drawn.
fn nearest_scenery(world: &mut World, camera: Entity) -> f32 {
    let mut placed = world.query_filtered::<(&Scenery, &Transform), With<Placed>>();
    let own = placed
        .iter(world)
        .filter(|(scenery, _)| scenery.camera() == camera);
    own.map(|(_, transform)| transform.translation.length())
        .fold(f32::INFINITY, f32::min)
}

#[test]
fn cameras_on_opposite_sides_each_get_fine_tiles_and_rocks_about_their_own_origins() {
    let moon = smooth_moon();
    let mut studio = studio(&moon, None);
    let [here, there] = antipodes().map(|site| viewpoint(&moon, &site, 1.7, -50.0));
    let first = studio.camera().insert(here).id();
    let second = add_camera(&mut studio, (there, half(1)));
    studio.settle().unwrap();

    let world = studio.app.world_mut();
    for camera in [first, second] {
        let counters = world.get::<Detail>(camera).unwrap().counters();
        assert!(
            counters.finest_spacing < 0.1 && counters.rocks > 0,
            "{counters:?}"
        );
        assert!(nearest_scenery(world, camera) < 5.0);
    }
}

#[test]
fn a_despawned_cameras_tiles_are_let_go() {
    let moon = smooth_moon();
    // Bevy can despawn a camera only if it has a renderer.
    let mut studio = studio(&moon, Some(UVec2::new(2 * SIDE, SIDE)));
    let [here, there] = antipodes();
    studio
        .camera()
        .insert(viewpoint(&moon, &here, 50_000.0, -50.0));
    let holdings = |studio: &mut Offscreen| {
        studio.settle().unwrap();
        for _ in 0..FRAMES_TO_FREE {
            studio.frame();
        }
        let world = studio.app.world_mut();
        let scenery = world.query::<&Scenery>().iter(world).count();
        let meshes = world.resource::<Assets<Mesh>>().len();
        let images = world.resource::<Assets<Image>>().len();
        [scenery, meshes, images]
    };
    let alone = holdings(&mut studio);
    let visitor = add_camera(&mut studio, (viewpoint(&moon, &there, 1.7, -50.0), half(1)));
    let together = holdings(&mut studio);
    assert!(
        (0..3).all(|kind| together[kind] > alone[kind] + 100),
        "{together:?}"
    );

    studio.app.world_mut().despawn(visitor);
    // Settling then waits for a selection that was made without the visitor.
    studio.camera().get_mut::<Viewpoint>().unwrap().position.x += 0.001;
    assert_eq!(holdings(&mut studio), alone);
}

#[test]
fn each_camera_draws_its_own_view_just_as_it_would_alone() {
    let moon = smooth_moon();
    let size = Some(UVec2::new(2 * SIDE, SIDE));
    let [here, there] = antipodes().map(|site| viewpoint(&moon, &site, 1.7, -50.0));
    let mut pair = studio(&moon, size);
    pair.camera().insert((here, half(0)));
    let [shaded_alone, _] = halves(&mut pair);
    pair.camera().insert((there, DebugView::Wireframe));
    let [wires_alone, _] = halves(&mut pair);
    assert!(changed(&shaded_alone, &wires_alone) > 0.2);

    // More cameras than Bevy has lights for in one view. Each draws over the one before.
    for order in 1..=12 {
        add_camera(&mut pair, (here, Camera { order, ..half(1) }));
    }
    let [wires, shaded] = halves(&mut pair);
    assert!(changed(&wires, &wires_alone) < 0.001);
    assert!(changed(&shaded, &shaded_alone) < 0.001);
}

#[test]
fn an_object_is_shown_to_the_cameras_near_it_and_measured_from_their_origin() {
    let moon = smooth_moon();
    let mut studio = studio(&moon, None);
    let [here, there] = antipodes();
    let far = studio
        .camera()
        .insert(viewpoint(&moon, &here, 1.7, 0.0))
        .id();
    let low = viewpoint(&moon, &there, 1.7, 0.0);
    let near = add_camera(&mut studio, (low, half(1)));
    let above = add_camera(
        &mut studio,
        (viewpoint(&moon, &there, 2000.0, -90.0), half(2)),
    );
    let position = low.position + DVec3::X;
    let world = studio.app.world_mut();
    let object = world.spawn(Placed(position)).id();
    let part = world.spawn((Transform::IDENTITY, ChildOf(object))).id();
    studio.frame();

    let world = studio.app.world();
    let layers = |entity| world.get::<RenderLayers>(entity).unwrap();
    let seen = [far, near, above].map(|camera| layers(camera).intersects(layers(part)));
    assert_eq!(seen, [false, true, true]);
    let drawn_at = world.get::<Transform>(object).unwrap().translation;
    for camera in [near, above] {
        assert_eq!(
            world.get::<Origin>(camera).unwrap().to_world(position),
            drawn_at
        );
    }
}

#[test]
fn a_viewpoint_or_a_sun_that_is_not_a_number_is_reset() {
    let mut studio = studio(&smooth_moon(), None);
    studio
        .camera()
        .insert(Viewpoint::aimed(DVec3::NAN, 0.0, 0.0));
    studio.get::<Sun>().0 = DVec3::NAN;
    studio.settle().unwrap();
    assert!(studio.of_camera::<Detail>().counters().in_view > 0);
}
