//! The debug views, all drawn from one set of tiles.

use crate::offscreen::Offscreen;
use bevy::prelude::*;
use lowgate::moon::{DebugView, Ground, Quality, Streaming, Sun, Viewpoint};
use lowgate_terrain::{Moon, Site};
use std::sync::Arc;

const SIDE: usize = 200;

fn differing_pixels(first: &[Vec3], second: &[Vec3]) -> usize {
    first
        .iter()
        .zip(second)
        .filter(|&(a, b)| !a.abs_diff_eq(*b, 0.01))
        .count()
}

#[test]
fn every_view_shows_something_of_its_own() {
    let site = Site::default();
    let moon = Arc::new(Moon::new(default()).unwrap());
    let eye = moon.surface(site.up(), 0.05) + site.up() * 150.0;
    let mut studio = Offscreen::new(
        Ground::new(moon),
        Sun(site.toward(100.0, 14.0)),
        Quality::Low,
        Streaming::for_stills(),
        Some(UVec2::splat(SIDE as u32)),
    );
    studio.camera().insert(Viewpoint::aimed(eye, 0.0, -70.0));

    let mut earlier: Vec<Vec<Vec3>> = Vec::new();
    for &view in DebugView::ALL {
        studio.camera().insert(view);
        let linear =
            |&[red, green, blue]: &[u8; 3]| Color::srgb_u8(red, green, blue).to_linear().to_vec3();
        let picture: Vec<_> = studio
            .picture()
            .unwrap()
            .as_chunks()
            .0
            .iter()
            .map(linear)
            .collect();
        assert!(
            differing_pixels(&picture, &picture[SIDE * SIDE / 2..]) > 2000,
            "{view:?} is uniform"
        );
        assert!(
            earlier
                .iter()
                .all(|other| differing_pixels(&picture, other) > 10_000),
            "{view:?} is like another"
        );
        earlier.push(picture);
    }
    assert_eq!(earlier.len(), 8);
}
