//! `lowgate places`, and the names that it lists as sites.

use crate::Folder;

#[test]
fn places_are_listed_by_any_part_of_their_names() {
    let folder = Folder::new();
    let listed = folder.printed("places hadley");
    assert!(listed.contains("Rima Hadley") && !listed.contains("Tycho"));
    assert!(folder.json("places").as_array().unwrap().len() > 500);
    folder.assert_refused("places xyzzy", &["`xyzzy`", "lowgate places"]);
}

#[test]
fn a_listed_name_leads_to_its_listed_site() {
    let folder = Folder::new();
    let tycho = &folder.json("places TYCHO")[0];
    assert_eq!(tycho["kind"], "crater");
    assert!((tycho["size"].as_f64().unwrap() - 85e3).abs() < 2e3);
    folder.run("export -o a.npy --size 2 --preset luna --site tycho");
    let sidecar: serde_json::Value = serde_json::from_str(&folder.text("a.npy.json")).unwrap();
    assert_eq!(sidecar["site"], tycho["site"]);
}

#[test]
fn a_real_place_on_an_invented_moon_is_warned_of() {
    let folder = Folder::new();
    let warnings = |flags: &str| {
        let output = folder.run(&format!("export -o a.npy --size 2 {flags}"));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(warnings("--site copernicus").contains("--preset luna"));
    assert_eq!(warnings("--site copernicus --preset luna"), "");
    assert_eq!(warnings("--site apollo15"), "");
}
