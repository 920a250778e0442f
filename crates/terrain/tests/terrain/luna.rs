//! The preset with the real Moon's landmarks. Real heights are from LROC's GLD100 model.

use crate::landscape::{median, ring};
use crate::{export, moon};
use lowgate_terrain::export::Layer;
use lowgate_terrain::{Moon, Site};
use std::sync::LazyLock;

static LUNA: LazyLock<Moon> = LazyLock::new(|| moon("preset = 'luna'"));

fn site(text: &str) -> Site {
    text.parse().unwrap()
}

fn height(text: &str, spacing: f64) -> f64 {
    LUNA.height(site(text).up(), spacing)
}

#[test]
fn the_apollo_sites_are_level_at_their_real_heights_on_their_real_ground() {
    for (name, real_height, is_mare) in [
        ("apollo11", -1926.0, true),
        ("apollo12", -1422.0, true),
        ("apollo14", -1062.0, false),
        ("apollo15", -1931.0, true),
        ("apollo16", 8.0, false),
        ("apollo17", -2626.0, true),
    ] {
        let site = site(name);
        let grid = LUNA.grid(&site, [0.0; 2], 1, 50.0);
        assert!(
            (grid.height[0] - real_height).abs() < 40.0,
            "{name}: {grid:?}"
        );
        assert_eq!(grid.mare[0] > 0.5, is_mare, "{name}");
        let tilt = LUNA.normal(site.up(), 100.0).angle_between(site.up());
        assert!(tilt.to_degrees() < 5.0, "{name}: {}", tilt.to_degrees());
    }
}

#[test]
fn hadley_has_its_rille_and_its_mountains() {
    let plain = height("apollo15", 50.0);
    let lowest = |heights: Vec<f64>| heights.into_iter().fold(f64::MAX, f64::min);
    let rille = lowest(ring(&LUNA, &site("apollo15"), 2500.0, 50.0));
    assert!((200.0..450.0).contains(&(plain - rille)), "{rille}");
    for (name, real_height) in [("Mons Hadley", 1334.0), ("Mons Hadley Delta", 772.0)] {
        assert!((height(name, 200.0) - real_height).abs() < 500.0, "{name}");
    }
}

#[test]
fn taurus_littrow_is_a_valley_between_massifs() {
    for (name, real_height) in [
        ("North Massif", -1048.0),
        ("apollo17", -2626.0),
        ("South Massif", -744.0),
    ] {
        assert!((height(name, 200.0) - real_height).abs() < 500.0, "{name}");
    }
}

#[test]
fn a_placed_crater_destroys_a_real_mountain_and_a_real_rille() {
    for name in ["Mons Pico", "26.05,3.57"] {
        let moon = moon(&format!(
            "preset = 'luna'\ncrater = [{{ site = '{name}', offset = [9e3, 0.0], radius = 30e3 }}]"
        ));
        let spread = |moon: &Moon| {
            let heights = moon.grid(&site(name), [0.0; 2], 40, 100.0).height;
            let (lowest, highest) = lowgate_terrain::math::extremes(heights);
            highest - lowest
        };
        assert!(
            spread(&moon) < 0.6 * spread(&LUNA),
            "{name}: {}",
            spread(&moon)
        );
    }
}

#[test]
fn keys_that_remove_a_kind_of_feature_remove_the_real_ones_too() {
    let rise = |key: &str, name: &str| {
        let moon = moon(&format!("preset = 'luna'\n{key}"));
        moon.height(site(name).up(), 100.0) - height(name, 100.0)
    };
    assert!(rise("cracks.rilles = 0.0", "26.05,3.57") > 100.0);
    assert!(rise("crater_density = 0.0", "-43.3,-10.5") > 1500.0);
    let level = moon("preset = 'luna'\nrelief.enabled = false\ncraters.enabled = false");
    assert!(level.height(site("Mons Hadley").up(), 100.0).abs() < 30.0);
}

#[test]
fn famous_craters_have_their_real_depths() {
    for (name, real_depth) in [
        ("Copernicus", 3733.0),
        ("Tycho", 4671.0),
        ("Shackleton", 4100.0),
    ] {
        let place = lowgate_terrain::places::find(name).unwrap();
        let level = |radii: f64| median(ring(&LUNA, &place.site, 0.5 * radii * place.size, 100.0));
        let depth = level(1.0) - level(0.15).min(level(0.4));
        assert!((depth / real_depth - 1.0).abs() < 0.2, "{name}: {depth}");
    }
    assert!(height("connecting-ridge", 100.0) > height("shackleton", 100.0) + 4000.0);
}

#[test]
fn the_maria_are_dark_and_low_and_the_far_side_is_bright_and_high() {
    let ground = |name: &str| {
        let grid = LUNA.grid(&site(name), [0.0; 2], 9, 10e3);
        let albedo = (0..81).map(|index| f64::from(grid.albedo(index)));
        (median(albedo.collect()), median(grid.height))
    };
    for name in [
        "imbrium",
        "serenitatis",
        "crisium",
        "procellarum",
        "humorum",
    ] {
        let (albedo, height) = ground(name);
        assert!(
            albedo < 0.14 && height < -1000.0,
            "{name}: {albedo} {height}"
        );
    }
    let (albedo, height) = ground("5,-158");
    assert!(albedo > 0.18 && height > 5000.0, "{albedo} {height}");
    assert!(
        ground("-55,-170").1 < -4000.0,
        "the South Pole-Aitken basin"
    );
}

/// Pearson's correlation between two maps of 2° cells, weighted by area.
fn correlation(first: &[f64], second: &[f64]) -> f64 {
    let mean = |value: &dyn Fn(usize) -> f64| {
        let area = |index: usize| (2.0 * (index / 180) as f64 + 1.0).to_radians().sin();
        let cells = 0..first.len();
        cells.clone().map(|i| area(i) * value(i)).sum::<f64>() / cells.map(area).sum::<f64>()
    };
    let covariance =
        |a: &[f64], b: &[f64]| mean(&|i| a[i] * b[i]) - mean(&|i| a[i]) * mean(&|i| b[i]);
    covariance(first, second) / (covariance(first, first) * covariance(second, second)).sqrt()
}

/// The mean height in each 2° cell.
fn cells(moon: &Moon) -> Vec<f64> {
    let mut map = export(360, 1.0);
    map.global = true;
    map.layer = Layer::Height;
    let mut cells = vec![0.0; 180 * 90];
    for (index, height) in map.values(moon).unwrap().into_iter().enumerate() {
        cells[index / 720 / 4 * 180 + index % 720 / 4] += f64::from(height) / 16.0;
    }
    cells
}

#[test]
fn another_seed_keeps_the_face_and_changes_the_detail() {
    let other = moon("preset = 'luna'\nseed = 77");
    let likeness = correlation(&cells(&LUNA), &cells(&other));
    assert!((0.9..0.995).contains(&likeness), "{likeness}");
}

#[test]
#[ignore = "needs the real lunar data in ../shared/data"]
fn shared_heights_correlate_with_lolas() {
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../../shared/data/ldem_4.lbl"
    );
    let real = moon(&format!("detail = false\ndem = [{{ file = '{file}' }}]"));
    let likeness = correlation(&cells(&LUNA), &cells(&real));
    assert!(likeness > 0.95, "{likeness}");
}
