use crate::setup;
use lowgate_sim::terrain::{ControllerFailure, ErrorKind, FolderConflict};
use lowgate_sim::{Autopilot, Campaign, ControllerKind, Error, Setup, Simulation};
use std::path::Path;
use std::time::Duration;

/// Far longer than any of these programs needs, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(20);
const NO_SUCH_PROGRAM: &str = "./no-such-controller";

fn brief_setup() -> Setup {
    setup("base = 'hover'\ntime_limit = 1.0")
}

fn program(words: &[&str]) -> ControllerKind {
    ControllerKind::Exec(words.iter().map(ToString::to_string).collect())
}

/// Flies an episode with a program that fails, and gives how and at which tick it did.
fn failure_of(words: &[&str], patience: Duration) -> (ControllerFailure, Option<u64>) {
    let setup = brief_setup();
    let flown = program(words)
        .start(&setup, 1, patience)
        .and_then(|mut controller| Simulation::new(&setup, 1).run(&mut *controller));
    match flown {
        Err(Error::Controller { failure, tick, .. }) => (failure, tick),
        other => panic!("expected a controller's failure, and got {other:?}"),
    }
}

fn campaign_in(folder: &Path, controller: &str) -> Campaign {
    let mut campaign = Campaign::new(1);
    campaign.folder = Some(folder.into());
    campaign.controller = controller.into();
    campaign
}

fn fly(campaign: &Campaign, setup: &Setup) -> Result<(), Error> {
    let pilot = |_| Ok(Box::new(Autopilot::new(setup)) as _);
    campaign.run(setup, pilot, |_| ()).map(drop)
}

fn assert_conflict(error: Error, expected: FolderConflict, folder: &Path) {
    assert_eq!(error.kind(), ErrorKind::CampaignFolder);
    let Error::CampaignFolder { conflict, path, .. } = error else {
        panic!("expected a conflict, and got {error:?}");
    };
    assert_eq!(conflict, expected);
    assert_eq!(path, folder);
}

#[test]
fn a_controller_that_cannot_start_fails_with_the_systems_reason() {
    let not_found = ControllerFailure::NotStarted(std::io::ErrorKind::NotFound);
    assert_eq!(failure_of(&[NO_SUCH_PROGRAM], PATIENCE), (not_found, None));
}

#[test]
#[cfg(unix)]
fn a_controller_that_exits_fails_with_its_status_and_the_tick() {
    let script = "read line; echo {}; read line; exit 3";
    let (failure, tick) = failure_of(&["sh", "-c", script], PATIENCE);
    let ControllerFailure::Ended(Some(status)) = failure else {
        panic!("expected an exit, and got {failure:?}");
    };
    assert_eq!(status.code(), Some(3));
    assert_eq!(tick, Some(2));
}

#[test]
#[cfg(unix)]
fn a_silent_controller_fails_with_the_time_that_it_was_given() {
    let patience = Duration::from_millis(50);
    let failure = failure_of(&["sleep", "30"], patience);
    assert_eq!(failure, (ControllerFailure::TimedOut(patience), Some(0)));
}

#[test]
#[cfg(unix)]
fn a_controller_that_answers_nonsense_fails_with_what_it_said() {
    let failure = failure_of(&["sh", "-c", "read line; echo hello"], PATIENCE);
    let nonsense = ControllerFailure::BadReply("hello".into());
    assert_eq!(failure, (nonsense, Some(0)));
}

#[test]
#[cfg(unix)]
fn a_controller_that_answers_once_too_often_fails_with_that_reply() {
    let script = "while read line; do echo {}; done; echo {}";
    let failure = failure_of(&["sh", "-c", script], PATIENCE);
    assert_eq!(failure, (ControllerFailure::ExtraReply("{}".into()), None));
}

#[test]
fn a_stopped_campaign_says_what_kind_of_failure_stopped_it() {
    let setup = brief_setup();
    let absent = |seed| program(&[NO_SUCH_PROGRAM]).start(&setup, seed, PATIENCE);
    let summary = Campaign::new(1).run(&setup, absent, |_| ()).unwrap();
    assert_eq!(summary.error_kind, Some(ErrorKind::Controller));
    let message = summary.error.unwrap();
    assert!(
        message.starts_with("episode 1: the controller"),
        "{message}"
    );
}

#[test]
fn a_folder_in_which_a_campaign_is_running_is_a_conflict() {
    let folder = tempfile::tempdir().unwrap();
    let setup = brief_setup();
    let campaign = campaign_in(folder.path(), "autopilot");
    let intrude = |simulation: &mut Simulation| {
        let error = fly(&campaign, &setup).unwrap_err();
        assert_conflict(error, FolderConflict::InUse, folder.path());
        simulation.run(&mut Autopilot::new(&setup))
    };
    let summary = campaign.run_with(&setup, intrude, |_| ()).unwrap();
    assert_eq!(summary.episodes, 1);
}

#[test]
fn a_folder_with_another_campaigns_results_is_a_conflict() {
    let folder = tempfile::tempdir().unwrap();
    let setup = brief_setup();
    fly(&campaign_in(folder.path(), "first"), &setup).unwrap();
    let error = fly(&campaign_in(folder.path(), "second"), &setup).unwrap_err();
    assert_conflict(error, FolderConflict::OtherCampaign, folder.path());
}

#[test]
fn a_mistake_in_a_scenario_or_a_vehicle_comes_as_data() {
    use lowgate_sim::terrain::files::{Mistake, MistakeKind};
    use lowgate_sim::{Scenario, Vehicle};

    let gist = |mistake: Mistake| (mistake.line, mistake.key, mistake.kind);
    for (line, key, kind) in [
        (
            "start.height = -1.0",
            "start.height",
            MistakeKind::OutOfRange,
        ),
        (
            "start.speed = 1.0",
            "start.speed",
            MistakeKind::Contradiction,
        ),
        ("base = 'nowhere'", "base", MistakeKind::BadValue),
        ("seed = 3", "seed", MistakeKind::UnknownKey),
    ] {
        let mistake = Scenario::parse_detailed(&format!("title = 'x'\n{line}"), "my.toml");
        assert_eq!(gist(mistake.unwrap_err()), (Some(2), key.into(), kind));
    }
    for (line, key, kind) in [
        ("dry_mass = 'heavy'", "dry_mass", MistakeKind::WrongType),
        (
            "sensor = [{ kind = 'sonar' }]",
            "sensor.kind",
            MistakeKind::BadValue,
        ),
        (
            "envelope.sink_at_full_lateral = 9.0",
            "envelope.sink_at_full_lateral",
            MistakeKind::Contradiction,
        ),
    ] {
        let mistake = Vehicle::parse(&format!("version = 2\nbase = 'apollo'\n{line}"), "my.toml");
        assert_eq!(gist(mistake.unwrap_err()), (Some(3), key.into(), kind));
    }
}
