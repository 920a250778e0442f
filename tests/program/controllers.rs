//! Outside controllers that misbehave, take their time, or start processes of their own.

use crate::Folder;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

const ANSWER_EVERY_LINE: &str = "while read line; do echo {}; done";
const TINY: &str = "sim --scenario tiny.toml --controller 'exec:sh pilot.sh'";

fn with_pilot(script: &str) -> Folder {
    let folder = Folder::with_copy_of("cases");
    folder.write("pilot.sh", script);
    folder
}

#[test]
fn a_controller_that_misbehaves_ends_the_run_and_the_results_so_far_are_kept() {
    for (fault, message, patience) in [
        ("exit 3", "exited", 60),
        ("exec sleep 60", "did not answer", 2),
        ("echo hello", "not a command", 60),
        ("echo '{\"throttle\": NaN}'", "NaN", 60),
        ("echo '{\"throtle\": 1}'", "throtle", 60),
        ("exec tr '\\0' x </dev/zero", "not a command", 2),
    ] {
        let folder = with_pilot(&format!(
            "if [ -e flown ]; then read line; {fault}; fi\ntouch flown\n{ANSWER_EVERY_LINE}"
        ));
        let (error, printed) = folder.refused(&format!(
            "{TINY} --controller-timeout {patience} --episodes 3 --threads 1 --out c --json"
        ));
        assert!(
            error.contains("episode 2") && error.contains(message),
            "{error}"
        );
        assert_eq!(
            serde_json::from_str::<Value>(&printed).unwrap()["episodes"],
            1
        );
        assert!(folder.path("c/report.html").exists());
    }
}

#[test]
fn an_extra_reply_is_an_error_even_if_it_is_the_last_line() {
    let folder = with_pilot(&format!("{ANSWER_EVERY_LINE}; echo {{}}"));
    folder.assert_refused(
        "sim --scenario touchdown --controller 'exec:python3 c-two-replies.py'",
        &["extra reply"],
    );
    folder.assert_refused(TINY, &["extra reply"]);
    with_pilot(&format!("{ANSWER_EVERY_LINE}; echo goodbye")).run(TINY);
}

#[test]
fn a_controller_has_its_timeout_to_finish_and_is_then_stopped_with_a_warning() {
    let folder = with_pilot(&format!("{ANSWER_EVERY_LINE}; sleep 600"));
    let slow =
        folder.run("sim --scenario tiny.toml --controller 'exec:python3 c-slow-exit.py' --controller-timeout 60");
    assert_eq!(String::from_utf8_lossy(&slow.stderr).trim(), "saved");
    let endless = folder.run(&format!("{TINY} --controller-timeout 2"));
    assert!(
        String::from_utf8_lossy(&endless.stderr).contains("was stopped 2s after its input ended")
    );
}

/// The children share the program's standard error, which is read to its end only once they have all gone.
#[test]
fn a_controllers_children_end_with_it_and_with_lowgate() {
    let child = "(sleep 30; echo survived >&2) &";
    let output = with_pilot(&format!("{child}\n{ANSWER_EVERY_LINE}")).run(TINY);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");

    let folder = with_pilot(&format!("{child}\necho started >&2; wait"));
    let mut lowgate = folder
        .command(&format!("{TINY} --controller-timeout 600"))
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut messages = BufReader::new(lowgate.stderr.take().unwrap());
    let mut said = String::new();
    messages.read_line(&mut said).unwrap();
    lowgate.kill().and_then(|()| lowgate.wait()).unwrap();
    messages.read_to_string(&mut said).unwrap();
    assert_eq!(said, "started\n");
}
