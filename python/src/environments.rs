//! Any number of tasks, stepped together without the GIL.

use crate::simulation::Setup;
use crate::task::{self, Task, Transition};
use crate::{raise, threads};
use lowgate_sim::internal::picture;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

const MAX_ENVIRONMENTS: usize = 4096;
/// Fewer steps than this are done sooner than another thread wakes.
const STEPS_PER_THREAD: usize = 8;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass]
pub struct Environments {
    tasks: Vec<Task>,
    setup: lowgate_sim::Setup,
    discrete: bool,
    repeat: u32,
}

impl Environments {
    /// One continuous action for each environment.
    fn decode(&self, actions: &[f64]) -> PyResult<Vec<[f64; 4]>> {
        let width = if self.discrete {
            1
        } else {
            task::sizes(&self.setup).1
        };
        if actions.len() != width * self.tasks.len()
            || !actions.iter().all(|value| value.is_finite())
        {
            return Err(PyValueError::new_err(format!(
                "an action must be {width} finite number(s) for each of {} environment(s)",
                self.tasks.len()
            )));
        }
        let decode = |action: &[f64]| match self.discrete {
            false => Ok(std::array::from_fn(|i| {
                action.get(i).copied().unwrap_or(0.0)
            })),
            true if (0.0..=8.0).contains(&action[0]) && action[0].fract() == 0.0 => {
                Ok(task::discrete(&self.setup, action[0] as usize))
            }
            true => Err(PyValueError::new_err(format!(
                "{} is not a discrete action; use a whole number from 0 to 8",
                action[0]
            ))),
        };
        actions.chunks(width).map(decode).collect()
    }

    /// Runs `work` on every task, and gives its results with the observations that follow.
    fn each<T: Send>(
        &mut self,
        py: Python,
        work: impl Fn(usize, &mut Task) -> T + Sync,
    ) -> PyResult<(Vec<f32>, Vec<T>)> {
        let (width, count) = (task::sizes(&self.setup).0, self.tasks.len());
        let (mut observations, mut results) = (
            vec![0.0; width * count],
            Vec::from_iter((0..count).map(|_| None)),
        );
        let mut jobs: Vec<_> = self
            .tasks
            .iter_mut()
            .zip(observations.chunks_mut(width).zip(&mut results))
            .enumerate()
            .collect();
        // Near the ground a step may have to make new terrain. Begun first, that overlaps the quick steps.
        jobs.sort_by_key(|(_, (task, _))| task.simulation.state().altitude as u32 / 4);
        let jobs = jobs.into_iter();
        let one =
            |(index, (task, (out, result))): (usize, (&mut Task, (&mut [f32], &mut Option<T>)))| {
                *result = Some(work(index, task));
                task.observe(out);
            };
        match (count * self.repeat as usize / STEPS_PER_THREAD).min(count) {
            0 | 1 => py.detach(|| jobs.for_each(one)),
            wanted => {
                let pool = threads::pool(py)?;
                py.detach(|| threads::share(pool, wanted - 1, jobs, one));
            }
        }
        Ok((observations, results.into_iter().flatten().collect()))
    }
}

#[pymethods]
impl Environments {
    #[new]
    fn new(setup: &Setup, count: usize, discrete: bool, repeat: u32) -> PyResult<Self> {
        if !(1..=MAX_ENVIRONMENTS).contains(&count) || !(1..=100).contains(&repeat) {
            return Err(PyValueError::new_err(format!(
                "num_envs must be 1 to {MAX_ENVIRONMENTS}, and action_repeat 1 to 100"
            )));
        }
        Ok(Self {
            tasks: (0..count).map(|_| Task::new(&setup.0)).collect(),
            setup: setup.0.clone(),
            discrete,
            repeat,
        })
    }

    fn sizes(&self) -> (usize, usize) {
        task::sizes(&self.setup)
    }

    /// Resets each environment that is given a seed.
    fn reset<'py>(
        &mut self,
        py: Python<'py>,
        seeds: Vec<Option<u64>>,
    ) -> PyResult<Array<'py, f32>> {
        let reset = |index: usize, task: &mut Task| {
            seeds
                .get(index)
                .into_iter()
                .flatten()
                .for_each(|&seed| task.reset(seed))
        };
        Ok(self.each(py, reset)?.0.into_pyarray(py))
    }

    /// An environment that is listed in `resets`, with a seed, is reset instead of stepped.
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
        let (actions, repeat) = (self.decode(actions.as_slice()?)?, self.repeat);
        let (observations, steps) = self.each(py, |index, task| {
            match resets.iter().find(|reset| reset.0 == index) {
                Some(&(_, seed)) => {
                    task.reset(seed);
                    Ok(Transition {
                        reward: 0.0,
                        terminated: false,
                        truncated: false,
                    })
                }
                None => task.step(&actions[index], repeat),
            }
        })?;
        let steps = steps
            .into_iter()
            .collect::<Result<Vec<_>, _>>()
            .map_err(raise)?;
        let flags = |flag: fn(&Transition) -> bool| PyArray1::from_iter(py, steps.iter().map(flag));
        Ok((
            observations.into_pyarray(py),
            PyArray1::from_iter(py, steps.iter().map(|step| step.reward)),
            flags(|step| step.terminated),
            flags(|step| step.truncated),
        ))
    }

    fn result(&self, index: usize) -> Option<String> {
        Some(serde_json::json!(self.tasks.get(index)?.simulation.result()?).to_string())
    }

    /// Each environment's picture as RGB, one after the other.
    fn render<'py>(
        &mut self,
        py: Python<'py>,
        width: usize,
        height: usize,
    ) -> PyResult<Array<'py, u8>> {
        let bytes = 3 * width * height * self.tasks.len();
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
