//! A kill or a full disk leaves earlier files whole, and nothing half written under a final name.

use crate::Folder;
use std::collections::BTreeMap;
use std::path::PathBuf;

fn contents(folder: &Folder, within: &str) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(folder.path(within))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter_map(|path| Some((path.clone(), std::fs::read(path).ok()?)))
        .collect()
}

fn kill_when(folder: &Folder, line: &str, ready: impl Fn() -> bool) {
    let mut program = folder.command(line).spawn().unwrap();
    while !ready() {
        assert!(
            program.try_wait().unwrap().is_none(),
            "{line} ended before it could be killed"
        );
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    program.kill().and_then(|()| program.wait()).unwrap();
}

#[test]
fn killing_an_export_leaves_the_earlier_file() {
    let folder = Folder::new();
    std::fs::write(folder.path("a.npy"), "earlier").unwrap();
    kill_when(&folder, "export -o a.npy --size 16384", || {
        contents(&folder, "").values().any(|file| file.len() > 1000)
    });
    assert_eq!(
        std::fs::read_to_string(folder.path("a.npy")).unwrap(),
        "earlier"
    );
}

#[test]
fn a_killed_campaign_keeps_its_earlier_report_and_resumes_to_the_same_results() {
    let (folder, line) = (
        Folder::new(),
        "sim --scenario touchdown --controller none --episodes",
    );
    folder.run(&format!("{line} 2 --out c"));
    let (earlier, journal) = (contents(&folder, "c"), folder.path("c/journal.jsonl"));
    kill_when(&folder, &format!("{line} 100000 --out c"), || {
        std::fs::metadata(&journal).unwrap().len() > earlier[&journal].len() as u64 + 3000
    });
    assert!(
        earlier
            .iter()
            .all(|(path, bytes)| std::fs::read(path).unwrap().starts_with(bytes))
    );
    let resumed = folder.json(&format!("{line} 30 --out c"));
    let fresh = folder.json(&format!("{line} 30"));
    assert!(
        fresh
            .as_object()
            .unwrap()
            .iter()
            .all(|(key, value)| resumed[key] == *value)
    );
    assert!(resumed["reused"].as_u64() > Some(2));
}

/// A limit on the size of files makes a write fail part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn running_out_of_room_changes_nothing() {
    for line in [
        "export -o a.npy --size 257",
        "export -o a.tif --size 257",
        "export -o a.png --size 257",
        "export -o a.obj --size 65 --max-error 0",
        "export -o a.csv --layer craters",
        "sim --scenario touchdown --record a.jsonl",
    ] {
        let folder = Folder::new();
        folder.run(line);
        let earlier = contents(&folder, "");
        let output = std::process::Command::new("sh")
            .args([
                "-c",
                &format!("trap '' XFSZ; ulimit -f 64; exec \"$0\" {line} --seed 2"),
            ])
            .arg(env!("CARGO_BIN_EXE_lowgate"))
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(" a."),
            "{line}: {message}"
        );
        assert!(contents(&folder, "") == earlier, "{line}");
    }
}

#[test]
fn a_grid_is_not_replaced_when_its_sidecar_cannot_be() {
    let folder = Folder::new();
    std::fs::write(folder.path("a.png"), "earlier").unwrap();
    std::fs::create_dir(folder.path("a.png.json")).unwrap();
    assert!(
        folder
            .refused("export -o a.png --size 16")
            .0
            .contains("a.png.json")
    );
    assert_eq!(
        contents(&folder, "").into_values().collect::<Vec<_>>(),
        [b"earlier"]
    );
}
