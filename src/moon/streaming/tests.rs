//! Streams real tiles, and checks what is selected and what is drawn.

use super::built::Built;
use super::draw::Drawn;
use super::order::Order;
use super::settings::Streaming;
use super::tree::{Selection, Tree};
use crate::moon::quality::Quality;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use crate::offscreen::Offscreen;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::{Autopilot, Scenario, Setup, Simulation};
use lowgate_terrain::tiles::{MAX_LEVEL, TileId, triangles};
use lowgate_terrain::{Moon, Site};
use rayon::prelude::*;
use std::sync::Arc;

/// Level ground with rocks on it, whose tiles are quick to build.
fn smooth_moon() -> Arc<Moon> {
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

fn viewpoint(moon: &Moon, site: &Site, height: f64, pitch: f64) -> Viewpoint {
    let mut viewpoint = Viewpoint::default();
    viewpoint.aim(
        moon.surface(site.up(), 0.1) + site.up() * height,
        site,
        300.0,
        pitch,
    );
    viewpoint
}

fn order(moon: &Arc<Moon>, viewpoint: Viewpoint) -> Order {
    Order {
        moon: moon.clone(),
        sun: DVec3::X,
        quality: Quality::Low,
        viewpoint,
        camera_may_move: false,
    }
}

/// Builds a few tiles at a time until none is wanted, showing `check` every selection on the way.
fn stream(tree: &mut Tree, order: &Order, check: impl Fn(&Selection)) -> Selection {
    loop {
        let selection = tree.select(order);
        check(&selection);
        if selection.requests.is_empty() {
            return selection;
        }
        let built: Vec<_> = selection
            .requests
            .par_iter()
            .take(22)
            .map(|request| {
                let parent = tree.parent_of(request.id).map(Arc::as_ref);
                Built::new(order, request.id, parent)
            })
            .collect();
        for tile in built {
            tree.insert(tile);
        }
    }
}

#[test]
fn leaves_always_cover_the_sphere_once_and_the_cache_stays_in_budget() {
    let moon = smooth_moon();
    let mut tree = Tree::default();
    let covers_once = |selection: &Selection| {
        let area: u64 = selection
            .tiles
            .iter()
            .filter(|tile| tile.is_leaf)
            .map(|leaf| 1 << (2 * (MAX_LEVEL - leaf.built.tile.id.level)))
            .sum();
        assert!(selection.tiles.is_empty() || area == 6 << (2 * MAX_LEVEL));
    };
    let mut built = 0;
    for (latitude, longitude) in [(35.264, 45.0), (90.0, 0.0), (0.0, 180.0), (-20.0, 10.0)] {
        let site = Site::new(latitude, longitude).unwrap();
        let order = order(&moon, viewpoint(&moon, &site, 1.5, -20.0));
        let selection = stream(&mut tree, &order, covers_once);
        built += selection.tiles.len();
        assert!(tree.len() <= Quality::Low.tile_budget() && selection.lag == 0);
        assert!(
            selection
                .tiles
                .iter()
                .any(|selected| selected.built.tile.id.size() / 32.0 < 0.1)
        );
    }
    assert!(built > Quality::Low.tile_budget(), "nothing was evicted");
}

#[test]
fn the_ground_that_is_drawn_under_the_lander_is_within_3_cm_of_the_ground_it_stands_on() {
    let setup = Setup::new(Scenario::load("low-gate").unwrap(), default()).unwrap();
    let mut simulation = Simulation::new(&setup, 1);
    simulation.run(&mut Autopilot::new(&setup)).unwrap();
    let site = Site::beneath(simulation.frame().to_moon(simulation.state().position));
    let mut tree = Tree::default();
    let wide = Viewpoint {
        field_of_view: 2.6,
        ..viewpoint(setup.moon(), &site, 6.0, -90.0)
    };
    let selection = stream(&mut tree, &order(setup.moon(), wide), |_| ());
    let mut gaps = Vec::new();
    for selected in &selection.tiles {
        let mesh = &selected.built.tile.mesh;
        if selected.is_leaf && mesh.distance(wide.position) < 7.5 {
            // The triangles after these are the skirt's.
            for corners in triangles(32)[..6 * 32 * 32].chunks(3) {
                let positions = corners
                    .iter()
                    .map(|&i| mesh.vertices[usize::from(i)].position);
                let middle = mesh.point(positions.sum::<Vec3>() / 3.0);
                gaps.push(simulation.ground().gap(middle, 0.0).abs());
            }
        }
    }
    let worst = gaps.iter().fold(0.0, |worst, gap| gap.max(worst));
    assert!(gaps.len() > 10_000 && worst < 0.03, "{worst}");
}

#[test]
fn assets_and_entities_go_when_their_tiles_do() {
    let moon = smooth_moon();
    let mut studio = Offscreen::new(
        Stage::new(moon.clone(), DVec3::X),
        Quality::Low,
        Streaming::for_stills(),
        None,
    );
    for longitude in (0..6).map(|stop| 50.0 * f64::from(stop)) {
        *studio.get() = viewpoint(&moon, &Site::new(5.0, longitude).unwrap(), 2.0, -20.0);
        studio.settle().unwrap();
        for _ in 0..3 {
            studio.frame();
        }
    }
    let most = Quality::Low.tile_budget() + 100;
    let counts = [
        studio.get::<Assets<Mesh>>().len(),
        studio.get::<Assets<Image>>().len(),
        studio
            .get::<Assets<crate::moon::shading::TerrainMaterial>>()
            .len(),
    ];
    assert!(
        counts.iter().all(|count| (most / 2..most).contains(count)),
        "{counts:?}"
    );
    let rocks = studio.get::<Drawn>().counters(&default()).rocks;
    let world = studio.app.world_mut();
    assert_eq!(
        world.query::<&super::DrawnRock>().iter(world).count(),
        rocks
    );
}

fn studio(moon: &Arc<Moon>, site: &Site) -> Offscreen {
    Offscreen::new(
        Stage::new(moon.clone(), site.toward(200.0, 12.0)),
        Quality::choose(Some(Quality::Low)).unwrap(),
        Streaming::for_stills(),
        Some(UVec2::new(320, 180)),
    )
}

/// Rocks have no morph: they appear when a pixel or two wide, and their shadow maps move with the origin.
fn without_rocks() -> Arc<Moon> {
    Arc::new(
        Moon::new(lowgate_terrain::World::parse("rocks.enabled = false", "test").unwrap()).unwrap(),
    )
}

/// The share of values that differ by a step that the eye would catch.
fn changed(a: &[u8], b: &[u8]) -> f64 {
    a.iter()
        .zip(b)
        .filter(|(a, b)| a.abs_diff(**b) > 10)
        .count() as f64
        / a.len() as f64
}

/// Each frame of a descent is drawn twice: with the last frame's tiles, and with its own. What
/// differs is the pop alone.
#[test]
fn nothing_pops_when_tiles_change_level() {
    let moon = without_rocks();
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
        *studio.get() = on_glide_path(height);
        studio.get::<Streaming>().frozen = Some(on_glide_path(chosen_at));
        let pixels = studio.picture().unwrap();
        let counters = studio.get::<Drawn>().counters(&on_glide_path(height));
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
    let moon = without_rocks();
    let site = Site::new(-30.0, 170.0).unwrap();
    let mut studio = studio(&moon, &site);
    *studio.get() = viewpoint(&moon, &site, 1.5, -60.0);
    let before = studio.picture().unwrap();
    studio.get::<Origin>().0 += site.east() * 110.0;
    let swum = changed(&before, &studio.picture().unwrap());
    assert!(swum < 0.003, "{swum}");
    assert!(
        TileId::beneath(studio.get::<Origin>().0, 16) != TileId::beneath(site.up(), 16),
        "the origin did not stay moved"
    );
}
