//! Several elevation files at once: tiles of one lattice join, and other models leave each other alone.

use crate::{export, seeded};
use lowgate_terrain::export::Layer;
use lowgate_terrain::glam::DVec3;
use lowgate_terrain::{ElevationFile, ElevationModel, Moon, RADIUS, Site, World};
use proptest::prelude::*;
use std::ops::Range;
use std::path::{Path, PathBuf};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray32Float;
use tiff::tags::Tag;

/// The latitude and longitude about which projected rasters lie.
const ORIGIN: [f64; 2] = [-40.0, 70.0];

fn origin() -> Site {
    Site::new(ORIGIN[0], ORIGIN[1]).unwrap()
}

/// Heights on a map, to be cut up and written as files.
#[derive(Clone)]
struct Raster {
    /// Whether `corner` and `step` are degrees, rather than metres on the map of [`ORIGIN`].
    geographic: bool,
    /// The outer corner in the north-west.
    corner: [f64; 2],
    step: f64,
    width: usize,
    heights: Vec<f32>,
}

impl Raster {
    /// Rough, sloping ground about `level`.
    fn projected(corner: [f64; 2], step: f64, [width, rows]: [usize; 2], level: f32) -> Self {
        let height = |index: usize| {
            let column = index % width;
            let row = index / width;
            level + 0.75 * column as f32 - 0.5 * row as f32 + ((7 * column + row * row) % 5) as f32
        };
        Self {
            geographic: false,
            corner,
            step,
            width,
            heights: (0..width * rows).map(height).collect(),
        }
    }

    fn geographic(corner: [f64; 2], step: f64, size: [usize; 2]) -> Self {
        Self {
            geographic: true,
            ..Self::projected(corner, step, size, -900.0)
        }
    }

    fn rows(&self) -> usize {
        self.heights.len() / self.width
    }

    fn cut(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        let west = self.corner[0] + columns.start as f64 * self.step;
        let north = self.corner[1] - rows.start as f64 * self.step;
        let heights = rows
            .flat_map(|row| &self.heights[row * self.width..][columns.clone()])
            .copied()
            .collect();
        Self {
            corner: [west, north],
            width: columns.len(),
            heights,
            ..*self
        }
    }

    fn with_hole(mut self, columns: Range<usize>, rows: Range<usize>) -> Self {
        for row in rows {
            self.heights[row * self.width..][columns.clone()].fill(f32::NAN);
        }
        self
    }

    /// The same place, with its longitude counted another way.
    fn renumbered(mut self, degrees: f64) -> Self {
        self.corner[0] += degrees;
        self
    }

    /// The direction and the height of every sample that is not missing.
    fn samples(&self) -> Vec<(DVec3, f64)> {
        let sample = |(index, &height): (usize, &f32)| {
            let east = self.corner[0] + ((index % self.width) as f64 + 0.5) * self.step;
            let north = self.corner[1] - ((index / self.width) as f64 + 0.5) * self.step;
            let direction = if self.geographic {
                Site::new(north, east).unwrap().up()
            } else {
                origin().direction(east, north)
            };
            (direction, f64::from(height))
        };
        self.heights
            .iter()
            .enumerate()
            .filter(|(_, height)| !height.is_nan())
            .map(sample)
            .collect()
    }

    /// Whether a direction falls in a cell that is not missing. The raster must be projected.
    fn has_data_at(&self, direction: DVec3) -> bool {
        let [east, north] = origin().offset(direction);
        let column = (east - self.corner[0]) / self.step;
        let row = (self.corner[1] - north) / self.step;
        let inside =
            (0.0..self.width as f64).contains(&column) && (0.0..self.rows() as f64).contains(&row);
        !self.geographic
            && inside
            && !self.heights[row as usize * self.width + column as usize].is_nan()
    }

    fn write_tiff(&self, path: &Path) {
        const USER_DEFINED: u16 = 32767;
        const DOUBLES: u16 = 34736;
        let mut keys = vec![
            [1024, 0, 1, if self.geographic { 2 } else { 1 }],
            [1025, 0, 1, 1],
            [2048, 0, 1, USER_DEFINED],
            [2057, DOUBLES, 1, 0],
        ];
        if !self.geographic {
            keys.push([3072, 0, 1, USER_DEFINED]);
            keys.extend([
                [3075, 0, 1, 21],
                [3076, 0, 1, 9001],
                [3088, DOUBLES, 1, 1],
                [3089, DOUBLES, 1, 2],
            ]);
        }
        keys.insert(0, [1, 1, 0, keys.len() as u16]);

        let mut file = TiffEncoder::new(std::fs::File::create(path).unwrap()).unwrap();
        let mut image = file
            .new_image::<Gray32Float>(self.width as u32, self.rows() as u32)
            .unwrap();
        let tags = image.encoder();
        tags.write_tag(Tag::ModelPixelScaleTag, &[self.step, self.step, 0.0][..])
            .unwrap();
        tags.write_tag(
            Tag::ModelTiepointTag,
            &[0.0, 0.0, 0.0, self.corner[0], self.corner[1], 0.0][..],
        )
        .unwrap();
        tags.write_tag(Tag::GeoKeyDirectoryTag, keys.as_flattened())
            .unwrap();
        tags.write_tag(Tag::GeoDoubleParamsTag, &[RADIUS, ORIGIN[1], ORIGIN[0]][..])
            .unwrap();
        image.write_data(&self.heights).unwrap();
    }
}

/// A Moon with elevation files, and the folder that keeps them.
struct Ground {
    moon: Moon,
    _folder: tempfile::TempDir,
}

fn open(files: &[PathBuf], detail: bool) -> lowgate_terrain::Result<Moon> {
    let mut world = World::preset("highland").unwrap();
    world.dem = files.iter().map(ElevationFile::new).collect();
    world.detail = detail;
    Moon::new(world)
}

fn write_all(folder: &Path, rasters: &[Raster]) -> Vec<PathBuf> {
    let write = |(index, raster): (usize, &Raster)| {
        let path = folder.join(format!("{index}.tif"));
        raster.write_tiff(&path);
        path
    };
    rasters.iter().enumerate().map(write).collect()
}

fn ground(rasters: &[Raster], detail: bool) -> Ground {
    let folder = tempfile::tempdir().unwrap();
    let moon = open(&write_all(folder.path(), rasters), detail).unwrap();
    Ground {
        moon,
        _folder: folder,
    }
}

fn largest_difference(ours: &[f64], theirs: &[f64]) -> f64 {
    assert!(ours.iter().chain(theirs).all(|height| height.is_finite()));
    ours.iter()
        .zip(theirs)
        .map(|(ours, theirs)| (ours - theirs).abs())
        .fold(0.0, f64::max)
}

/// Compares the default sites, and grids from between the samples out to the ramp around the model.
#[track_caller]
fn assert_same_ground(joined: &Moon, whole: &Moon, spacing: f64) {
    assert_eq!(
        joined.measured_site().is_some(),
        whole.measured_site().is_some()
    );
    let site = whole.measured_site().unwrap_or_default();
    assert!(
        joined
            .measured_site()
            .unwrap_or_default()
            .up()
            .distance(site.up())
            * RADIUS
            < 1e-3,
        "the default site"
    );
    for spacing in [0.4, 1.3, 4.5, 40.0].map(|factor| f64::min(factor * spacing, 60_000.0)) {
        let [ours, theirs] =
            [joined, whole].map(|moon| moon.grid(&site, [0.0; 2], 32, spacing).height);
        let difference = largest_difference(&ours, &theirs);
        assert!(
            difference < 1e-4,
            "{difference} m at a spacing of {spacing} m"
        );
    }
}

#[track_caller]
fn assert_tiles_give(whole: &Raster, tiles: &[Raster]) {
    let spacing = if whole.geographic {
        whole.step.to_radians() * RADIUS
    } else {
        whole.step
    };
    let reversed: Vec<Raster> = tiles.iter().rev().cloned().collect();
    for (tiles, detail) in [(tiles, false), (&reversed, true)] {
        assert_same_ground(
            &ground(tiles, detail).moon,
            &ground(std::slice::from_ref(whole), detail).moon,
            spacing,
        );
    }
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures/tiles")
        .join(name)
}

#[test]
fn two_halves_have_the_steepest_slope_of_the_whole() {
    let halves = open(&[fixture("left.tif"), fixture("right.tif")], false).unwrap();
    let mut slopes = export(100, 5.0);
    slopes.layer = Layer::Slope;
    slopes.site = Site::new(-88.7688, 58.7625).unwrap();
    let steepest = slopes
        .values(&halves)
        .unwrap()
        .into_iter()
        .fold(0.0, f32::max);
    assert!((steepest - 35.03).abs() < 0.005, "{steepest}");
    assert_same_ground(
        &halves,
        &open(&[fixture("whole.tif")], false).unwrap(),
        20.0,
    );
}

#[test]
fn a_tile_with_no_data_is_a_hole_in_its_set() {
    let whole = Raster::projected([-300.0, 700.0], 30.0, [40, 30], 400.0).with_hole(20..40, 15..30);
    let empty = whole.cut(20..40, 15..30);
    assert_tiles_give(
        &whole,
        &[
            whole.cut(0..40, 0..15),
            whole.cut(0..20, 15..30),
            empty.clone(),
        ],
    );
    let folder = tempfile::tempdir().unwrap();
    assert!(
        open(&write_all(folder.path(), &[empty]), false)
            .err()
            .unwrap()
            .to_string()
            .contains("every sample")
    );
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_cut_into_tiles_gives_the_ground_of_the_whole(
        column in 4..36_usize,
        rows in [4..26_usize, 4..26_usize],
        overlap in 0..3_usize,
        hole in [0..37_usize, 0..27_usize],
        order in Just(vec![0, 1, 2, 3]).prop_shuffle(),
        geographic: bool,
        detail: bool,
    ) {
        let whole = match geographic {
            true => Raster::geographic([179.98, 12.0], 0.001, [40, 30]),
            false => Raster::projected([-300.0, 700.0], 30.0, [40, 30], 400.0),
        };
        let whole = whole.with_hole(hole[0]..hole[0] + 3, hole[1]..hole[1] + 3);
        let tiles = [
            whole.cut(0..column + overlap, 0..rows[0] + overlap),
            whole.cut(0..column, rows[0]..30),
            whole.cut(column..40, 0..rows[1]),
            whole.cut(column..40, rows[1] - overlap..30),
        ];
        let shuffled: Vec<Raster> = order.into_iter().map(|index: usize| tiles[index].clone()).collect();
        assert_same_ground(&ground(&shuffled, detail).moon, &ground(&[whole], detail).moon, 30.0);
    }
}

#[test]
fn what_no_tile_covers_is_a_hole_in_the_whole() {
    let whole = Raster::projected([0.0, 0.0], 10.0, [40, 30], 0.0);
    let l_shape = [
        whole.cut(21..40, 0..13),
        whole.cut(0..21, 13..30),
        whole.cut(21..40, 13..30),
    ];
    assert_tiles_give(&whole.clone().with_hole(0..21, 0..13), &l_shape);
    let parted = [whole.cut(0..17, 0..30), whole.cut(22..40, 0..30)];
    assert_tiles_give(&whole.clone().with_hole(17..22, 0..30), &parted);
}

#[test]
fn tiles_too_large_together_for_memory_join_too() {
    // Over 12 million samples, so the finest level is read from the files by window.
    let whole = Raster::projected([0.0, 0.0], 10.0, [3601, 3600], 0.0).with_hole(0..1795, 0..3590);
    let whole = whole.with_hole(1811..3601, 0..3590);
    let tiles = [
        whole.cut(1795..1802, 0..3590),
        whole.cut(1802..1811, 0..3590),
        whole.cut(0..3601, 3590..3600),
    ];
    assert_same_ground(
        &ground(&tiles, false).moon,
        &ground(&[whole], false).moon,
        10.0,
    );
}

#[test]
fn a_hole_in_one_tile_shows_the_tile_that_overlaps_it() {
    let whole = Raster::projected([0.0, 0.0], 10.0, [40, 30], 0.0);
    assert_tiles_give(
        &whole,
        &[
            whole.cut(0..25, 0..30),
            whole.cut(15..40, 0..30).with_hole(0..8, 0..30),
        ],
    );
}

#[test]
fn tiles_join_across_either_meridian_however_they_count_longitude() {
    // The second step does not go into 360° a whole number of times.
    for step in [0.25, 0.07] {
        for (meridian, west_turn, east_turn) in [(0.0, 360.0, 0.0), (180.0, 0.0, -360.0)] {
            let whole = Raster::geographic([meridian - 13.0 * step, 20.0], step, [30, 20]);
            let west = whole.cut(0..13, 0..20).renumbered(west_turn);
            let east = whole.cut(13..30, 0..20).renumbered(east_turn);
            assert_tiles_give(&whole, &[west, east]);
        }
    }
}

#[test]
fn tiles_that_cover_the_moon_are_a_global_model() {
    for west in [0.0, -180.0] {
        let whole = Raster::geographic([west, 90.0], 4.0, [90, 45]);
        let tiles = [
            whole.cut(45..90, 0..20),
            whole.cut(0..45, 0..20),
            whole.cut(0..31, 20..45),
        ];
        let joined = ground(&[&tiles[..], &[whole.cut(30..90, 19..45)]].concat(), true);
        let single = ground(&[whole], true);
        assert!(joined.moon.measured_site().is_none());
        for rows in [5, 50] {
            let mut map = export(rows, 1.0);
            map.global = true;
            let heights = |moon| {
                map.values(moon)
                    .unwrap()
                    .into_iter()
                    .map(f64::from)
                    .collect::<Vec<_>>()
            };
            assert!(largest_difference(&heights(&joined.moon), &heights(&single.moon)) < 1e-3);
        }
    }
}

#[test]
fn a_ring_of_tiles_closes_even_if_one_runs_past_the_seam() {
    let ring = Raster::geographic([0.0, 20.0], 4.0, [90, 10]);
    let mut past_the_seam = ring.cut(50..90, 0..10);
    past_the_seam.width += 5;
    past_the_seam.heights = ring
        .heights
        .chunks(90)
        .flat_map(|row| [&row[50..], &row[..5]].concat())
        .collect();
    let joined = ground(
        &[ring.cut(0..50, 0..10).with_hole(0..5, 0..10), past_the_seam],
        false,
    );
    let single = ground(&[ring], false);
    let [ours, theirs] = [joined, single].map(|ground| {
        let seam = Site::new(0.0, 0.0).unwrap();
        ground.moon.grid(&seam, [0.0; 2], 32, 50_000.0).height
    });
    assert!(largest_difference(&ours, &theirs) < 1e-4);
}

#[test]
fn exported_tiles_in_different_formats_load_back_as_one() {
    let folder = tempfile::tempdir().unwrap();
    let source = open(&[], true).unwrap();
    let write = |name: &str, size: usize, offset: [f64; 2]| {
        let mut tile = export(size, 5.0);
        tile.offset = offset;
        tile.write(&source, folder.path().join(name), &|_| ())
            .unwrap();
        folder.path().join(name)
    };
    let tiles = [
        write("a.npy", 17, [40.0, 40.0]),
        write("b.tif", 17, [-40.0, 40.0]),
        write("c.tif", 17, [40.0, -40.0]),
        write("d.npy", 17, [-40.0, -40.0]),
    ];
    let whole = write("whole.tif", 33, [0.0; 2]);
    assert_same_ground(
        &open(&tiles, true).unwrap(),
        &open(&[whole], true).unwrap(),
        5.0,
    );
}

#[test]
fn sixty_four_tiles_join_and_one_more_is_refused() {
    let whole = Raster::projected([0.0, 0.0], 10.0, [32, 32], 0.0);
    let span = |index: usize| 4 * index..4 * index + 4;
    let tiles: Vec<Raster> = (0..64)
        .map(|index| whole.cut(span(index % 8), span(index / 8)))
        .collect();
    assert_tiles_give(&whole, &tiles);
    let message = open(&vec![fixture("left.tif"); 65], false)
        .err()
        .unwrap()
        .to_string();
    assert!(message.contains("at most 64"), "{message}");
}

/// In either order, every sample that only one of the two models has keeps its height.
#[track_caller]
fn assert_each_keeps_its_own(first: &Raster, second: &Raster) {
    for pair in [[first, second], [second, first]] {
        let both = ground(&pair.map(Raster::clone), false);
        for (own, other) in [(first, second), (second, first)] {
            let alone: Vec<_> = own
                .samples()
                .into_iter()
                .filter(|sample| !other.has_data_at(sample.0))
                .collect();
            assert!(alone.len() > 20);
            for (direction, height) in alone {
                let error = both.moon.height(direction, 1.0) - height;
                assert!(
                    error.abs() < 1e-3,
                    "{error} m at {:?}",
                    origin().offset(direction)
                );
            }
        }
    }
}

#[test]
fn neighbours_on_other_lattices_keep_their_measured_heights() {
    let west = Raster::projected([0.0, 0.0], 10.0, [12, 10], 0.0);
    for (corner, step) in [
        ([123.0, 4.0], 10.0),
        ([120.0, 0.0], 10.2),
        ([87.0, -33.0], 9.0),
        ([120.0, -20.0], 2.0),
    ] {
        assert_each_keeps_its_own(&west, &Raster::projected(corner, step, [12, 10], 300.0));
    }
    let degrees = (10.0 / RADIUS).to_degrees();
    let in_degrees = Raster::geographic([ORIGIN[1], ORIGIN[0] + 10.1 * degrees], degrees, [12, 10]);
    assert_each_keeps_its_own(&west, &in_degrees);
}

#[test]
fn holes_and_empty_borders_show_the_other_model() {
    let plain = Raster::projected([0.0, 0.0], 10.0, [14, 12], 0.0).with_hole(11..14, 0..12);
    let holed = Raster::projected([43.0, -4.0], 10.0, [14, 12], 50.0)
        .with_hole(0..3, 0..12)
        .with_hole(5..6, 5..6);
    assert_each_keeps_its_own(&plain, &holed);

    let coarse = Raster::projected([-100.0, 100.0], 20.0, [30, 30], 0.0);
    let fine = Raster::projected([0.0, 0.0], 4.0, [90, 90], 40.0).with_hole(10..90, 0..90);
    let both = ground(&[coarse.clone(), fine], false);
    let (direction, height) = coarse.samples()[14 * 30 + 20];
    assert!((both.moon.height(direction, 1.0) - height).abs() < 1e-3);
}

#[test]
fn the_ground_between_models_that_disagree_has_no_step() {
    let lower = Raster::projected([0.0, 0.0], 10.0, [14, 12], 0.0).with_hole(5..9, 0..5);
    let upper = Raster::projected([63.0, -24.0], 10.0, [14, 12], 20.0).with_hole(3..12, 4..8);
    let both = ground(&[lower, upper], false);
    // Halving the spacing halves the rise between samples on a slope, but not at a step.
    let [wide, narrow] = [0.5, 0.25].map(|spacing| {
        let size = (170.0 / spacing) as usize;
        let heights = both
            .moon
            .grid(&origin(), [100.0, -70.0], size, spacing)
            .height;
        let along = heights
            .chunks(size)
            .map(|row| largest_difference(row, &row[1..]))
            .fold(0.0, f64::max);
        along.max(largest_difference(&heights, &heights[size..]))
    });
    assert!(narrow < 0.65 * wide, "{narrow} m against {wide} m");
}

#[test]
fn tiles_far_apart_stay_separate_and_keep_their_heights() {
    // As one raster, these would be 10¹² samples.
    let near = Raster::projected([0.0, 0.0], 1.0, [8, 8], 0.0);
    let far = Raster::projected([1e6, -1e6], 1.0, [8, 8], 500.0);
    let both = ground(&[near.clone(), far.clone()], false);
    assert!(far.has_data_at(both.moon.measured_site().unwrap().up()));
    for (direction, height) in [near.samples(), far.samples()].concat() {
        assert!((both.moon.height(direction, 1.0) - height).abs() < 1e-3);
    }
    assert_each_keeps_its_own(&near, &Raster::projected([18.0, 0.0], 1.0, [8, 8], 500.0));
}

#[test]
fn the_ground_beside_two_models_is_the_same_in_every_patch() {
    let level = open(&[], false).unwrap().height(origin().up(), 20.0) as f32;
    let lower = Raster::projected([0.0, 0.0], 10.0, [8, 8], level);
    let upper = Raster::projected([3003.0, 0.0], 10.0, [8, 8], level + 2000.0);
    let both = ground(&[lower, upper], false);
    let wide = both.moon.grid(&origin(), [2000.0, 0.0], 201, 20.0).height;
    let narrow = both.moon.grid(&origin(), [2000.0, 0.0], 1, 20.0).height;
    assert_eq!(narrow[0], wide[wide.len() / 2]);
}

/// FNV-1a over the bits of grids from between the samples out to the ramp.
fn fingerprint(moon: &Moon) -> u64 {
    let grids =
        [3.0, 25.0, 400.0, 30_000.0].map(|spacing| moon.grid(&origin(), [0.0; 2], 40, spacing));
    let heights = grids.iter().flat_map(|grid| &grid.height);
    heights.fold(0xcbf2_9ce4_8422_2325, |hash, height| {
        (hash ^ height.to_bits()).wrapping_mul(0x0100_0000_01b3)
    })
}

#[test]
fn one_model_and_a_fine_one_inside_a_coarse_one_give_the_released_ground() {
    let holed = Raster::projected([-200.0, 150.0], 10.0, [41, 30], 100.0).with_hole(0..9, 4..20);
    let fine = Raster::projected([-40.0, 40.0], 2.0, [40, 40], 130.0);
    let coarse = Raster::projected([-600.0, 600.0], 40.0, [30, 30], 100.0);
    let global = Raster::geographic([0.0, 90.0], 4.0, [90, 45]);
    let worlds = [
        vec![holed],
        vec![fine.clone(), coarse.clone()],
        vec![global, fine, coarse],
    ];
    let fingerprints = worlds.map(|rasters| fingerprint(&ground(&rasters, true).moon));
    assert_eq!(
        fingerprints,
        [991359566637590071, 2723379631041612734, 5431492580205631330]
    );
}

/// Cuts a published file with GDAL, and compares the halves with the crop that holds both.
fn assert_gdal_halves_join(name: &str, [left, top, width, rows]: [usize; 4]) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../shared/data")
        .join(name);
    let folder = tempfile::tempdir().unwrap();
    let crop = |name: &str, left: usize, width: usize| {
        let path = folder.path().join(name);
        let mut command = std::process::Command::new("gdal_translate");
        command
            .args(["-q", "-srcwin"])
            .args([left, top, width, rows].map(|number| number.to_string()));
        assert!(command.arg(&source).arg(&path).status().unwrap().success());
        path
    };
    let whole = [crop("whole.tif", left, width)];
    let halves = [
        crop("east.tif", left + width / 2, width - width / 2),
        crop("west.tif", left, width / 2),
    ];
    let spacing = ElevationModel::open(&ElevationFile::new(&whole[0]))
        .unwrap()
        .info()
        .spacing;
    for detail in [false, true] {
        assert_same_ground(
            &open(&halves, detail).unwrap(),
            &open(&whole, detail).unwrap(),
            spacing,
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shared_models_cut_by_gdal_translate_join_again() {
    assert_gdal_halves_join("shoemaker_lola_5m.tif", [0, 0, 256, 256]);
    assert_gdal_halves_join("ldem_4.lbl", [650, 300, 141, 80]);
    assert_gdal_halves_join("ldem_4.lbl", [0, 0, 1440, 720]);
}
