use crate::Folder;

#[test]
fn the_autopilot_lands_and_nobody_crashes_the_same_way_on_any_thread_count() {
    let folder = Folder::new();
    for (controller, least, most) in [("autopilot", 18, 20), ("none", 0, 0)] {
        let [one, three] = [1, 3].map(|threads| {
            folder.json(&format!("sim --scenario low-gate --controller {controller} --episodes 20 --threads {threads}"))
        });
        assert!(
            one == three
                && one["episodes"] == 20
                && (least..=most).contains(&one["successes"].as_u64().unwrap())
        );
        for result in one["results"].as_array().unwrap() {
            assert!(
                [
                    "seed",
                    "ticks",
                    "sink_speed",
                    "lateral_speed",
                    "tilt",
                    "miss_distance",
                    "fuel_used"
                ]
                .iter()
                .all(|key| result[key].is_number())
                    && result["state_hash"].is_string()
            );
            assert!(controller != "none" || result["outcome"] == "crashed");
        }
    }
}

#[test]
fn a_recording_verifies_and_exports_its_telemetry() {
    let folder = Folder::new();
    let flown = folder.json("sim --scenario touchdown --site -8.9,-15.5 --seed 3 --record a.jsonl");
    let replayed = folder.json("replay a.jsonl --verify --csv a.csv");
    assert!(
        replayed["verified"] == true
            && replayed["result"]["state_hash"] == flown["results"][0]["state_hash"]
    );
    assert_eq!(
        std::fs::read_to_string(folder.path("a.csv"))
            .unwrap()
            .lines()
            .count() as u64,
        replayed["ticks"].as_u64().unwrap() / 2 + 1
    );
}

#[test]
fn overlapping_exports_agree_and_a_data_set_has_a_manifest() {
    let folder = Folder::new();
    let heights = |name: &str, flags: &str| {
        folder.run(&format!(
            "export -o {name} --size 300 --spacing 1.5 --site -20,-100 {flags}"
        ));
        folder.heights(name)
    };
    let (a, b) = (
        heights("a.npy", ""),
        heights("b.npy", "--offset -30,15 --threads 1"),
    );
    assert!((0..290).all(|row| a[row * 300..][..280] == b[(row + 10) * 300 + 20..][..280]));
    assert_eq!(folder.json("info a.npy")["spacing"], 1.5);
    assert_eq!(
        folder.json("stats a.npy")["hurst"],
        folder.json("stats --size 300 --spacing 1.5 --site -20,-100")["hurst"]
    );

    let manifest = folder.json("export -o set/tile.png --size 32 --count 3 --seed 10");
    assert!(
        manifest["files"][2]["seed"] == 12
            && folder.path("set/tile-0002.png").exists()
            && folder.path("set/tile.manifest.json").exists()
    );
}

#[test]
fn bad_input_is_refused_with_the_fix() {
    let folder = Folder::new();
    for (line, fix) in [
        ("export -o a.jpg", ".npy"),
        ("export -o a.npy --size 1000000", "2 to 32768"),
        ("export -o a.npy --spacing NaN", "0.001 to"),
        ("export -o a.npy --spacing 50000", "--global"),
        ("export -o nowhere/a.npy", "create it"),
        ("export -o a.npy --preset lunar", "highland"),
        ("export -o a.npy --site 100,0", "latitude first"),
        ("export -o a.npy --dem-spacing 2", "--dem"),
        ("sim --scenario lowgate", "low-gate"),
        ("sim --scenario missing.toml", "missing.toml"),
        (
            "sim --controller exec:no-such-program",
            "could not be started",
        ),
        ("sim --vehicle lrv", "rovers drive"),
        ("shot -o a.png --size 0x0", "16 to 8192"),
        ("shot -o a.png --altitude -5", "0.2 to"),
        ("info missing.tif", "missing.tif"),
    ] {
        let message = folder.refused(line).0;
        assert!(message.contains(fix), "{line}: {message}");
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_or_adapter_it_says_what_to_do_instead() {
    let folder = Folder::new();
    assert!(folder.refused("fly").0.contains("lowgate shot"));
    for (line, name, value, advice) in [
        (
            "shot -o a.png",
            "VK_ICD_FILENAMES",
            "none.json",
            "mesa-vulkan-drivers",
        ),
        ("explore", "DISPLAY", "unix/:4093", "Check DISPLAY"),
    ] {
        let output = folder.command(line).env(name, value).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1)
                && message.contains(advice)
                && !message.contains("panicked"),
            "{message}"
        );
    }
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let folder = Folder::new();
    assert!(
        [
            "", "fly", "explore", "shot", "sim", "export", "stats", "info", "replay", "bench"
        ]
        .iter()
        .all(|command| String::from_utf8_lossy(
            &folder.run(&format!("{command} --help")).stdout
        )
        .contains("Examples:"))
    );
    assert!(
        String::from_utf8_lossy(&folder.run("completions bash").stdout).contains("--sun-elevation")
    );
}
