//! `--date`, `--geology` and `--albedo`, in the commands that need no picture.

use crate::Folder;

const LANDING: &str = "--date '1969-07-20 20:17:40'";
const MAP: &[u8] = include_bytes!("../../crates/terrain/tests/fixtures/albedo/halves.jpg");

#[test]
fn the_sky_is_reported_for_a_site_and_a_date() {
    let folder = Folder::new();
    let sky = folder.json(&format!("sky {LANDING}"));
    assert!((sky["sun_elevation"].as_f64().unwrap() - 10.7).abs() < 0.1);
    assert_eq!(sky["date"], "1969-07-20T20:17:40Z");
    assert!(folder.printed(&format!("sky {LANDING}")).contains("% lit"));
    let export = folder.json(&format!(
        "export -o a.npy --size 4 --layer hillshade {LANDING}"
    ));
    assert_eq!(export["sky"], sky);
}

#[test]
fn a_date_that_could_have_no_effect_is_refused() {
    let folder = Folder::new();
    for command in [
        "export -o a.npy --layer hillshade",
        "shot -o a.png",
        "explore",
    ] {
        let line = format!("{command} {LANDING} --sun-elevation 5");
        folder.assert_refused(&line, &["--date", "--sun-elevation"]);
    }
    folder.assert_refused(
        &format!("export -o a.npy {LANDING}"),
        &["--layer hillshade"],
    );
    folder.assert_refused("sim --date 1850-01-01", &["1900 to 2099"]);
}

#[test]
fn a_date_in_the_night_is_warned_of() {
    let folder = Folder::with_copy_of("cases");
    for command in [
        "sim --scenario tiny.toml",
        "export -o a.npy --size 4 --layer hillshade",
    ] {
        let warnings = |date: &str| {
            String::from_utf8(folder.run(&format!("{command} {date}")).stderr).unwrap()
        };
        assert!(warnings("--date 1969-07-15").contains("next rises there on 1969-07-19T23"));
        assert_eq!(warnings(LANDING), "");
    }
}

#[test]
fn a_campaign_is_not_resumed_with_another_geology_or_a_date() {
    let folder = Folder::with_copy_of("cases");
    let campaign = "sim --scenario tiny.toml --out c";
    folder.run(campaign);
    folder.run(&format!("{campaign} --geology 1"));
    folder.assert_refused(&format!("{campaign} --geology 2"), &["another world"]);
    folder.assert_refused(&format!("{campaign} {LANDING}"), &["another scenario"]);
    folder.assert_refused("sim --geology 3", &["from 1 to 2"]);
}

#[test]
fn a_recording_keeps_its_date_and_finds_its_map_after_a_move() {
    let folder = Folder::new();
    folder.write("old/map.jpg", MAP);
    let keys = "base = 'hover'\ntime_limit = 0.1\ndate = 1969-07-21\nworld.albedo = 'map.jpg'";
    folder.write("old/s.toml", keys);
    folder.run("sim --scenario old/s.toml --geology 2 --record old/r.jsonl");
    std::fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert!(folder.text("new/r.jsonl").contains("1969-07-21T00:00:00Z"));
    folder.run("replay new/r.jsonl --verify");
    std::fs::remove_file(folder.path("new/map.jpg")).unwrap();
    folder.assert_refused(
        "replay new/r.jsonl --verify",
        &["map.jpg", "beside the recording"],
    );
}

#[test]
fn an_albedo_map_that_could_have_no_effect_is_refused() {
    let folder = Folder::new();
    folder.write("map.jpg", MAP);
    for command in [
        "export -o a.npy",
        "export -o a.glb --layer slope",
        "export -o a.csv --layer craters",
        "stats",
    ] {
        let line = format!("{command} --albedo map.jpg");
        folder.assert_refused(&line, &["--albedo", "leave it out"]);
    }
    folder.run("export -o a.glb --size 4 --albedo map.jpg");
}

#[test]
fn an_export_does_not_overwrite_its_albedo_map() {
    let folder = Folder::new();
    let export = "export -o map.png --global --size 8 --layer albedo";
    folder.run(export);
    folder.assert_refused(&format!("{export} --albedo map.png"), &["would overwrite"]);
    folder.assert_refused("stats --dem map.png", &["albedo, not heights"]);
}
