//! A campaign's folder loses nothing, and stored flights go on working after their folder has moved.

use crate::Folder;

/// Episodes of a tenth of a second.
const TINY: &str = "sim --scenario tiny.toml";

fn rows(folder: &Folder) -> usize {
    folder.text("c/results.csv").lines().count() - 1
}

#[test]
fn a_second_run_keeps_the_rows_of_the_first_and_says_what_it_reused() {
    let folder = Folder::with_copy_of("cases");
    folder.run(&format!("{TINY} --episodes 24 --out c"));
    let other_seeds = folder.printed(&format!("{TINY} --episodes 2 --episode-seed 100 --out c"));
    assert!(
        other_seeds.contains("also holds 24 results") && !other_seeds.contains("reused"),
        "{other_seeds}"
    );
    assert!(rows(&folder) == 26 && folder.text("c/report.html").contains("0 of 26"));

    let longer = folder.printed(&format!("{TINY} --episodes 30 --out c"));
    assert!(
        longer.contains("24 of these results were reused") && rows(&folder) == 32,
        "{longer}"
    );
    let again = folder.json(&format!("{TINY} --episodes 3 --out c --record r.jsonl"));
    assert!(
        again["episodes"] == 3 && again["reused"] == 3 && again["others"] == 29,
        "{again}"
    );
    assert_eq!(
        folder.json("replay r-0003.jsonl")["result"]["state_hash"],
        again["results"][2]["state_hash"]
    );
}

#[test]
fn a_file_that_is_not_the_campaigns_own_is_never_overwritten() {
    for name in ["results.csv", "report.html", "journal.jsonl"] {
        let folder = Folder::with_copy_of("cases");
        folder.write(name, "my thesis");
        folder.assert_refused(&format!("{TINY} --out ."), &[name, "another folder"]);
        assert_eq!(folder.text(name), "my thesis");
        assert_eq!(
            folder.path("journal.jsonl").exists(),
            name == "journal.jsonl"
        );
    }
}

#[test]
fn a_campaign_that_never_got_a_result_does_not_hold_on_to_its_folder() {
    let folder = Folder::with_copy_of("cases");
    folder.refused(&format!("{TINY} --controller exec:no-such-program --out c"));
    folder.run(&format!("{TINY} --out c"));
    folder.assert_refused(
        &format!("{TINY} --controller none --out c"),
        &["another controller, \"autopilot\""],
    );
}

#[test]
fn results_whose_journal_is_gone_are_set_aside() {
    let folder = Folder::with_copy_of("cases");
    folder.run(&format!("{TINY} --episodes 3 --out c"));
    let earlier = folder.text("c/results.csv");
    std::fs::remove_file(folder.path("c/journal.jsonl")).unwrap();
    folder.run(&format!("{TINY} --out c"));
    assert_eq!(
        (folder.text("c/results.earlier-1.csv"), rows(&folder)),
        (earlier, 1)
    );
}

#[cfg(unix)]
#[test]
fn a_controller_is_known_by_its_file_and_not_by_its_spelling() {
    let folder = Folder::with_copy_of("cases");
    folder.write("a/pilot.sh", "while read line; do echo {}; done");
    // A copy is another controller, as it may read other files that lie beside it.
    folder.write("b/pilot.sh", folder.text("a/pilot.sh"));
    let from = |within: &str, pilot: &str| {
        let line = format!("sim --scenario ../tiny.toml --controller 'exec:sh {pilot}' --out ../c");
        let output = folder
            .command(&line)
            .current_dir(folder.path(within))
            .output()
            .unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    from("a", "pilot.sh");
    assert!(from("b", "../a/pilot.sh").contains("reused"));
    assert!(from("a", &folder.path("a/pilot.sh").display().to_string()).contains("reused"));
    assert!(from("b", "pilot.sh").contains("another controller"));

    folder.write(
        "a/pilot.sh",
        "while read line; do echo '{\"throttle\": 1}'; done",
    );
    let edited =
        "sim --scenario tiny.toml --controller 'exec:sh a/pilot.sh' --out c --record r.jsonl";
    assert!(
        String::from_utf8_lossy(&folder.run(edited).stderr).contains("the controller has changed")
    );
}

#[test]
fn recordings_and_journals_find_their_elevation_model_after_the_folder_moves() {
    let folder = Folder::with_copy_of("cases");
    folder.write("a/data/site.tif", folder.bytes("site.tif"));
    folder.write("a/flights/notes.txt", "");
    std::fs::rename(folder.path("site.tif"), folder.path("spare.tif")).unwrap();
    folder.run(&format!(
        "{TINY} --dem a/data/site.tif --record a/flights/r.jsonl --out a/c"
    ));
    std::fs::rename(folder.path("a"), folder.path("b")).unwrap();
    assert_eq!(
        folder.json("replay b/flights/r.jsonl --verify")["verified"],
        true
    );
    let resume = format!("{TINY} --dem b/data/site.tif --out b/c");
    assert_eq!(folder.json(&resume)["reused"], 1);

    // A journal from before they held a fingerprint of the ground.
    let journal = folder.text("b/c/journal.jsonl");
    folder.write(
        "b/c/journal.jsonl",
        journal.replacen("\"ground\"", "\"unknown\"", 1),
    );
    assert_eq!(folder.json(&resume)["reused"], 1);
    folder.write("b/c/journal.jsonl", journal);

    folder.run("export -o b/data/site.tif --dem spare.tif --size 64 --spacing 9");
    folder.assert_refused(&resume, &["another elevation model"]);
    std::fs::remove_file(folder.path("b/data/site.tif")).unwrap();
    folder.assert_refused(
        "replay b/flights/r.jsonl --verify",
        &["r.jsonl", "site.tif", "--dem"],
    );
    assert_eq!(
        folder.json("replay b/flights/r.jsonl --verify --dem spare.tif")["verified"],
        true
    );
}

#[test]
fn a_recording_plays_although_it_holds_hints_that_did_not_apply_to_its_model() {
    let folder = Folder::with_copy_of("cases");
    folder.run(&format!("{TINY} --dem site.tif --record r.jsonl"));
    let recorded = folder.text("r.jsonl");
    let with_hints = recorded.replace(
        "\"center\":null,\"width\":null",
        "\"center\":[10,20],\"width\":7",
    );
    assert_ne!(with_hints, recorded);
    folder.write("r.jsonl", with_hints);
    assert_eq!(folder.json("replay r.jsonl --verify")["verified"], true);
}
