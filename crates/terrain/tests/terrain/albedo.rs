//! Maps of brightness and colour, draped over the ground.

use crate::elevation_support::{Folder, fixture as elevation_fixture};
use crate::{BARE, export, moon, rms, seeded};
use lowgate_terrain::export::Layer;
use lowgate_terrain::files::encode_png;
use lowgate_terrain::photometry::normal_albedo;
use lowgate_terrain::random::Random;
use lowgate_terrain::tiles::{Resolution, Tile, TileId};
use lowgate_terrain::{Moon, Result, Site, World};
use proptest::prelude::*;
use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/albedo");
    folder.join(name)
}

fn draped(keys: &str, map: &Path) -> Result<Moon> {
    let mut world = World::parse(keys, "test")?;
    world.albedo = Some(map.into());
    Moon::new(world)
}

/// A grey picture of the whole Moon. `shade` is called for each pixel in turn.
fn globe(folder: &Folder, rows: usize, mut shade: impl FnMut() -> u8) -> PathBuf {
    let pixels: Vec<_> = (0..2 * rows * rows).flat_map(|_| [shade(); 3]).collect();
    folder.write("map.png", encode_png(&pixels, 2 * rows).unwrap())
}

/// Its width is no power of two, so its overviews do not fit evenly round the Moon.
fn speckled_globe(folder: &Folder) -> PathBuf {
    let mut random = Random::new(1, "speckles");
    globe(folder, 333, || random.range(50.0, 250.0) as u8)
}

fn albedos(moon: &Moon, [latitude, longitude]: [f64; 2], size: usize, spacing: f64) -> Vec<f64> {
    let site = Site::new(latitude, longitude).unwrap();
    let grid = moon.grid(&site, [0.0; 2], size, spacing);
    (0..size * size)
        .map(|index| grid.albedo(index).into())
        .collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The standard deviation as a share of the mean.
fn contrast(values: &[f64]) -> f64 {
    let mean = mean(values);
    rms(values.iter().map(|value| value / mean - 1.0))
}

#[test]
fn a_picture_of_the_whole_moon_gives_albedos_in_proportion_and_with_the_real_mean() {
    for name in ["halves.jpg", "grey.jpg", "halves.tif"] {
        let moon = draped(BARE, &fixture(name)).unwrap();
        let [west, east] =
            [-90.0, 90.0].map(|longitude| albedos(&moon, [0.0, longitude], 1, 10.0)[0]);
        assert!((east / west - 1.97).abs() < 0.04, "{name}: {west}, {east}");
        assert!((0.5 * (east + west) - 0.182).abs() < 0.002, "{name}");
    }
}

#[test]
fn generated_tone_is_kept_only_below_the_maps_resolution_and_heights_stay() {
    let folder = Folder::new();
    let map = globe(&folder, 512, || 128);
    let plain = moon("");
    let mapped = draped("", &map).unwrap();
    let place = [10.0, 20.0];
    assert!(contrast(&albedos(&plain, place, 64, 20e3)) > 0.1);
    assert!(contrast(&albedos(&mapped, place, 64, 20e3)) < 1e-4);
    assert!(contrast(&albedos(&mapped, place, 64, 20.0)) > 0.005);
    let undetailed = draped("detail = false", &map).unwrap();
    assert!(contrast(&albedos(&undetailed, place, 64, 20.0)) < 1e-4);

    let heights = |moon: &Moon| moon.grid(&Site::default(), [0.0; 2], 16, 50.0).height;
    assert_eq!(heights(&plain), heights(&mapped));

    // Nor are walls brightened, where the map would show them.
    let mut layer = export(64, 8e3);
    layer.layer = Layer::Albedo;
    let steep = "crater = [{ radius = 20e3, depth = 10e3, profile = 'conical' }]";
    let values = layer.values(&draped(steep, &map).unwrap()).unwrap();
    assert!(values.iter().all(|value| (value - values[0]).abs() < 1e-3));
}

#[test]
fn a_coarse_grid_averages_the_map_even_where_its_columns_crowd() {
    let folder = Folder::new();
    let moon = draped(BARE, &speckled_globe(&folder)).unwrap();
    assert!(contrast(&albedos(&moon, [0.0, 0.0], 16, 16.4e3)) > 0.2);
    assert!(contrast(&albedos(&moon, [0.0, 0.0], 16, 100e3)) < 0.07);
    assert!(contrast(&albedos(&moon, [90.0, 0.0], 16, 16.4e3)) < 0.14);
}

#[test]
fn there_is_no_seam_at_180_degrees_or_at_the_poles() {
    let folder = Folder::new();
    let moon = draped(BARE, &speckled_globe(&folder)).unwrap();
    let near_pole = 90.0 - 1e-6;
    let neighbours = [
        [[20.0, 180.0 - 1e-6], [20.0, -180.0 + 1e-6]],
        [[-80.0, 180.0 - 1e-6], [-80.0, -180.0 + 1e-6]],
        [[near_pole, 0.0], [near_pole, 140.0]],
        [[-near_pole, 30.0], [-near_pole, -100.0]],
    ];
    for spacing in [1.0, 20e3, 90e3, 400e3] {
        for pair in neighbours {
            let [one, other] = pair.map(|place| albedos(&moon, place, 1, spacing)[0]);
            assert!((one - other).abs() < 1e-5, "{pair:?} at {spacing} m");
        }
    }
}

#[test]
fn overlapping_grids_have_the_same_bits() {
    let folder = Folder::new();
    let moon = draped("", &speckled_globe(&folder)).unwrap();
    for spacing in [3.0, 900.0, 25e3] {
        let whole = albedos(&moon, [85.0, 180.0], 33, spacing);
        let middle = albedos(&moon, [85.0, 180.0], 9, spacing);
        for (row, values) in middle.chunks(9).enumerate() {
            assert_eq!(values, &whole[(row + 12) * 33 + 12..][..9]);
        }
    }
}

#[test]
fn an_exported_region_keeps_its_albedo_and_blends_into_the_ground_around() {
    let folder = Folder::new();
    let highland = moon(&BARE.replace("'mare'", "'highland'"));
    let mut region = export(100, 10.0);
    region.layer = Layer::Albedo;
    for name in ["region.tif", "region.png"] {
        region.write(&highland, folder.path(name), &|_| ()).unwrap();
        let moon = draped(BARE, &folder.path(name)).unwrap();
        let grid = moon.grid(&Site::default(), [0.0; 2], 301, 5.0);
        let across: Vec<f64> = (0..301)
            .map(|i| grid.albedo(150 * 301 + i).into())
            .collect();
        assert!((across[150] - normal_albedo(0.0)).abs() < 1e-4, "{name}");
        assert!((across[40] - normal_albedo(1.0)).abs() < 1e-6, "{name}");
        assert!(
            across
                .windows(2)
                .all(|pair| (pair[0] - pair[1]).abs() < 0.01)
        );
    }
}

#[test]
fn a_colour_map_tints_the_tiles_and_a_grey_one_does_not() {
    let tint = |name: &str| {
        let moon = draped(BARE, &fixture(name)).unwrap();
        let east = Site::new(0.0, 90.0).unwrap().up();
        let resolution = Resolution {
            texels: 32,
            cells: 8,
        };
        let (tile, _) = Tile::build(&moon, TileId::beneath(east, 0), None, resolution, east);
        tile.mesh.vertices[40].tint
    };
    let [red, blue] = tint("halves.jpg");
    assert!(red > 1.5 && blue < 0.5, "{red}, {blue}");
    assert_eq!(tint("grey.jpg"), [1.0; 2]);
}

#[test]
fn a_world_file_finds_its_map_beside_it_and_is_saved_with_the_whole_path() {
    let folder = Folder::new();
    let map = globe(&folder, 8, || 100);
    let world = World::load(folder.write("w.toml", "albedo = 'map.png'")).unwrap();
    assert_eq!(world.albedo, Some(map));
    let relative = World::parse("albedo = 'map.png'", "test").unwrap();
    assert!(relative.portable().albedo.unwrap().is_absolute());
}

#[test]
fn a_file_that_is_no_map_of_brightness_is_refused_by_name() {
    let folder = Folder::new();
    let jpeg = std::fs::read(fixture("halves.jpg")).unwrap();
    let square = encode_png(&[9; 3 * 64], 8).unwrap();
    let heights = folder.path("heights.tif");
    export(8, 2.0).write(&moon(""), &heights, &|_| ()).unwrap();
    let cases = [
        (folder.write("empty.jpg", ""), "empty"),
        (folder.write("notes.txt", "some words"), "not a GeoTIFF"),
        (
            folder.write("cut.jpg", &jpeg[..jpeg.len() / 2]),
            "truncated",
        ),
        (folder.write("square.png", square), "twice as wide"),
        (globe(&folder, 8, || 0), "black"),
        (fixture("palette.tif"), "palette"),
        (heights, "--layer albedo"),
        (elevation_fixture("cases/zstd.tif"), "elevation model"),
        (folder.path("absent.png"), "absent.png"),
    ];
    for (path, cause) in cases {
        let message = draped(BARE, &path).err().unwrap().to_string();
        let names_file = message.contains(path.to_str().unwrap());
        assert!(names_file && message.contains(cause), "{message}");
        assert!(!message.contains("--dem"), "{message}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_shared_colour_map_has_dark_maria_over_a_real_elevation_model() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let keys = format!(
        "dem = [{{ file = '{}' }}]",
        data.join("ldem_4.img").display()
    );
    let moon = draped(&keys, &data.join("moon/lroc_color_3456.jpg")).unwrap();
    let tranquillitatis = mean(&albedos(&moon, [8.0, 31.0], 16, 4e3));
    let descartes = mean(&albedos(&moon, [-9.0, 15.5], 16, 4e3));
    assert!((0.06..0.12).contains(&tranquillitatis), "{tranquillitatis}");
    assert!((0.15..0.22).contains(&descartes), "{descartes}");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_damaged_picture_is_read_or_refused(
        name in prop::sample::select(&["halves.jpg", "grey.jpg", "halves.tif"]),
        at in any::<prop::sample::Index>(),
        byte in any::<u8>(),
    ) {
        let mut bytes = std::fs::read(fixture(name)).unwrap();
        *at.get_mut(&mut bytes) = byte;
        let folder = Folder::new();
        match draped(BARE, &folder.write(name, bytes)) {
            Ok(moon) => prop_assert!(mean(&albedos(&moon, [0.0; 2], 4, 1e5)).is_finite()),
            Err(error) => prop_assert!(error.to_string().contains(name)),
        }
    }
}
