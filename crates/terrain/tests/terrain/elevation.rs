//! Elevation models as ground.

use crate::elevation_support::*;
use crate::{export, moon, rms};
use lowgate_terrain::{Moon, Site};
use std::path::Path;

#[test]
fn measured_heights_are_kept_and_holes_and_edges_leave_no_cliff() {
    let folder = Folder::new();
    let site = Site::new(30.0, 20.0).unwrap();
    let holed = cells().map(|(column, row)| {
        let is_missing = (22..32).contains(&column) && (8..18).contains(&row);
        if is_missing {
            f32::from_bits(0xFF7F_FFFB)
        } else {
            pattern(column, row)
        }
    });
    let path = folder.write(
        "holed.img",
        pds3_attached(&pds3_label("2", PDS3_FLOATS), holed),
    );
    let bare = moon_with(&[&path], false);
    let detailed = moon_with(&[&path], true);

    assert!(bare.measured_site().unwrap().up().distance(site.up()) < 1e-9);
    for (column, row) in [(0, 0), (39, 0), (7, 19), (15, 3)] {
        let place = site.direction(10.0 * (column as f64 - 19.5), 10.0 * (11.5 - row as f64));
        assert!((bare.height(place, 0.5) - f64::from(pattern(column, row))).abs() < 0.01);
        assert!(
            (1e-5..1.0).contains(&(detailed.height(place, 0.1) - bare.height(place, 0.1)).abs())
        );
    }
    assert!(bare.rocks(site.up(), 50.0, 0.1..99.0).is_empty());
    assert!(!detailed.rocks(site.up(), 50.0, 0.1..99.0).is_empty());

    let inside = bare.grid(&site, [0.0; 2], 460, 0.5).height;
    let bends = inside
        .chunks(460)
        .flat_map(|row| row.windows(3))
        .map(|run| (run[0] - 2.0 * run[1] + run[2]).abs());
    assert!(bends.fold(0.0, f64::max) < 0.05, "facets");
    for spacing in [4.0, 250.0] {
        let around = bare.grid(&site, [0.0; 2], 400, spacing).height;
        let mut steps = around
            .chunks(400)
            .flat_map(|row| row.windows(2))
            .map(|pair| (pair[1] - pair[0]).abs());
        assert!(steps.all(|step| step < 0.9 * spacing));
    }
}

#[test]
fn of_stacked_models_the_finest_wins_and_the_other_is_kept_beside_it() {
    let folder = Folder::new();
    let sources = [
        moon("preset = 'mare'\nseed = 5"),
        moon("preset = 'mare'\nseed = 6"),
    ];
    let paths = ["coarse.tif", "fine.tif"].map(|name| folder.path(name));
    export(101, 40.0)
        .write(&sources[0], &paths[0], &|_| ())
        .unwrap();
    export(101, 2.0)
        .write(&sources[1], &paths[1], &|_| ())
        .unwrap();
    let height = |moon: &Moon, east: f64, spacing: f64| {
        moon.grid(&Site::default(), [east, 0.0], 1, spacing).height[0]
    };
    for order in [[0, 1], [1, 0]] {
        let stacked = moon_with(&order.map(|index| paths[index].as_path()), false);
        for (source, east, spacing) in [(1, 40.0, 2.0), (0, 1600.0, 40.0)] {
            let got = height(&stacked, east, 1.0);
            let expected = height(&sources[source], east, spacing);
            assert!((got - expected).abs() < 0.01, "{got} against {expected}");
        }
    }
}

/// `path` is a model with samples 5 m apart, of which a lattice of `across` × `across` is measured.
pub fn assert_detail_averages_back(path: &Path, across: usize) {
    let model = open(path, "");
    let moon = moon_with(&[path], true);
    let lattice =
        (0..across * across).map(|index| [3 + index % across * 8, 3 + index / across * 8]);
    let errors = lattice.map(|[column, row]| {
        let site = Site::beneath(model.direction(column as f64, row as f64));
        let cell = moon.grid(&site, [0.0; 2], 10, 0.5).height;
        cell.iter().sum::<f64>() / 100.0
            - f64::from(model.window([column, row], [1; 2]).unwrap()[0])
    });
    let error = rms(errors);
    assert!((0.005..0.25).contains(&error), "{error:.3} m RMS");
}

#[test]
fn added_detail_averages_back_to_the_model() {
    let folder = Folder::new();
    export(128, 5.0)
        .write(
            &moon("preset = 'highland'\nseed = 9"),
            folder.path("own.tif"),
            &|_| (),
        )
        .unwrap();
    assert_detail_averages_back(&folder.path("own.tif"), 16);
}

#[test]
fn a_global_model_is_dark_where_it_is_both_low_and_smooth() {
    let plain = Site::new(30.0, -20.0).unwrap();
    let rough_basin = Site::new(-40.0, 170.0).unwrap();
    let degrees = (0..180).flat_map(|row| (0..360).map(move |column| (column, row)));
    let values = degrees.map(|(column, row): (i32, i32)| {
        let place = Site::new(89.5 - f64::from(row), f64::from(column) + 0.5)
            .unwrap()
            .up();
        let hills = 1500.0 * (1.3 * f64::from(column)).sin() * (1.1 * f64::from(row)).sin();
        match [plain, rough_basin].map(|basin| basin.up().distance(place) < 0.4) {
            [true, _] => -2500.0,
            [_, true] => hills as f32 - 3000.0,
            _ => hills as f32 + 1000.0,
        }
    });
    let label = "PDS_VERSION_ID = PDS3\nRECORD_BYTES = 2048\n^IMAGE = 2
        OBJECT = IMAGE\nLINES = 180\nLINE_SAMPLES = 360\nSAMPLE_TYPE = PC_REAL\nSAMPLE_BITS = 32\nEND_OBJECT
        OBJECT = IMAGE_MAP_PROJECTION\nMAP_PROJECTION_TYPE = \"SIMPLE CYLINDRICAL\"\nCENTER_LONGITUDE = 180
        MAP_RESOLUTION = 1\nLINE_PROJECTION_OFFSET = 89.5\nSAMPLE_PROJECTION_OFFSET = 179.5\nEND_OBJECT\nEND\n";
    let folder = Folder::new();
    let path = folder.write("globe.img", pds3_attached(label, values));
    let model = open(&path, "");
    assert!(model.info().global);
    assert_place(&model, [0.0, 0.0], [89.5, 0.5]);

    let moon = moon_with(&[&path], true);
    let mare = |site: Site| moon.grid(&site, [0.0; 2], 1, 8000.0).mare[0];
    assert!(mare(plain) > 0.7, "{}", mare(plain));
    assert!(mare(rough_basin) < 0.3, "{}", mare(rough_basin));
    assert!(mare(Site::new(0.0, 90.0).unwrap()) < 0.3);
}
