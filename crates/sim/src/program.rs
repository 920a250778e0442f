//! A controller in another process: one JSON line out, one back, in lockstep.

use crate::{Command, Controller, Error, Observation, Result, STEP, Setup, State};
use lowgate_terrain::refuse;
use serde::Serialize;
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

const PROTOCOL: u32 = 1;
const MAX_REPLY_BYTES: u64 = 65_536;

#[derive(Serialize)]
struct Message<'a> {
    protocol: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<serde_json::Value>,
    observation: &'a Observation,
    truth: &'a State,
}

pub(crate) struct Program {
    name: String,
    child: Child,
    requests: Option<Sender<Vec<u8>>>,
    replies: Receiver<Vec<u8>>,
    patience: Duration,
    start: Option<serde_json::Value>,
}

impl Program {
    pub fn start(words: &[String], setup: &Setup, seed: u64, patience: Duration) -> Result<Self> {
        let Some((program, arguments)) = words.split_first() else { refuse!("the controller has no command") };
        let spawned =
            std::process::Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.map_err(|error| {
            Error::Invalid(format!(
                "the controller `{program}` could not be started: {error}; check its path and that it is executable"
            ))
        })?;
        let ((requests, inbox), (outbox, replies)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        // Writing can block as well as reading, so a thread does both and only the wait is timed.
        if let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) {
            std::thread::spawn(move || {
                let mut output = BufReader::new(output);
                for request in inbox {
                    let (written, mut reply) = (input.write_all(&request), Vec::new());
                    let read = output.by_ref().take(MAX_REPLY_BYTES).read_until(b'\n', &mut reply);
                    if !matches!(read, Ok(1..)) || outbox.send(reply).is_err() || written.is_err() {
                        return;
                    }
                }
            });
        }
        let start = json!({"seed": seed, "step": STEP, "scenario": setup.scenario(), "vehicle": setup.vehicle()});
        Ok(Self { name: words.join(" "), child, requests: Some(requests), replies, patience, start: Some(start) })
    }

    /// Gives the program a moment to end by itself.
    fn wait_briefly(&mut self) -> Option<std::process::ExitStatus> {
        (0..200).find_map(|_| {
            self.child.try_wait().ok().flatten().or_else(|| {
                std::thread::sleep(Duration::from_millis(2));
                None
            })
        })
    }
}

impl Controller for Program {
    fn command(&mut self, observation: &Observation, truth: &State) -> Result<Command> {
        let mut request =
            serde_json::to_vec(&Message { protocol: PROTOCOL, start: self.start.take(), observation, truth })
                .unwrap_or_default();
        request.push(b'\n');
        // If the thread has gone, the wait below says so.
        self.requests.iter().for_each(|requests| drop(requests.send(request.clone())));
        let fault = match self.replies.recv_timeout(self.patience) {
            Ok(reply) => {
                let text = String::from_utf8_lossy(&reply);
                let shown: String = text.trim().chars().take(80).collect();
                match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
                    Ok(command) if shown.starts_with('{') => return Ok(command),
                    _ if ["NaN", "Infinity", "nan", "null"].iter().any(|word| text.contains(word)) => {
                        format!("sent {shown:?}; every value must be a finite number, not NaN")
                    }
                    Ok(_) => format!("sent {shown:?}; reply with one JSON object a line"),
                    Err(error) => format!(
                        "sent {shown:?}, which is not a command ({error}); reply with one JSON object a line, such as {{\"throttle\": 0.3}}, and print anything else to standard error"
                    ),
                }
            }
            Err(RecvTimeoutError::Timeout) => format!(
                "did not answer within {:?}; flush its output after each line, or raise --controller-timeout",
                self.patience
            ),
            Err(RecvTimeoutError::Disconnected) => {
                let status =
                    self.wait_briefly().map_or("closed its output".into(), |status| format!("exited ({status})"));
                format!("{status}; it must answer every line until its input ends")
            }
        };
        refuse!("at tick {} the controller `{}` {fault}", truth.tick, self.name)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.requests = None;
        if self.wait_briefly().is_none() && self.child.kill().is_ok() {
            drop(self.child.wait());
        }
    }
}
