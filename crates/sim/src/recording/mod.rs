//! Recordings: a header line and then one JSON line a step.
//!
//! They hold states as well as commands, so they play without running the physics, and go on
//! playing after it has changed.

mod models;
mod step;
mod telemetry;

use crate::frame::Frame;
use crate::parts::PartStates;
use crate::vehicle::Vehicle;
use crate::vehicle_file::read_stored;
use crate::{Command, EpisodeResult, Error, Result, Scenario, Setup, Simulation, State};
use lowgate_terrain::files::{folder_of, write_atomically};
use lowgate_terrain::{World, refuse};
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use step::Step;

const FORMAT: &str = "lowgate-recording";
/// A recording has the version of its vehicle's file, so this is the newest of both.
const NEWEST_VERSION: u64 = 2;
/// A little over six hours.
const MAX_STEPS: usize = 1_100_000;
/// No more of a line is read, so that a file of another kind cannot fill the memory.
const MAX_LINE_BYTES: u64 = 4 << 20;

#[derive(Clone, Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    made_by: String,
    seed: u64,
    steps: usize,
    world: World,
    scenario: Scenario,
    #[serde(deserialize_with = "read_stored")]
    vehicle: Vehicle,
    frame: Frame,
    start: State,
    result: Option<EpisodeResult>,
}

/// One episode, as it was flown.
#[derive(Clone)]
pub struct Recording {
    header: Header,
    steps: Vec<Step>,
}

impl Recording {
    /// An empty recording of a simulation that has not been stepped.
    pub fn begin(simulation: &Simulation) -> Self {
        let setup = simulation.setup();
        let header = Header {
            format: FORMAT.into(),
            version: setup.vehicle().version(),
            made_by: env!("CARGO_PKG_VERSION").into(),
            seed: simulation.seed(),
            steps: 0,
            world: setup.moon().world().portable(),
            scenario: setup.scenario().clone(),
            vehicle: setup.vehicle().clone(),
            frame: *simulation.frame(),
            start: *simulation.state(),
            result: None,
        };
        Self {
            header,
            steps: Vec::new(),
        }
    }

    /// Adds the step that `command` has just made, up to about six hours of them.
    pub fn push(&mut self, command: &Command, simulation: &Simulation) {
        if self.steps.len() < MAX_STEPS {
            self.steps.push(Step {
                command: (*command).into(),
                state: *simulation.state(),
            });
            self.header.steps = self.steps.len();
        }
        if self.header.result.is_none() {
            self.header.result = simulation.result().cloned();
        }
    }

    /// Writes the file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), |out| {
            serde_json::to_writer(&mut *out, &self.header)?;
            for step in &self.steps {
                out.write_all(b"\n")?;
                serde_json::to_writer(&mut *out, step)?;
            }
            out.write_all(b"\n")
        })
    }

    /// Reads a file. Elevation models that have moved along with it are found again.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut file = BufReader::new(std::fs::File::open(path).map_err(Error::file(path))?);
        // The first line is read loosely at first, so that a file of another kind or version is
        // not reported as damaged.
        let first = serde_json::from_slice(&read_line(&mut file, path)?).unwrap_or_default();
        check_format(&first, path)?;
        let damaged = |line: usize, error: serde_json::Error| {
            Error::Invalid(format!(
                "{}, line {line}: the recording is truncated or damaged ({error}); copy or record it again",
                path.display()
            ))
        };
        let mut header: Header =
            serde_json::from_value(first).map_err(|error| damaged(1, error))?;
        models::follow_move(&mut header.world, folder_of(path));
        if header.steps > MAX_STEPS {
            refuse!(
                "{}: `steps` is {}, and the limit is {MAX_STEPS}; the recording is damaged",
                path.display(),
                header.steps
            );
        }
        let mut steps = Vec::new();
        for line_number in (2..).take(header.steps) {
            let line = read_line(&mut file, path)?;
            let step =
                serde_json::from_slice(&line).map_err(|error| damaged(line_number, error))?;
            steps.push(step);
        }
        let mut recording = Self { header, steps };
        recording.complete_states(path)?;
        Ok(recording)
    }

    /// Gives the states of a version 1 vehicle their parts, which they need not have been stored
    /// with, and refuses a state whose parts are not the vehicle's.
    fn complete_states(&mut self, path: &Path) -> Result<()> {
        let Header { vehicle, start, .. } = &mut self.header;
        let later = self.steps.iter_mut().map(|step| &mut step.state);
        for (state, line) in std::iter::once(start).chain(later).zip(1_usize..) {
            if vehicle.version() == 1 && state.parts == PartStates::default() {
                vehicle.restore_parts(state);
            }
            if !vehicle.is_described_by(state) {
                refuse!(
                    "{}, line {line}: the recording is damaged, as its `parts` are not the vehicle's; copy or record it again",
                    path.display()
                );
            }
        }
        Ok(())
    }

    /// Says where its elevation models are now, in the order in which they were first given.
    pub fn move_models(&mut self, files: &[PathBuf]) -> Result<()> {
        let models = &mut self.header.world.dem;
        if files.len() != models.len() {
            refuse!(
                "it was flown on {} elevation file(s), and --dem names {}; name each once",
                models.len(),
                files.len()
            );
        }
        for (model, file) in models.iter_mut().zip(files) {
            model.file.clone_from(file);
        }
        Ok(())
    }

    /// The scenario, vehicle and world as they were recorded.
    pub fn setup(&self) -> Result<Setup> {
        let moon = models::open_moon(&self.header.world)?;
        Setup::on(
            Arc::new(moon),
            self.header.scenario.clone(),
            self.header.vehicle.clone(),
        )
    }

    /// Flies the commands again, and gives the first tick whose state differs, if one does.
    pub fn verify(&self) -> Result<Option<u64>> {
        let mut simulation = Simulation::new(&self.setup()?, self.header.seed);
        if *simulation.state() != self.header.start || *simulation.frame() != self.header.frame {
            return Ok(Some(0));
        }
        for step in &self.steps {
            simulation.step(&step.command())?;
            if *simulation.state() != step.state {
                return Ok(Some(simulation.state().tick));
            }
        }
        Ok(None)
    }

    /// Every state, from the start, one for each step.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        (0..=self.steps.len()).map(|step| self.state(step))
    }

    /// The state after `step` steps, or the last.
    pub fn state(&self, step: usize) -> &State {
        match step.min(self.steps.len()) {
            0 => &self.header.start,
            taken => &self.steps[taken - 1].state,
        }
    }

    /// The episode's seed.
    pub fn seed(&self) -> u64 {
        self.header.seed
    }

    /// Whether the physics may have changed since it was made.
    pub fn is_from_another_release(&self) -> bool {
        self.header.made_by != env!("CARGO_PKG_VERSION")
    }

    /// The verdict, if the episode got that far.
    pub fn result(&self) -> Option<&EpisodeResult> {
        self.header.result.as_ref()
    }

    /// Where its target frame stood on the Moon.
    pub fn frame(&self) -> &Frame {
        &self.header.frame
    }
}

fn read_line(file: &mut impl BufRead, path: &Path) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    file.take(MAX_LINE_BYTES)
        .read_until(b'\n', &mut line)
        .map_err(Error::file(path))?;
    Ok(line)
}

/// Refuses a header that is not that of a recording which this build reads.
fn check_format(header: &serde_json::Value, path: &Path) -> Result<()> {
    if header["format"] != FORMAT {
        refuse!(
            "{}: not a Lowgate recording; make one with `lowgate sim --record FILE`",
            path.display()
        );
    }
    let version = header["version"].as_u64().unwrap_or(0);
    if !(1..=NEWEST_VERSION).contains(&version) {
        refuse!(
            "{}: recording `version` {} is not one that this build reads; upgrade Lowgate",
            path.display(),
            header["version"]
        );
    }
    Ok(())
}
