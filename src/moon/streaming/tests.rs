//! Streams real tiles, and checks what is selected.

use super::built::Built;
use super::order::{Order, View};
use super::tree::{Selection, Tree};
use crate::moon::cameras::Viewpoint;
use crate::moon::quality::Quality;
use crate::moon::reach::Reach;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::{Autopilot, Scenario, Setup, Simulation};
use lowgate_terrain::tiles::{MAX_LEVEL, triangles};
use lowgate_terrain::{Moon, Site};
use rayon::prelude::*;
use std::sync::Arc;

/// Level ground with rocks on it, whose tiles are quick to build.
pub(super) fn smooth_moon() -> Arc<Moon> {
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

pub(super) fn viewpoint(moon: &Moon, site: &Site, height: f64, pitch: f64) -> Viewpoint {
    let mut viewpoint = Viewpoint::default();
    viewpoint.aim(
        moon.surface(site.up(), 0.1) + site.up() * height,
        site,
        300.0,
        pitch,
    );
    viewpoint
}

pub(super) fn order(moon: &Arc<Moon>, viewpoint: Viewpoint) -> Order {
    Order {
        moon: moon.clone(),
        sun: DVec3::X,
        sun_is_moving: false,
        quality: Quality::Low,
        views: [View {
            camera: Entity::PLACEHOLDER,
            viewpoint,
        }]
        .into(),
        cameras_may_move: false,
    }
}

/// Builds a few tiles at a time until none is wanted, showing `check` every selection on the way.
fn stream(tree: &mut Tree, order: &Order, check: impl Fn(&Selection)) -> Selection {
    loop {
        let mut selection = tree.select(order).remove(0);
        selection.requests.sort_by(|a, b| a.rank.total_cmp(&b.rank));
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
fn a_second_camera_at_the_same_place_is_given_the_very_same_tiles() {
    let moon = smooth_moon();
    let mut tree = Tree::default();
    let mut order = order(&moon, viewpoint(&moon, &Site::default(), 5000.0, -60.0));
    stream(&mut tree, &order, |_| ());
    let held = tree.len();

    let first = order.views[0];
    let camera = Entity::from_raw_u32(1).unwrap();
    order.views = [first, View { camera, ..first }].into();
    let selections = tree.select(&order);
    let serials = |selection: &Selection| -> Vec<u64> {
        selection
            .tiles
            .iter()
            .map(|tile| tile.built.serial)
            .collect()
    };
    assert_eq!(serials(&selections[0]), serials(&selections[1]));
    assert!(selections[1].requests.is_empty());
    assert_eq!(tree.len(), held);
}

fn finest_level(selection: &Selection) -> u8 {
    let levels = selection.tiles.iter().map(|it| it.built.tile.id.level);
    levels.max().unwrap()
}

#[test]
fn a_longer_lens_or_more_pixels_bring_finer_tiles() {
    let moon = smooth_moon();
    let usual = viewpoint(&moon, &Site::default(), 5000.0, -90.0);
    let mut tree = Tree::default();
    let mut finest = |view| finest_level(&stream(&mut tree, &order(&moon, view), |_| ()));
    let at_first = finest(usual);
    let field_of_view = usual.field_of_view / 8.0;
    assert_eq!(
        finest(Viewpoint {
            field_of_view,
            ..usual
        }),
        at_first + 3
    );
    assert_eq!(
        finest(Viewpoint {
            rows: 4 * usual.rows,
            ..usual
        }),
        at_first + 2
    );
}

#[test]
fn a_view_that_wants_too_much_stays_in_budget_and_the_next_gets_all_it_wants() {
    let moon = smooth_moon();
    let budget = Quality::Low.tile_budget();
    let wanted = |view: &Viewpoint| Reach::wanted(view, Quality::Low);
    let huge = Viewpoint {
        rows: 4000,
        ..viewpoint(&moon, &Site::default(), 200.0, -15.0)
    };
    let mut tree = Tree::default();
    let selection = stream(&mut tree, &order(&moon, huge), |it| {
        assert!(it.tiles.len() <= budget)
    });
    assert!(tree.len() <= budget && selection.tiles.len() > budget / 2);
    assert!(selection.reach < wanted(&huge) && selection.missing == 0);

    let narrow = Viewpoint {
        field_of_view: 0.02,
        rows: 200,
        ..huge
    };
    assert!(wanted(&narrow) > selection.reach);
    assert_eq!(
        stream(&mut tree, &order(&moon, narrow), |_| ()).reach,
        wanted(&narrow)
    );
}
