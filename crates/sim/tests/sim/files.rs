use crate::{edited_lander, setup};
use lowgate_sim::{
    Autopilot, Campaign, Command, Error, Recording, SCENARIOS, Scenario, Setup, Simulation, Summary,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::sync::atomic::{AtomicU32, Ordering};

#[test]
fn a_mistake_in_a_scenario_or_vehicle_is_reported_with_its_line() {
    for (mistake, fix) in [
        ("start.hieght = 3.0", "did you mean `height`"),
        ("world.roughnes = 1.0", "did you mean `roughness`"),
        ("sensors.lidar.size = 100000", "0 to 256"),
        ("time_limit = inf", "time_limit"),
        ("fault = [{ kind = 'fire' }]", "thrust_loss"),
    ] {
        let message = Scenario::parse(&format!("title = 'x'\n{mistake}"), "my.toml")
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with("my.toml, line 2:") && message.contains(fix),
            "{message}"
        );
    }
    let folder = tempfile::tempdir().unwrap();
    edited_lander(&folder, &[("7022.0", "-1.0")]);
    std::fs::write(folder.path().join("my.toml"), "vehicle = 'own.toml'").unwrap();
    let message = Setup::new(
        Scenario::load(folder.path().join("my.toml").to_str().unwrap()).unwrap(),
        Default::default(),
    )
    .err()
    .unwrap()
    .to_string();
    assert!(
        message.contains("own.toml, line 6") && message.contains("lander.dry_mass"),
        "{message}"
    );
}

#[test]
fn a_users_own_small_lander_is_flown_by_the_autopilot() {
    let folder = tempfile::tempdir().unwrap();
    let changes = [
        ("7022.0", "700.0"),
        ("[21450.0, 18280.0, 16540.0]", "[900.0, 900.0, 800.0]"),
        ("46700.0", "4500.0"),
        ("thrust = 445.0", "thrust = 40.0"),
        ("[20000.0, 42000.0]", "[2000.0, 4200.0]"),
    ];
    let setup = setup(&format!(
        "base = 'low-gate'\nvehicle = '{}'\nstart.propellant = 90.0",
        edited_lander(&folder, &changes)
    ));
    let result = Simulation::new(&setup, 1)
        .run(&mut Autopilot::new(&setup))
        .unwrap();
    assert!(result.outcome.is_success(), "{}", result.reason);
}

#[test]
fn a_command_with_nan_is_refused() {
    assert!(
        Simulation::new(&setup("base = 'hover'"), 1)
            .step(&Command::fly(f64::NAN, Default::default()))
            .unwrap_err()
            .to_string()
            .contains("NaN")
    );
}

#[test]
fn a_recording_verifies_until_it_is_edited_and_plays_regardless() {
    let (folder, setup) = (tempfile::tempdir().unwrap(), setup("base = 'touchdown'"));
    let (path, mut simulation) = (
        folder.path().join("flight.jsonl"),
        Simulation::new(&setup, 4),
    );
    let mut recording = Recording::begin(&simulation);
    let result = simulation
        .run_watched(&mut Autopilot::new(&setup), |command, after| {
            recording.push(command, after)
        })
        .unwrap();
    recording.save(&path).unwrap();
    assert_eq!(Recording::load(&path).unwrap().verify().unwrap(), None);

    let text = std::fs::read_to_string(&path).unwrap();
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    lines[100] = lines[100].replacen("\"throttle\":0.", "\"throttle\":0.5", 1);
    std::fs::write(&path, lines.join("\n")).unwrap();
    let edited = Recording::load(&path).unwrap();
    assert_eq!(
        (edited.verify().unwrap(), edited.state(usize::MAX).tick),
        (Some(200), result.ticks)
    );
    for (damaged, cause) in [
        (text[..text.len() / 2].to_string(), "truncated"),
        (
            text.replacen("\"version\":1", "\"version\":3", 1),
            "upgrade",
        ),
        ("hello".into(), "not a Lowgate recording"),
    ] {
        std::fs::write(&path, damaged).unwrap();
        assert!(
            Recording::load(&path)
                .err()
                .unwrap()
                .to_string()
                .contains(cause)
        );
    }
}

/// The fixture is never regenerated: it stands for what users have stored.
#[test]
fn a_version_1_recording_opens_whole() {
    let recording = Recording::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/sim/version-1.jsonl"
    ))
    .unwrap();
    assert_eq!(
        (
            recording.states().count(),
            recording.result().unwrap().ticks,
            recording.setup().unwrap().scenario().title.as_str()
        ),
        (6, 10, "Hover")
    );
}

#[test]
fn an_interrupted_campaign_resumes_and_its_report_keeps_text_as_text() {
    let (folder, setup, flown) = (
        tempfile::tempdir().unwrap(),
        setup("base = 'touchdown'\ntitle = '<script>alert(1)</script>'"),
        AtomicU32::new(0),
    );
    let mut campaign = Campaign::new(9);
    let run = |campaign: &Campaign, last_good: u64| {
        let pilot = |seed| {
            if seed > last_good {
                Err(Error::Invalid("<b>stopped".into()))
            } else {
                Ok(Box::new(
                    (
                        flown.fetch_add(1, Ordering::Relaxed),
                        Autopilot::new(&setup),
                    )
                        .1,
                ) as _)
            }
        };
        campaign.run(&setup, pilot, |_| ())
    };
    let whole = run(&campaign, 99).unwrap();
    campaign.folder = Some(folder.path().into());
    let partial = run(&campaign, 5).unwrap();
    assert!(partial.episodes == 5 && partial.error.is_some());
    let report = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(
        !report.contains("<script")
            && !report.contains("<b>stopped")
            && report.contains("&lt;script")
            && !report.contains("http")
    );

    let journal = folder.path().join("journal.jsonl");
    std::fs::write(
        &journal,
        std::fs::read_to_string(&journal).unwrap() + "{\"seed\":6,\"outc",
    )
    .unwrap();
    assert_eq!(run(&campaign, 99).unwrap().results, whole.results);
    assert_eq!(flown.load(Ordering::Relaxed), 18);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("results.csv"))
            .unwrap()
            .lines()
            .count(),
        10
    );
    campaign.controller = "another".into();
    assert!(
        run(&campaign, 99)
            .unwrap_err()
            .to_string()
            .contains("another controller")
    );
}

#[test]
fn the_interval_is_wilsons() {
    let setup = setup("base = 'touchdown'");
    let result = Simulation::new(&setup, 1)
        .run(&mut Autopilot::new(&setup))
        .unwrap();
    let [low, high] = Summary::new(vec![result; 20]).interval;
    assert!((low - 0.8389).abs() < 1e-4 && high > 0.9999);
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1969), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_scenario_is_read_or_refused_by_name(index in 0..SCENARIOS.len(), at in 0..400_usize, junk in "[ -~\n]{0,8}") {
        let whole = SCENARIOS[index].1;
        let text: String = whole.chars().take(at).chain(junk.chars()).chain(whole.chars().skip(at + 2)).collect();
        prop_assert!(Scenario::parse(&text, "my.toml").err().is_none_or(|error| error.to_string().starts_with("my.toml")));
    }
}
