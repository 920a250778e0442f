//! The flags of `lowgate export`.

use crate::Folder;
use serde_json::json;

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn a_size_is_one_side_or_columns_by_rows() {
    let folder = Folder::new();
    for (flags, size) in [
        ("-o a.png --size 300x200", [300, 200]),
        ("-o a.exr --size 30X20 --layer Normal", [30, 20]),
        ("-o a.glb --size 20×30", [20, 30]),
        ("-o a.raw --size 30", [30, 30]),
        ("-o a.tif --size 10 --global", [20, 10]),
        ("-o a.tif --size 20x10 --global", [20, 10]),
    ] {
        let written = folder.json(&format!("export {flags}"));
        assert_eq!(
            json!([written["width"], written["height"]]),
            json!(size),
            "{flags}"
        );
    }
}

#[test]
fn tiles_with_one_range_share_their_border_and_a_manifest_records_it() {
    let folder = Folder::new();
    folder.run("export -o west.r16 --size 9 --range -9000,9000");
    folder.run("export -o east.r16 --size 9 --range -9000,9000 --offset 16,0");
    let west = read(&folder, "west.r16");
    let east = read(&folder, "east.r16");
    assert!(
        west.chunks(18)
            .zip(east.chunks(18))
            .all(|(west, east)| west[16..] == east[..2])
    );

    let manifest = folder.json("export -o set/a.png --size 9 --count 2 --range -12000,12000");
    assert_eq!(manifest["range"], json!([-12000.0, 12000.0]));
    assert!(
        folder
            .json("export -o set/b.png --size 9 --count 2")
            .get("range")
            .is_none()
    );
}

#[test]
fn range_describes_the_model_when_the_output_has_no_use_for_it() {
    let folder = Folder::new();
    folder.run("export -o a.r16 --size 16");
    std::fs::remove_file(folder.path("a.r16.json")).unwrap();
    let from_model = "export --dem a.r16 --dem-spacing 2 --detail off --size 16";
    let written = folder.json(&format!("{from_model} --range 0,49 -o b.npy"));
    assert!(
        written["min"].as_f64().unwrap().abs() < 0.01
            && (written["max"].as_f64().unwrap() - 49.0).abs() < 0.01
    );

    folder.run(&format!(
        "{from_model} --dem-range 0,49 --range -1,50 -o b.png"
    ));
    let sidecar: serde_json::Value = serde_json::from_slice(&read(&folder, "b.png.json")).unwrap();
    assert_eq!(sidecar["range"], json!([-1.0, 50.0]));
    assert!(
        folder
            .refused(&format!(
                "{from_model} --dem-range 0,49 --range -1,50 -o b.npy"
            ))
            .0
            .contains("--range")
    );
}

#[test]
fn a_flag_that_cannot_apply_is_refused_with_the_fix() {
    let folder = Folder::new();
    for (flags, flag, fix) in [
        ("-o a.npy --max-error 0.1", "--max-error", ".glb"),
        ("-o a.png --min-diameter 5", "--min-diameter", ".csv"),
        (
            "-o a.png --sun-azimuth 90",
            "--sun-azimuth",
            "--layer hillshade",
        ),
        (
            "-o a.png --layer slope --sun-elevation 10",
            "--sun-elevation",
            "--layer hillshade",
        ),
        ("-o a.tif --range 0,10", "--range", ".png"),
        ("-o a.png --range 10,0", "--range", "lower number first"),
        (
            "-o a.png --size 9 --range 20000,20001",
            "--range",
            "or wider",
        ),
        ("-o a.png --global --spacing 5", "--spacing", "--size"),
        ("-o a.png --global --offset 5,5", "--offset", "leave one"),
        ("-o a.png --global --site 5,5", "--site", "leave one"),
        ("-o a.png --global --size 30x20", "--size", "twice as wide"),
        ("-o a.png --global --rocks", "--rocks", "leave it out"),
        ("-o a.png --spacing 31 --rocks", "--rocks", "at most 30"),
        (
            "-o a.csv --layer craters --rocks",
            "--rocks",
            "--layer rocks",
        ),
        ("-o a.npy --size 300x", "--size", "300x200"),
        ("-o a.npy --size 300x1", "--size", "2 to 32768"),
        ("-o a.npy --spacing 1,5", "--spacing", "0.001 to"),
    ] {
        let message = folder.refused(&format!("export {flags}")).0;
        assert!(
            message.contains(flag) && message.contains(fix),
            "{flags}: {message}"
        );
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 0);
}

#[test]
fn a_flag_that_applies_changes_the_file() {
    let folder = Folder::new();
    for (name, common, flag) in [
        ("a.obj", "", "--max-error 0"),
        ("a.csv", "--layer craters", "--min-diameter 1"),
        ("a.png", "--layer hillshade", "--sun-azimuth 90"),
        ("a.glb", "--layer hillshade", "--sun-elevation 10"),
        ("a.r16", "--layer slope", "--range 0,100"),
        ("a.npy", "--preset highland --spacing 0.1", "--rocks"),
    ] {
        let [without, with] = ["", flag].map(|flag| {
            folder.run(&format!("export -o {name} --size 129 {common} {flag}"));
            read(&folder, name)
        });
        assert!(without != with, "{flag}");
    }
}
