//! A controller in another process: one JSON line out and one back, in lockstep.
//!
//! A reply carries no step number, so the only sign of one too many is that it is there before it
//! was asked for. That is looked for before each step, and again when the program has ended.

mod command_line;
mod family;
mod pipes;

pub(crate) use command_line::split_command;

use crate::{Command, Controller, Error, Observation, Result, STEP, Setup, State};
use family::Family;
use lowgate_terrain::refuse;
use pipes::Pipes;
use serde::Serialize;
use serde_json::json;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

const PROTOCOL: u32 = 1;
/// An error shows no more of a reply than this many characters.
const LONGEST_QUOTATION: usize = 80;
/// How long a program that has closed its output is given to exit, so that its status can be reported.
const MOMENT: Duration = Duration::from_millis(400);
/// What programs write for a number that is not finite.
const NOT_FINITE: [&str; 4] = ["NaN", "Infinity", "nan", "null"];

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
    family: Family,
    pipes: Pipes,
    patience: Duration,
    /// What the first message has besides the others' fields, until it has been sent.
    start: Option<serde_json::Value>,
    /// A program that has fallen silent is not waited for a second time.
    is_stuck: bool,
}

impl Program {
    pub fn start(words: &[String], setup: &Setup, seed: u64, patience: Duration) -> Result<Self> {
        let Some((program, arguments)) = words.split_first() else {
            refuse!("the controller has no command")
        };
        let (family, input, output) = Family::start(program, arguments).map_err(|error| {
            Error::Invalid(format!(
                "the controller `{program}` could not be started: {error}; check its path and that it is executable"
            ))
        })?;
        let start = json!({"seed": seed, "step": STEP, "scenario": setup.scenario(), "vehicle": setup.vehicle().for_protocol()});
        let pipes = Pipes::new(input, output);
        Ok(Self {
            name: words.join(" "),
            family,
            pipes,
            patience,
            start: Some(start),
            is_stuck: false,
        })
    }

    /// An error's text is to follow the program's name in a sentence.
    fn exchange(&mut self, observation: &Observation, truth: &State) -> Result<Command, String> {
        let is_first = self.start.is_some();
        if !is_first && let Some(early) = self.pipes.line_waiting() {
            return Err(read_reply(&early)
                .err()
                .unwrap_or_else(|| extra_reply(&early)));
        }
        let message = Message {
            protocol: PROTOCOL,
            start: self.start.take(),
            observation,
            truth,
        };
        self.pipes
            .send_line(serde_json::to_vec(&message).unwrap_or_default());
        match self.pipes.next_line(self.patience) {
            Ok(reply) => read_reply(&reply),
            Err(RecvTimeoutError::Timeout) => {
                self.is_stuck = true;
                Err(format!(
                    "did not answer within {:?}; flush its output after each line, or raise --controller-timeout",
                    self.patience
                ))
            }
            Err(RecvTimeoutError::Disconnected) => {
                let status = self.family.wait(MOMENT);
                let ending = status.map_or("closed its output".into(), |status| {
                    format!("exited ({status})")
                });
                Err(format!(
                    "{ending}; it must answer every line until its input ends"
                ))
            }
        }
    }

    /// Ends the program's input, gives it its time to exit, and then stops it and all that it started.
    /// Gives the first command that it sent meanwhile, which nothing asked for. A second call does nothing.
    fn end(&mut self) -> Option<String> {
        let leftover = self.pipes.close(|line| read_reply(line).is_ok())?;
        if !self.is_stuck && self.family.wait(self.patience).is_none() {
            eprintln!(
                "warning: the controller `{}` was stopped {:?} after its input ended; make it exit then, or raise --controller-timeout",
                self.name, self.patience
            );
        }
        self.family.stop();
        leftover.recv_timeout(MOMENT).ok()
    }
}

impl Controller for Program {
    fn command(&mut self, observation: &Observation, truth: &State) -> Result<Command> {
        self.exchange(observation, truth).map_err(|fault| {
            Error::Invalid(format!(
                "at tick {} the controller `{}` {fault}",
                truth.tick, self.name
            ))
        })
    }

    fn finish(&mut self) -> Result<()> {
        match self.end() {
            Some(leftover) => refuse!("the controller `{}` {}", self.name, extra_reply(&leftover)),
            None => Ok(()),
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.end();
    }
}

fn read_reply(line: &str) -> Result<Command, String> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let fault = match serde_json::from_str(line) {
        Ok(command) if line.starts_with('{') => return Ok(command),
        _ if NOT_FINITE.iter().any(|word| line.contains(word)) => {
            "; every value must be a finite number, not NaN or null".into()
        }
        Ok(_) => "; reply with one JSON object a line".into(),
        Err(error) => format!(
            ", which is not a command ({error}); reply with one JSON object a line, such as {{\"throttle\": 0.3}}, and print anything else to standard error"
        ),
    };
    Err(format!("sent {}{fault}", quote(line)))
}

fn extra_reply(line: &str) -> String {
    format!(
        "sent an extra reply, {}, so its commands would act late; answer each line with exactly one line",
        quote(line)
    )
}

fn quote(line: &str) -> String {
    format!(
        "{:?}",
        line.trim()
            .chars()
            .take(LONGEST_QUOTATION)
            .collect::<String>()
    )
}
