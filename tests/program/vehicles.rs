//! The example vehicles, which exist as files alone, with the example programs that name their actuators.

use crate::Folder;
use serde_json::Value;

fn examples() -> Folder {
    Folder::with_copy_of("../examples")
}

fn outcomes(summary: &Value) -> Vec<&str> {
    let results = summary["results"].as_array().unwrap();
    results
        .iter()
        .map(|result| result["outcome"].as_str().unwrap())
        .collect()
}

#[test]
fn a_program_lands_the_tripod_by_its_gimbal_and_the_recording_verifies() {
    let folder = examples();
    let flags = "--vehicle vehicles/tripod.toml --controller 'exec:python3 python/gimbal_pilot.py'";
    let summary = folder.json(&format!(
        "sim --scenario touchdown {flags} --record a.jsonl"
    ));
    assert_eq!(outcomes(&summary), ["landed"]);
    assert!(folder.text("a.jsonl").contains(r#""gimbals":[["#));
    std::fs::remove_file(folder.path("vehicles/tripod.toml")).unwrap();
    assert_eq!(folder.json("replay a.jsonl --verify")["verified"], true);
}

#[test]
fn a_program_drives_the_six_wheeler_by_its_wheels() {
    let folder = examples();
    folder.write(
        "near.toml",
        "base = 'rover-traverse'\nvehicle = 'vehicles/six-wheeler.toml'\nstart.range = 15.0",
    );
    let flags = "--scenario near.toml --controller 'exec:python3 python/skid_driver.py'";
    assert_eq!(
        outcomes(&folder.json(&format!("sim {flags} --episodes 2"))),
        ["arrived"; 2]
    );
}

#[test]
fn a_campaign_resumes_with_the_same_parts_and_refuses_others() {
    let folder = examples();
    let line = "sim --scenario touchdown --vehicle vehicles/tripod.toml --out runs";
    folder.json(line);
    assert_eq!(folder.json(&format!("{line} --episodes 2"))["reused"], 1);
    let edited = folder
        .text("vehicles/tripod.toml")
        .replace("angle = 7.0", "angle = 6.0");
    folder.write("vehicles/tripod.toml", edited);
    folder.assert_refused(line, &["another vehicle"]);
}
