//! Real lunar data, which lies in `../shared/data` beside the checkout.

use crate::elevation::assert_detail_averages_back;
use crate::elevation_support::*;
use lowgate_terrain::Site;
use std::path::{Path, PathBuf};

fn shared(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../shared/data")
        .join(name);
    assert!(path.exists(), "../shared/data/{name} is absent");
    path
}

/// `known` holds rows, columns and their heights.
fn assert_published(name: &str, centre: [f64; 2], range: [f64; 2], known: &[(usize, usize, f64)]) {
    let path = shared(name);
    let model = open(&path, "");
    let info = model.info();
    assert!((info.center_lat - centre[0]).abs() < 1e-4, "{info:?}");
    assert!(
        (info.center_lon.abs() - centre[1].abs()).abs() < 1e-4,
        "{info:?}"
    );
    assert!(
        (info.min - range[0]).abs() < 1e-3 && (info.max - range[1]).abs() < 1e-3,
        "{info:?}"
    );
    let moon = moon_with(&[&path], false);
    for &(row, column, height) in known {
        let got = moon.height(model.direction(column as f64, row as f64), 1.0);
        assert!((got - height).abs() < 2e-3, "{name} [{row}, {column}]");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn published_maps_give_their_known_values() {
    let known = [(0, 0, 593.416), (10, 20, 580.866), (128, 128, 548.061)];
    assert_published(
        "shoemaker_lola_5m.tif",
        [-87.18351, 62.83501],
        [467.686, 593.416],
        &known,
    );
    let known = [(10, 20, -1361.067), (118, 128, -1358.202)];
    assert_published(
        "aristarchus_imp_4m76_3band.tif",
        [25.04767, -46.76548],
        [-1393.268, -1297.310],
        &known,
    );
    let known = [(338, 805, 10380.0), (357, 93, -1872.5)];
    assert_published("ldem_4.lbl", [0.0, 180.0], [-8745.5, 10380.0], &known);
}

#[test]
#[ignore = "needs ../shared"]
fn published_pictures_give_their_known_values() {
    for (name, white, known) in [
        (
            "apollo16_nac_native_u16.png",
            65535.0,
            [(10, 20, 40704.0), (512, 512, 26646.0)],
        ),
        (
            "apollo15_nac_2m_u8.png",
            255.0,
            [(0, 0, 240.0), (128, 128, 236.0)],
        ),
    ] {
        let model = open(shared(name), "spacing = 2; range = [0, 100]");
        for (row, column, code) in known {
            let height = model.window([column, row], [1; 2]).unwrap()[0];
            assert!((height - 100.0 * code / white).abs() < 1e-3, "{name}");
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_real_maria_are_dark_and_the_real_highlands_are_not() {
    let moon = moon_with(&[&shared("ldem_4.lbl")], true);
    let mare = |(latitude, longitude)| {
        moon.grid(
            &Site::new(latitude, longitude).unwrap(),
            [0.0; 2],
            1,
            8000.0,
        )
        .mare[0]
    };
    for place in [
        (33.0, -16.0),
        (28.0, 17.5),
        (8.5, 31.0),
        (17.0, 59.0),
        (18.0, -57.0),
        (-24.0, -39.0),
    ] {
        assert!(mare(place) > 0.7, "{place:?}");
    }
    for place in [
        (-43.0, -11.0),
        (-9.0, 15.5),
        (5.0, -159.0),
        (-53.0, -169.0),
        (75.0, 100.0),
    ] {
        assert!(mare(place) < 0.3, "{place:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn added_detail_averages_back_to_a_real_model() {
    assert_detail_averages_back(&shared("shoemaker_lola_5m.tif"), 32);
}
