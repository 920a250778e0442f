//! Any number of tasks, stepped together without the GIL.
//!
//! Arrays cross flat, with one environment's values after another's. A small batch runs on the
//! calling thread, and a large one is shared with the pool.

use crate::errors::raise;
use crate::task::action::{self, Action, LAST_CHOICE};
use crate::task::{Task, Transition, observation};
use crate::threads;
use crate::world::Setup;
use lowgate_sim::picture;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

const MAX_ENVIRONMENTS: usize = 4096;
const MAX_REPEAT: u32 = 100;
/// Fewer steps than this are done sooner than another thread wakes.
const STEPS_PER_THREAD: usize = 8;
/// Tasks are begun from the ground up, in bands of altitude that are this many metres deep.
const ALTITUDE_BAND: u32 = 4;
const BYTES_PER_PIXEL: usize = 3;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass]
pub struct Environments {
    tasks: Vec<Task>,
    setup: lowgate_sim::Setup,
    discrete: bool,
    repeat: u32,
}

/// One task, with the places for what comes of working on it.
struct Job<'a, T> {
    index: usize,
    task: &'a mut Task,
    observation: &'a mut [f32],
    result: &'a mut Option<T>,
}

impl Environments {
    /// Checks the values that Python sent, and gives one continuous action for each environment.
    fn decode(&self, values: &[f64]) -> PyResult<Vec<Action>> {
        let count = self.tasks.len();
        let width = if self.discrete {
            1
        } else {
            action::size(&self.setup)
        };
        let are_finite = values.iter().all(|value| value.is_finite());
        if values.len() != width * count || !are_finite {
            return Err(PyValueError::new_err(format!(
                "an action must be {width} finite number(s) for each of {count} environment(s)"
            )));
        }
        if self.discrete {
            return values
                .iter()
                .map(|&value| self.decode_choice(value))
                .collect();
        }
        let padded = |values: &[f64]| {
            let mut action = Action::default();
            action[..width].copy_from_slice(values);
            action
        };
        Ok(values.chunks(width).map(padded).collect())
    }

    fn decode_choice(&self, value: f64) -> PyResult<Action> {
        let is_in_range = (0.0..=LAST_CHOICE as f64).contains(&value);
        if !is_in_range || value.fract() != 0.0 {
            return Err(PyValueError::new_err(format!(
                "{value} is not a discrete action; use a whole number from 0 to {LAST_CHOICE}"
            )));
        }
        Ok(action::from_choice(&self.setup, value as usize))
    }

    /// Runs `work` on every task. Gives the observations that follow, and the results of the work.
    fn each<T: Send>(
        &mut self,
        py: Python,
        work: impl Fn(usize, &mut Task) -> T + Sync,
    ) -> PyResult<(Vec<f32>, Vec<T>)> {
        let count = self.tasks.len();
        let width = observation::size(&self.setup);
        let mut observations = vec![0.0; width * count];
        let mut results: Vec<_> = (0..count).map(|_| None).collect();

        let places = observations.chunks_mut(width).zip(&mut results);
        let mut jobs = Vec::with_capacity(count);
        for (task, (observation, result)) in self.tasks.iter_mut().zip(places) {
            jobs.push(Job {
                index: jobs.len(),
                task,
                observation,
                result,
            });
        }
        // Near the ground a step may have to make new terrain. If such steps are begun first, the
        // quick ones are done meanwhile.
        jobs.sort_by_key(|job| job.task.simulation.state().altitude as u32 / ALTITUDE_BAND);

        let run = |job: Job<T>| {
            *job.result = Some(work(job.index, job.task));
            observation::write(&mut job.task.simulation, job.observation);
        };
        let steps = count * self.repeat as usize;
        let useful_threads = (steps / STEPS_PER_THREAD).min(count);
        if useful_threads > 1 {
            let pool = threads::pool(py)?;
            py.detach(|| threads::share(pool, useful_threads - 1, jobs.into_iter(), run));
        } else {
            py.detach(|| jobs.into_iter().for_each(run));
        }
        Ok((observations, results.into_iter().flatten().collect()))
    }
}

#[pymethods]
impl Environments {
    #[new]
    fn new(setup: &Setup, count: usize, discrete: bool, repeat: u32) -> PyResult<Self> {
        if !(1..=MAX_ENVIRONMENTS).contains(&count) || !(1..=MAX_REPEAT).contains(&repeat) {
            return Err(PyValueError::new_err(format!(
                "num_envs must be 1 to {MAX_ENVIRONMENTS}, and action_repeat 1 to {MAX_REPEAT}"
            )));
        }
        Ok(Self {
            tasks: (0..count).map(|_| Task::new(&setup.0)).collect(),
            setup: setup.0.clone(),
            discrete,
            repeat,
        })
    }

    /// The number of values in an observation, and in a continuous action.
    fn sizes(&self) -> (usize, usize) {
        (observation::size(&self.setup), action::size(&self.setup))
    }

    /// Resets each environment that is given a seed.
    fn reset<'py>(
        &mut self,
        py: Python<'py>,
        seeds: Vec<Option<u64>>,
    ) -> PyResult<Array<'py, f32>> {
        let reset = |index: usize, task: &mut Task| {
            if let Some(&Some(seed)) = seeds.get(index) {
                task.reset(seed);
            }
        };
        let (observations, _) = self.each(py, reset)?;
        Ok(observations.into_pyarray(py))
    }

    /// Gives the observations, the rewards, and which episodes were terminated and truncated. An
    /// environment that is listed in `resets`, with a seed, is reset instead of stepped.
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        actions: numpy::PyReadonlyArray1<f64>,
        resets: Vec<(usize, u64)>,
    ) -> PyResult<(
        Array<'py, f32>,
        Array<'py, f64>,
        Array<'py, bool>,
        Array<'py, bool>,
    )> {
        let actions = self.decode(actions.as_slice()?)?;
        let repeat = self.repeat;
        let step_or_reset = |index: usize, task: &mut Task| {
            let reset = resets.iter().find(|(listed, _)| *listed == index);
            if let Some(&(_, seed)) = reset {
                task.reset(seed);
                return Ok(Transition::default());
            }
            task.step(&actions[index], repeat)
        };
        let (observations, steps) = self.each(py, step_or_reset)?;
        let steps: Result<Vec<_>, _> = steps.into_iter().collect();
        let steps = steps.map_err(raise)?;
        let flags = |flag: fn(&Transition) -> bool| PyArray1::from_iter(py, steps.iter().map(flag));
        Ok((
            observations.into_pyarray(py),
            PyArray1::from_iter(py, steps.iter().map(|step| step.reward)),
            flags(|step| step.terminated),
            flags(|step| step.truncated),
        ))
    }

    /// The verdict as JSON, once that environment has one.
    fn result(&self, index: usize) -> Option<String> {
        let result = self.tasks.get(index)?.simulation.result()?;
        Some(serde_json::json!(result).to_string())
    }

    /// Each environment's picture as RGB, one after the other.
    fn render<'py>(
        &mut self,
        py: Python<'py>,
        width: usize,
        height: usize,
    ) -> PyResult<Array<'py, u8>> {
        let bytes = BYTES_PER_PIXEL * width * height * self.tasks.len();
        let mut pictures = Vec::new();
        pictures.try_reserve_exact(bytes).map_err(|_| {
            PyMemoryError::new_err(format!(
                "the pictures need {bytes} bytes of memory; render fewer environments"
            ))
        })?;
        py.detach(|| {
            for task in &mut self.tasks {
                pictures.extend(picture(&mut task.simulation, [width, height]));
            }
        });
        Ok(pictures.into_pyarray(py))
    }
}
