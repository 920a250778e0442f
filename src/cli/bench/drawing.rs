//! A frame of the Moon beside a frame of a plain lit plane, on the same adapter.

use super::timing::{percentile, seconds};
use crate::moon::quality::Quality;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use crate::moon::streaming::{Drawn, Streaming};
use crate::offscreen::Offscreen;
use anyhow::Result;
use bevy::prelude::*;
use lowgate_terrain::{Moon, Site};
use serde_json::{Value, json};
use std::sync::Arc;

pub fn run(moon: Arc<Moon>, site: &Site, quality: Quality) -> Result<Value> {
    let (ground, sun) = (moon.surface(site.up(), 0.1), site.toward(100.0, 14.0));
    let mut studio = Offscreen::new(
        Stage::new(moon, sun),
        Quality::choose(Some(quality))?,
        Streaming::for_stills(),
        Some(UVec2::new(1280, 720)),
    );
    studio
        .get::<Viewpoint>()
        .aim(ground + site.up() * 150.0, site, 0.0, -30.0);
    studio.settle()?;
    let frame_time = |studio: &mut Offscreen| {
        percentile(
            &(0..15)
                .map(|_| seconds(|| studio.frame()))
                .skip(4)
                .collect::<Vec<_>>(),
            0.5,
        )
    };
    let (viewpoint, moon_seconds) = (*studio.get::<Viewpoint>(), frame_time(&mut studio));
    let counters = studio.get::<Drawn>().counters(&viewpoint);

    // The plane gets the same camera, with no shadows, and fills the picture as the ground did.
    let (place, world) = (
        (ground - studio.get::<Origin>().0).as_vec3(),
        studio.app.world_mut(),
    );
    world
        .query_filtered::<&mut Visibility, With<Mesh3d>>()
        .iter_mut(world)
        .for_each(|mut visibility| *visibility = Visibility::Hidden);
    world
        .query::<&mut DirectionalLight>()
        .iter_mut(world)
        .for_each(|mut light| light.shadow_maps_enabled = false);
    let plane = (
        Mesh3d(
            world.add_asset(
                Plane3d::new(site.up().as_vec3(), Vec2::splat(3000.0))
                    .mesh()
                    .subdivisions(199),
            ),
        ),
        MeshMaterial3d(world.add_asset::<StandardMaterial>(StandardMaterial::default())),
    );
    world.spawn((plane, Transform::from_translation(place)));
    let plane_seconds = frame_time(&mut studio);
    Ok(
        json!({"quality": quality, "moon_seconds": moon_seconds, "plane_seconds": plane_seconds, "ratio": moon_seconds / plane_seconds, "tiles": counters.in_view, "triangles": counters.triangles}),
    )
}
