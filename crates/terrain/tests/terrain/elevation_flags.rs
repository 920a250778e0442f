//! Each key of a `[[dem]]` table is used or refused, whatever the format.

use crate::elevation_support::*;
use lowgate_terrain::{ElevationFile, ElevationModel, RADIUS};
use std::path::PathBuf;

/// A file of each format that holds the pattern, with the keys that it needs.
fn every_format(folder: &Folder) -> Vec<(PathBuf, &'static str)> {
    let maps = [
        "lzw.tif",
        "twelve_bit.tif",
        "cube.lbl",
        "array.xml",
        "envi.dat",
        "grid.asc",
        "picture.png",
    ];
    let mut files: Vec<_> = maps
        .iter()
        .map(|name| (fixture("formats").join(name), ""))
        .collect();
    let raw: Vec<_> = samples()
        .flat_map(|height| code(height).to_le_bytes())
        .collect();
    let floats = exr(
        exr::prelude::Encoding::UNCOMPRESSED,
        &[("Y", samples().collect())],
    );
    files.extend([
        (
            folder.write(
                "pds.img",
                pds3_attached(&pds3_label("2", PDS3_FLOATS), samples()),
            ),
            "",
        ),
        (folder.write("a.npy", pattern_npy()), "spacing = 2"),
        (folder.write("a.exr", floats), "spacing = 2"),
        (folder.write("a.png", interlaced_png()), CODE_KEYS),
        (
            folder.write("a.raw", raw),
            "spacing = 2; range = [-1300, 31467.5]; width = 40",
        ),
    ]);
    files
}

#[test]
fn no_key_is_ignored_for_any_format() {
    let changes: [(&str, fn(&mut ElevationFile)); 9] = [
        ("spacing", |file| file.spacing = Some(3.0)),
        ("range", |file| file.range = Some([0.0, 100.0])),
        ("center", |file| file.center = Some("1,2".parse().unwrap())),
        ("width", |file| file.width = Some(20)),
        ("band", |file| file.band = Some(2)),
        ("unit", |file| file.unit = Some(0.5)),
        ("nodata", |file| file.nodata = Some(-1200.0)),
        ("projection", |file| {
            file.projection = Some("north-polar".into())
        }),
        ("projection", |file| file.projection = Some("global".into())),
    ];
    let folder = Folder::new();
    for (path, keys) in every_format(&folder) {
        let unchanged = format!("{:?}", open(&path, keys).info());
        for (key, change) in changes {
            let mut file = described(&path, keys);
            change(&mut file);
            match ElevationModel::open(&file) {
                Ok(model) => assert_ne!(
                    format!("{:?}", model.info()),
                    unchanged,
                    "`{key}` for {path:?}"
                ),
                Err(error) => {
                    let message = error.to_string();
                    assert!(message.contains("--dem-"), "`{key}`: {message}");
                }
            }
        }
    }
}

#[test]
fn nodata_is_compared_as_the_file_stores_it() {
    let folder = Folder::new();
    let array = |descr: &str, data: Vec<u8>| {
        folder.write(
            "a.npy",
            npy(&format!("'descr': '{descr}', 'shape': (2, 2)"), data),
        )
    };
    // These radii in millimetres are all the same 32-bit float.
    let radii = [
        1_737_400_000_i32,
        1_737_400_001,
        1_737_400_002,
        1_737_400_003,
    ]
    .map(i32::to_le_bytes)
    .concat();
    assert_eq!(
        open(
            array("<i4", radii),
            "spacing = 2; unit = 0.001; nodata = 1737400001"
        )
        .info()
        .missing,
        1
    );
    // Writers round a half float either way.
    let halves = [1.0, -10000.0, -9992.0, 4.0]
        .map(|height| half::f16::from_f32(height).to_le_bytes())
        .concat();
    assert_heights(
        &open(array("<f2", halves), "spacing = 2; nodata = -9999"),
        [1.0, f32::NAN, f32::NAN, 4.0],
    );
}

#[test]
fn a_global_map_may_start_at_any_longitude_and_have_samples_on_its_poles() {
    let folder = Folder::new();
    let kilometres = |rows: usize, columns: usize| {
        let data = (0..rows * columns).flat_map(|index| (index as f32 / 1000.0).to_le_bytes());
        folder.write(
            "a.npy",
            npy(
                &format!("'descr': '<f4', 'shape': ({rows}, {columns})"),
                data,
            ),
        )
    };
    let path = kilometres(18, 36);
    assert_refused(&path, "", "--dem-projection global");
    assert_refused(&path, "projection = 'global'", "--dem-unit 1000");
    assert_refused(
        &path,
        "projection = 'global'; unit = 1000; center = [5, 0]",
        "equator",
    );
    assert_refused(
        &path,
        "projection = 'global'; unit = 1000; spacing = 100",
        "leave out --dem-spacing",
    );
    let model = open(
        &path,
        "projection = 'Global'; unit = 1000; center = [0, 180]",
    );
    assert_place(&model, [0.0, 0.0], [85.0, 5.0]);
    assert_heights(&model, (0..18 * 36).map(|index| index as f32));

    let model = open(kilometres(19, 37), "projection = 'global'; unit = 1000");
    assert!(model.info().global);
    assert_place(&model, [36.0, 1.0], [80.0, 180.0]);
}

#[test]
fn a_polar_grid_lies_on_its_pole_unless_it_has_a_centre() {
    let folder = Folder::new();
    let path = folder.write("a.npy", pattern_npy());
    let model = open(&path, "spacing = 10; projection = 'north-polar'");
    assert_centre(&model, [90.0, 0.0]);
    assert_place(
        &model,
        [19.5, 21.5],
        [90.0 - (100.0 / RADIUS).to_degrees(), 0.0],
    );
    assert_refused(
        &path,
        "spacing = 10; projection = 'north-polar'; center = [-80, 0]",
        "other hemisphere",
    );
    assert_refused(
        &path,
        "spacing = 10; projection = 'mercator'",
        "south-polar",
    );
}

#[test]
fn an_unset_projection_is_not_stored() {
    let stored = serde_json::to_string(&ElevationFile::new("a.tif")).unwrap();
    let unset = r#""spacing":null,"range":null,"center":null,"width":null,"band":null,"unit":null,"nodata":null"#;
    assert_eq!(stored, format!(r#"{{"file":"a.tif",{unset}}}"#));
}

#[test]
fn a_world_file_in_degrees_is_not_taken_for_metres() {
    let folder = Folder::new();
    let grid = folder.write("a.npy", pattern_npy());
    folder.write("a.wld", "0.004\n0\n0\n-0.004\n118.8\n6.3\n");
    assert_refused(&grid, "center = [6.3, 118.8]", "look like degrees");
    folder.write("a.prj", "IAU_2015:30100");
    assert_place(&open(&grid, ""), [0.0, 0.0], [6.3, 118.8]);
}
