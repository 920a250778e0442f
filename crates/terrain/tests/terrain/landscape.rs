//! Geology 2's large forms.

use crate::{BARE, export, moon, rms};
use lowgate_terrain::export::Layer;
use lowgate_terrain::math::quantile;
use lowgate_terrain::{Crater, Moon, RADIUS, Site};

const KM: f64 = 1000.0;

/// The heights at 36 bearings, this many metres from a site.
pub fn ring(moon: &Moon, site: &Site, radius: f64, spacing: f64) -> Vec<f64> {
    let at_bearing = |step: i32| {
        let (east, north) = f64::from(10 * step).to_radians().sin_cos();
        moon.height(site.direction(radius * east, radius * north), spacing)
    };
    (0..36).map(at_bearing).collect()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    quantile(&values, 0.5)
}

fn scatter(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    rms(values.iter().map(|value| value - mean))
}

fn whole_moon(moon: &Moon, least_diameter: f64) -> Vec<Crater> {
    moon.craters(Site::default().up(), 2.0 * RADIUS, least_diameter)
}

/// Head et al. (2010) list 5,185 craters over 20 km, and Robbins (2019) lists 6,973. Povilaitis et
/// al. (2018) add 19,336 down to 5 km.
#[test]
fn crater_counts_are_within_a_third_of_the_catalogues() {
    for world in ["geology = 2\nseed = 801", "preset = 'luna'"] {
        let craters = whole_moon(&moon(world), 5.0 * KM);
        let large = craters.iter().filter(|each| each.diameter >= 20.0 * KM);
        for (count, catalogued) in [(large.count(), 6973.0), (craters.len(), 26_309.0)] {
            let ratio = count as f64 / catalogued;
            assert!((ratio - 1.0).abs() < 1.0 / 3.0, "{world}: {count}");
        }
    }
}

#[test]
fn listed_craters_are_in_the_ground() {
    let moon = moon("preset = 'highland'\ngeology = 2");
    let craters = moon.craters(Site::default().up(), 300.0 * KM, 8.0 * KM);
    let depth_share = |crater: &Crater| {
        let site = Site::beneath(crater.direction);
        let level = |radii: f64| median(ring(&moon, &site, 0.5 * radii * crater.diameter, 200.0));
        (level(1.0) - level(0.25)) / crater.depth()
    };
    let mut shares: Vec<f64> = craters.iter().take(60).map(depth_share).collect();
    shares.sort_by(f64::total_cmp);
    assert!(quantile(&shares, 0.1) > 0.4, "{shares:?}");
    assert!((quantile(&shares, 0.5) - 0.9).abs() < 0.2, "{shares:?}");
}

/// Copernicus is 3.8 km deep. Its rim is 1 km high, and its floor is 55 km wide.
#[test]
fn a_placed_crater_of_93_km_has_the_shape_of_copernicus() {
    let moon = moon(&format!(
        "{BARE}geology = 2\ncrater = [{{ radius = 46.5e3 }}]"
    ));
    let heights = |kilometres: f64| ring(&moon, &Site::default(), kilometres * KM, 200.0);
    let level = |kilometres: f64| median(heights(kilometres));
    let floor = level(16.0);
    let rim = level(47.0);
    assert!((700.0..1600.0).contains(&rim), "{rim}");
    assert!((3300.0..4300.0).contains(&(rim - floor)), "{floor}");
    assert!((level(23.0) - floor).abs() < 100.0, "the floor is flat");
    assert!(level(2.0) > floor + 400.0, "there is a central peak");
    assert!(scatter(&heights(37.0)) > 4.0 * scatter(&heights(16.0)));
}

#[test]
fn a_shallow_placed_crater_is_smooth_in_proportion() {
    let moon = moon(&format!(
        "{BARE}geology = 2\ncrater = [{{ radius = 40e3, depth = 100.0 }}]"
    ));
    let heights = moon.grid(&Site::default(), [0.0; 2], 200, 600.0).height;
    assert!(heights.iter().all(|height| (-90.0..70.0).contains(height)));
}

#[test]
fn old_craters_are_added_beneath_a_coarse_elevation_model() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("level.npy");
    export(64, 8.0 * KM)
        .write(&moon(BARE), &file, &|_| {})
        .unwrap();
    let relief = |age: f64| {
        let model = format!("dem = [{{ file = '{}', spacing = 8e3 }}]", file.display());
        let moon = moon(&format!(
            "preset = 'highland'\ngeology = 2\nage.highland = {age:?}\n{model}"
        ));
        scatter(&moon.grid(&Site::default(), [0.0; 2], 200, 500.0).height)
    };
    assert!(
        relief(4.1) > 1.5 * relief(3.5),
        "{} {}",
        relief(4.1),
        relief(3.5)
    );
}

#[test]
fn a_young_crater_erases_the_old_ground_beneath_it() {
    let floor_relief = |craters: &str| {
        let scatters = (1..=5).map(|seed| {
            let keys = format!("preset = 'highland'\ngeology = 2\nseed = {seed}\n{craters}");
            scatter(&ring(
                &moon(&keys),
                &Site::new(20.0, 120.0).unwrap(),
                16.0 * KM,
                500.0,
            ))
        });
        median(scatters.collect())
    };
    let before = floor_relief("");
    let after = floor_relief("crater = [{ site = [20.0, 120.0], radius = 46.5e3 }]");
    assert!(after < 0.5 * before, "{after} against {before}");
}

#[test]
fn every_seed_has_its_share_of_level_maria_and_one_to_land_on() {
    for seed in 811..815 {
        let moon = moon(&format!("geology = 2\nseed = {seed}"));
        let home = moon.grid(&Site::default(), [0.0; 2], 21, 200.0);
        assert!(home.mare.iter().all(|&share| share > 0.7), "seed {seed}");
        assert!(scatter(&home.height) < 80.0, "seed {seed}");

        let mut map = export(90, 1.0);
        map.global = true;
        map.layer = Layer::Albedo;
        let albedo = map.values(&moon).unwrap();
        let area = |index: usize| (2.0 * (index / 180) as f64 + 1.0).to_radians().sin();
        let dark = (0..albedo.len()).filter(|&index| albedo[index] < 0.15);
        let cover = dark.map(area).sum::<f64>() / (0..albedo.len()).map(area).sum::<f64>();
        assert!((0.11..0.25).contains(&cover), "seed {seed}: {cover}");
    }
}

#[test]
fn wrinkle_ridges_cross_the_lava_that_fills_a_basin() {
    let imbrium: Site = "Mare Imbrium".parse().unwrap();
    let [with, without] = ["1.0", "0.0"].map(|ridges| {
        let moon = moon(&format!("preset = 'luna'\ncracks.ridges = {ridges}"));
        moon.grid(&imbrium, [0.0; 2], 200, 2.0 * KM).height
    });
    let raised = with.iter().zip(&without).filter(|(a, b)| *a - *b > 40.0);
    assert!(raised.count() > 200);
}

#[test]
fn a_coarse_landscape_is_a_blurred_fine_one_and_not_an_aliased_one() {
    let moon = moon("preset = 'highland'\ngeology = 2");
    let site = Site::new(20.0, 120.0).unwrap();
    for spacing in [60.0, 500.0] {
        let fine = moon.grid(&site, [0.0; 2], 513, spacing).height;
        let coarse = moon.grid(&site, [0.0; 2], 65, 8.0 * spacing).height;
        let picked: Vec<f64> = (0..65 * 65)
            .map(|i| fine[i / 65 * 8 * 513 + i % 65 * 8])
            .collect();
        let wiggle = |heights: &[f64]| {
            let fours = heights.chunks(65).flat_map(|row| row.windows(4));
            rms(fours.map(|w| w[0] - 3.0 * w[1] + 3.0 * w[2] - w[3]))
        };
        assert!(wiggle(&coarse) < 0.8 * wiggle(&picked), "{spacing} m");
        let error = rms(coarse.iter().zip(&picked).map(|(a, b)| a - b));
        assert!(error < 0.05 * 8.0 * spacing, "{spacing} m: {error}");
    }
}

#[test]
fn every_setting_of_the_large_forms_changes_the_ground() {
    let sample = |keys: &str| {
        let moon = moon(&format!("geology = 2\n{keys}"));
        let grids = [150.0, 600.0, 12.0 * KM].map(|spacing| {
            let grid = moon.grid(&Site::default(), [0.0; 2], 160, spacing);
            (grid.height, grid.tone)
        });
        grids.to_vec()
    };
    let usual = sample("");
    for keys in [
        "age.highland = 3.9",
        "age.mare = 3.0",
        "crater_density = 0.5",
        "craters.max_diameter = 30e3",
        "craters.min_diameter = 10e3",
        "craters.rays = 0.0",
        "craters.wear = 2.0",
        "cracks.ridges = 0.0",
        "cracks.rilles = 8.0",
        "distortion = 0.5",
        "relief.amplitude = 0.5",
        "relief.basins = 3",
        "relief.mare_cover = 0.3",
        "relief.noise = 'billow'",
        "roughness = 2.0",
    ] {
        assert!(sample(keys) != usual, "{keys}");
    }
}
