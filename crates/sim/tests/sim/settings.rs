//! Each setting of a scenario or a vehicle is used, or refused with its file, line and key.

use crate::edited_lander;
use lowgate_sim::terrain::World;
use lowgate_sim::{Command, ControllerKind, Recording, Scenario, Setup, Simulation};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

fn refusal(text: &str) -> String {
    let setup = Scenario::parse(text, "my.toml")
        .and_then(|scenario| Setup::new(scenario, Default::default()));
    setup
        .err()
        .unwrap_or_else(|| panic!("accepted: {text}"))
        .to_string()
}

fn settings(text: &str) -> Value {
    json!(Scenario::parse(text, "my.toml").unwrap())
}

#[test]
fn a_setting_that_could_have_no_effect_is_refused() {
    const LANDER: &str = "base = 'touchdown'";
    const ROVER: &str = "base = 'rover-traverse'";
    for (base, line, key) in [
        (
            LANDER,
            "start = { height = 0.0, sink = 2.0 }",
            "`start.sink`",
        ),
        (ROVER, "start.pitch = 20.0", "`start.pitch`"),
        (ROVER, "dispersion.velocity = 1.0", "`dispersion.velocity`"),
        (
            "base = 'hover'",
            "start.height = 0.0",
            "`start.height` is 0",
        ),
        ("goal = 'roam'", "target.radius = 5.0", "`target.radius`"),
        (LANDER, "goal = 'drive'", "`goal`"),
        (
            LANDER,
            "start.propellant = 9000.0",
            "`start.propellant` is 9000 kg",
        ),
        (ROVER, "start.propellant = 10.0", "`start.propellant`"),
        (ROVER, "start.throttle = 0.5", "`start.throttle`"),
        (ROVER, "fault = [{ kind = 'radar_loss' }]", "`fault`"),
        (
            "vehicle = 'lrv'",
            "base = 'engine-fault'\ngoal = 'roam'",
            "`base` brings a `fault`",
        ),
        (
            LANDER,
            "fault = [{ kind = 'radar_loss', amount = 0.5 }]",
            "`fault.amount`",
        ),
        (
            LANDER,
            "fault = [{ kind = 'thrust_loss', axis = 'yaw' }]",
            "`fault.axis`",
        ),
        (
            LANDER,
            "fault = [{ kind = 'thrust_loss', duration = 0.0 }]",
            "`fault.duration`",
        ),
        (
            LANDER,
            "fault = [{ kind = 'thrust_loss', time = 500.0 }]",
            "`fault.time`",
        ),
        (
            LANDER,
            "crater = [{ radius = 5.0 }]",
            "write `world.crater`",
        ),
        (LANDER, "sensors.gyro.size = 8", "`sensors.gyro.size`"),
        (
            LANDER,
            "sensors.contacts.noise = 0.1",
            "`sensors.contacts.noise`",
        ),
        (
            LANDER,
            "sensors.lidar.pitch = -10.0",
            "`sensors.lidar.pitch`",
        ),
        (LANDER, "sensors.depth.noise = 0.1", "`sensors.depth.noise`"),
        (
            LANDER,
            "sensors.height_map.span = 0.0",
            "`sensors.height_map.span`",
        ),
        (
            LANDER,
            "sensors.odometry.noise = 0.5",
            "`sensors.odometry.noise`",
        ),
        (
            ROVER,
            "sensors.radar_altitude.noise = 0.5",
            "`sensors.radar_altitude.noise`",
        ),
        (ROVER, "sensors.lidar.size = 32", "`sensors.lidar.size`"),
        (
            LANDER,
            "world.craters = { min_diameter = 50.0, max_diameter = 20.0 }",
            "`craters.min_diameter`",
        ),
        (LANDER, "site = [1.0, 2.0, 3.0]", "`site`"),
        ("title = 'x'", "base = 'lowgate'", "`base`"),
    ] {
        let message = refusal(&format!("{base}\n{line}"));
        assert!(
            message.starts_with("my.toml, line 2:") && message.contains(key),
            "{message}"
        );
    }
}

#[test]
fn a_vehicles_figures_must_agree_and_its_lists_have_their_length() {
    let folder = tempfile::tempdir().unwrap();
    for (change, line, key) in [
        (
            ("[0.10, 0.65]", "[0.65, 0.10]"),
            17,
            "`lander.engine.throttle_range`",
        ),
        (
            ("[0.10, 0.65]", "[0,10, 0,65]"),
            17,
            "`lander.engine.throttle_range` needs 2",
        ),
        (
            ("size = [3.8, 3.8, 1.7]", "size = [3.8, 3.8, 1,7]"),
            11,
            "`lander.hull.size` needs 3",
        ),
        (
            ("first_stage = 0.25", "first_stage = 1.25"),
            35,
            "`lander.gear.first_stage`",
        ),
        (
            ("sink = 3.05", "sink = 1.5"),
            44,
            "`lander.envelope.sink_at_full_lateral`",
        ),
    ] {
        let message = refusal(&format!(
            "vehicle = '{}'",
            edited_lander(&folder, &[change])
        ));
        assert!(
            message.contains(&format!("own.toml, line {}:", line + 1)) && message.contains(key),
            "{message}"
        );
    }
}

#[test]
fn what_a_base_brings_and_no_longer_applies_is_left_aside() {
    for text in [
        "base = 'low-gate'\nstart.height = 0.0",
        "base = 'crater-rim'\ngoal = 'roam'",
        "base = 'engine-fault'\nvehicle = 'lrv'\ngoal = 'roam'\nfault = []",
        "base = 'rover-traverse'\nsensors.lidar = { span = 0.0, size = 32, pitch = -10.0 }",
    ] {
        Setup::new(
            Scenario::parse(text, "my.toml").unwrap(),
            Default::default(),
        )
        .expect(text);
    }
}

#[test]
fn a_scenarios_lists_are_added_to_its_bases_and_its_pairs_take_their_place() {
    let faults =
        settings("base = 'Engine-Fault'\nfault = [{ kind = 'Radar_Loss' }]")["fault"].clone();
    let kinds: Vec<_> = faults
        .as_array()
        .unwrap()
        .iter()
        .map(|fault| fault["kind"].clone())
        .collect();
    assert_eq!(kinds, ["thrust_loss", "stuck_thruster", "radar_loss"]);
    let craters =
        settings("base = 'crater-rim'\nworld.crater = [{ radius = 5.0 }]")["world"]["crater"]
            .clone();
    assert_eq!([&craters[0]["radius"], &craters[1]["radius"]], [160.0, 5.0]);
    assert_eq!(
        settings("base = 'polar'\nsite = [1.0, 2.0]")["site"],
        json!([1.0, 2.0])
    );
}

#[test]
fn what_two_layers_both_list_is_there_once() {
    let repeated =
        "base = 'engine-fault'\nfault = [{ kind = 'thrust_loss', time = 12, amount = 0.52 }]";
    assert_eq!(
        settings(repeated)["fault"],
        settings("base = 'engine-fault'")["fault"]
    );
    let yard = World::preset("crater-yard").unwrap();
    let setup = Setup::new(
        Scenario::parse("world.preset = 'crater-yard'", "my.toml").unwrap(),
        yard.clone(),
    )
    .unwrap();
    assert_eq!(setup.moon().world(), &yard);
}

#[test]
fn a_recording_with_settings_that_a_file_may_not_have_still_plays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("flight.jsonl");
    let mut simulation = Simulation::new(&crate::setup("base = 'engine-fault'"), 1);
    let mut recording = Recording::begin(&simulation);
    simulation.step(&Command::default()).unwrap();
    recording.push(&Command::default(), &simulation);
    recording.save(&path).unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    let contradictory = text
        .replace("\"amount\":0.52", "\"amount\":-0.52")
        .replace(":0.925", ":0.05");
    assert!(contradictory.contains(":-0.52") && contradictory.contains("\"full_throttle\":0.05"));
    std::fs::write(&path, contradictory).unwrap();
    assert_eq!(Recording::load(&path).unwrap().verify().unwrap(), None);
}

#[test]
fn a_command_keeps_the_backslashes_of_windows_paths_and_a_shells_escapes() {
    for (command, words) in [
        (
            r"C:\Python\python.exe D:\me\1\pilot.py",
            vec![r"C:\Python\python.exe", r"D:\me\1\pilot.py"],
        ),
        (
            r#""C:\Program Files\py.exe" .\pilot.py"#,
            vec![r"C:\Program Files\py.exe", r".\pilot.py"],
        ),
        (
            r"py \\server\share\pilot.py --logs C:\logs\ -v",
            vec![
                "py",
                r"\\server\share\pilot.py",
                "--logs",
                r"C:\logs\",
                "-v",
            ],
        ),
        (
            r#"py "C:\my logs\" 'a\b'"#,
            vec!["py", r"C:\my logs\", r"a\b"],
        ),
        (
            r"py C:\\Users\\me\\pilot.py",
            vec!["py", r"C:\Users\me\pilot.py"],
        ),
        (
            r#"python3 my\ pilot.py \"a\" "say \"hi\"""#,
            vec!["python3", "my pilot.py", "\"a\"", "say \"hi\""],
        ),
        (
            r#"sh -c "printf '{}\n'; echo \"\$x\"""#,
            vec!["sh", "-c", r#"printf '{}\n'; echo "$x""#],
        ),
    ] {
        let words = words.into_iter().map(String::from).collect();
        assert_eq!(
            format!("exec:{command}").parse::<ControllerKind>().unwrap(),
            ControllerKind::Exec(words)
        );
    }
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1969), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_command_survives_being_written_and_read(words in prop::collection::vec("[a\\\\ \"'$:.é]{0,8}", 1..4)) {
        let controller = ControllerKind::Exec(words);
        prop_assert_eq!(controller.to_string().parse::<ControllerKind>().unwrap(), controller);
    }
}
