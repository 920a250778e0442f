use crate::{BARE, moon, seeded};
use lowgate_terrain::{Moon, PRESETS, Site, WORLD_LIMITS, World};
use proptest::prelude::*;

const TEXT: &str =
    "# Größe\nversion = 1\npreset = \"highland\"\nseed = 42\nroughness = 2\n\n[fbm]\noctaves = 3\n";

#[test]
fn any_encoding_and_line_end_gives_the_same_world() {
    let (folder, windows) = (tempfile::tempdir().unwrap(), TEXT.replace('\n', "\r\n"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{windows}");
    let latin1: Vec<u8> = TEXT.chars().map(|c| c as u8).collect();
    for bytes in [
        windows.clone().into_bytes(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        TEXT.replace('\n', "\r").into_bytes(),
        latin1,
    ] {
        std::fs::write(folder.path().join("w.toml"), bytes).unwrap();
        assert_eq!(
            World::load(folder.path().join("w.toml")).unwrap(),
            World::parse(TEXT, "w").unwrap()
        );
    }
}

#[test]
fn an_empty_file_is_not_taken_for_the_default_world() {
    assert!(
        World::load(tempfile::NamedTempFile::new().unwrap().path())
            .unwrap_err()
            .to_string()
            .contains("empty")
    );
}

#[test]
fn a_mistake_is_reported_with_its_line_and_its_fix() {
    for (mistake, fix) in [
        ("roughnes = 1.0", "did you mean `roughness`"),
        ("scale = nan", "from 0.1 to 10"),
        ("crater = [{ radius = -5.0 }]", "`crater.radius` is -5"),
        ("fbm.octaves = 4000000000000", "from 1 to 16"),
        ("fbm.noise = 'perlim'", "did you mean `perlin`"),
        ("contrast = 'high'", "expected a number"),
        ("version = 2", "upgrade"),
        ("preset = 'uplands'", "mare, highland"),
        (
            "pad = [{ radius = 5.0, site = [95.0, 0.0] }]",
            "latitude first",
        ),
    ] {
        let message = World::parse(&format!("seed = 1\n\n{mistake}\n"), "my.toml")
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with("my.toml, line 3:") && message.contains(fix),
            "{message}"
        );
    }
    assert!(
        World::parse(&"[[pad]]\nradius = 1.0\n".repeat(1001), "w")
            .unwrap_err()
            .to_string()
            .contains("at most 1000")
    );
}

#[test]
fn every_preset_is_written_and_read_back_whole() {
    for (name, _) in PRESETS {
        let world = World::preset(name).unwrap();
        assert_eq!(
            World::parse(&world.to_toml().unwrap(), name).unwrap(),
            world
        );
    }
}

#[test]
fn every_knob_and_switch_changes_the_ground() {
    let look = |text: &str| {
        let moon = moon(text);
        (
            [0.05, 4.0, 1000.0]
                .map(|spacing| moon.grid(&Site::default(), [0.0; 2], 200, spacing).height),
            moon.rocks(Site::default().up(), 30.0, 0.1..9.0),
        )
    };
    let switches = [
        "relief",
        "craters",
        "cracks",
        "fbm",
        "ridged",
        "micro_craters",
        "rocks",
    ]
    .map(|layer| format!("{layer}.enabled = false"));
    let knobs = [
        "scale",
        "roughness",
        "distortion",
        "crater_density",
        "contrast",
        "age.mare",
    ]
    .map(|knob| format!("{knob} = 2.0"));
    let kinds =
        ["value", "simplex", "billow", "ridged"].map(|kind| format!("fbm.noise = '{kind}'"));
    let plain = look("");
    for change in switches
        .iter()
        .chain(&knobs)
        .chain(&kinds)
        .chain([&"levels.black = 0.45".to_string()])
    {
        assert!(look(change) != plain, "{change}");
    }
}

#[test]
fn placed_features_have_the_sizes_asked_for() {
    let height = |moon: &Moon, east: f64| moon.height(Site::default().direction(east, 0.0), 0.1);
    let crater = moon(&format!(
        "{BARE}crater = [{{ offset = [20.0, 0.0], radius = 50.0, depth = 12.0, rim_height = 2.0, profile = 'parabolic', turbulence = 0.0 }}]"
    ));
    for (east, expected) in [(20.0, -10.0), (45.0, -7.0), (70.0, 1.8), (200.0, 0.0)] {
        assert!(
            (height(&crater, east) - expected).abs() < 0.15,
            "at {east}: {}",
            height(&crater, east)
        );
    }
    let pad = moon(
        "preset = 'highland'\npad = [{ radius = 12.0 }]\nboulder = [{ offset = [30.0, 0.0], diameter = 9.0 }]",
    );
    assert!((height(&pad, -11.0) - height(&pad, 11.0)).abs() < 1e-9);
    assert!(pad.rocks(Site::default().up(), 11.0, 0.02..99.0).is_empty());
    assert_eq!(
        pad.rocks(Site::default().direction(30.0, 0.0), 0.1, 8.9..9.1)
            .len(),
        1
    );
    let [added, blended] = ["add", "blend"].map(|mode| {
        let moon = moon(&format!(
            "preset = 'highland'\ncrater = [{{ radius = 80.0, turbulence = 0.0, mode = '{mode}' }}]"
        ));
        (1..30)
            .map(|east| (height(&moon, east.into()) - height(&moon, (-east).into())).abs())
            .sum::<f64>()
    });
    assert!(blended < 0.05 * added);
}

#[test]
fn settings_that_landmarks_rule_out_are_refused_on_their_line() {
    let cases = [
        ("seed = 2\ngeology = 3", "from 1 to 2"),
        ("seed = 2\nlandmarks = true", "must have geology 2"),
        ("preset = 'luna'\ngeology = 1", "must have geology 2"),
        ("preset = 'luna'\nground = 'mare'", "`mixed` or `highland`"),
        ("preset = 'luna'\nrelief.basins = 3", "`relief.basins`"),
        (
            "preset = 'luna'\nrelief.mare_cover = 0.3",
            "`relief.mare_cover`",
        ),
    ];
    for (text, fix) in cases {
        let message = World::parse(text, "w.toml").unwrap_err().to_string();
        assert!(
            message.contains("w.toml, line 2") && message.contains(fix),
            "{message}"
        );
    }
    World::parse("preset = 'luna'\nground = 'highland'", "w.toml").unwrap();
}

#[test]
fn a_world_of_geology_1_is_stored_without_the_newer_keys() {
    let table = World::parse("geology = 1", "w.toml").unwrap().to_table();
    assert!(
        ["geology", "landmarks", "albedo"]
            .iter()
            .all(|key| !table.contains_key(*key))
    );
    let luna = World::preset("luna").unwrap();
    assert_eq!(World::from_table(luna.to_table()).unwrap(), luna);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn settings_at_their_limits_give_finite_ground_or_an_error(picks in prop::collection::btree_map(0..35_usize, any::<bool>(), 1..12), power in -5..14) {
        let text: String = picks.iter().map(|(&index, &high)| format!("{} = {}\n", WORLD_LIMITS[index].key, if high { WORLD_LIMITS[index].max } else { WORLD_LIMITS[index].min })).collect();
        match World::parse(&text, "w") {
            Ok(world) => {
                let grid = Moon::new(world).unwrap().grid(&Site::default(), [0.0; 2], 24, 2_f64.powi(power));
                prop_assert!(grid.height.iter().all(|height| height.abs() < 1e6) && grid.tone.iter().all(|tone| tone.is_finite()));
            }
            Err(error) => prop_assert!(error.to_string().contains("must"), "{error}"),
        }
    }

    #[test]
    fn a_mangled_file_is_read_or_refused_by_name(at in 0..TEXT.len(), junk in "[ -~\n]{0,12}") {
        let text: String = TEXT.chars().take(at).chain(junk.chars()).chain(TEXT.chars().skip(at + 2)).collect();
        prop_assert!(World::parse(&text, "my.toml").err().is_none_or(|error| error.to_string().starts_with("my.toml")));
    }
}
