//! The Moon, a setup and a simulation. Structured values cross as JSON, so that they have the same
//! names here as on the command line and in the `exec:` protocol.

use crate::{invalid, raise, threads};
use lowgate_sim::internal::Choices;
use lowgate_sim::{Autopilot, Command, Controller, Recording, Scenario};
use lowgate_terrain::Site;
use lowgate_terrain::export::Export;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;

/// What `World._choice` gives.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct WorldChoice {
    preset: Option<String>,
    file: Option<PathBuf>,
    seed: Option<u64>,
    /// A JSON list of elevation files.
    dem: String,
    detail: Option<bool>,
}

impl WorldChoice {
    fn choices(self) -> PyResult<Choices> {
        let models = serde_json::from_str(&self.dem).map_err(invalid("dem"))?;
        let Self {
            preset,
            file: world_file,
            seed,
            detail,
            ..
        } = self;
        Ok(Choices {
            preset,
            world_file,
            seed,
            detail,
            models,
            ..Choices::default()
        })
    }
}

fn parse_site(site: Option<&str>) -> PyResult<Option<Site>> {
    site.map(str::parse).transpose().map_err(raise)
}

#[pyclass(frozen)]
pub struct Moon(lowgate_terrain::Moon);

#[pymethods]
impl Moon {
    #[new]
    fn new(py: Python, world: WorldChoice) -> PyResult<Self> {
        let choices = world.choices()?;
        py.detach(|| lowgate_terrain::Moon::new(choices.world()?))
            .map(Self)
            .map_err(raise)
    }

    fn grid<'py>(
        &self,
        py: Python<'py>,
        site: Option<&str>,
        size: usize,
        spacing: f64,
        offset: [f64; 2],
        layer: &str,
        rocks: bool,
    ) -> PyResult<Bound<'py, PyArray1<f32>>> {
        let mut export = Export::default();
        export.site = parse_site(site)?
            .or(self.0.measured_site())
            .unwrap_or_default();
        (
            export.size,
            export.spacing,
            export.offset,
            export.layer,
            export.rocks,
        ) = (size, spacing, offset, layer.parse().map_err(raise)?, rocks);
        let pool = threads::pool(py)?;
        Ok(py
            .detach(|| pool.install(|| export.values(&self.0)))
            .map_err(raise)?
            .into_pyarray(py))
    }
}

#[pyclass(frozen)]
pub struct Setup(pub lowgate_sim::Setup);

#[pymethods]
impl Setup {
    #[new]
    fn new(
        py: Python,
        scenario: &str,
        vehicle: Option<String>,
        site: Option<&str>,
        world: WorldChoice,
    ) -> PyResult<Self> {
        let choices = Choices {
            site: parse_site(site)?,
            vehicle,
            ..world.choices()?
        };
        py.detach(|| choices.setup(Scenario::load(scenario)?))
            .map(Self)
            .map_err(raise)
    }
}

#[pyclass]
pub struct Simulation {
    simulation: lowgate_sim::Simulation,
    autopilot: Autopilot,
    recording: Option<Recording>,
}

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python, setup: &Setup, seed: u64, record: bool) -> Self {
        let simulation = py.detach(|| lowgate_sim::Simulation::new(&setup.0, seed));
        Self {
            autopilot: Autopilot::new(&setup.0),
            recording: record.then(|| Recording::begin(&simulation)),
            simulation,
        }
    }

    fn step(&mut self, command: &str) -> PyResult<()> {
        let command: Command = serde_json::from_str(command)
            .map_err(invalid("not a command, or a value is not finite"))?;
        self.simulation.step(&command).map_err(raise)?;
        self.recording
            .iter_mut()
            .for_each(|recording| recording.push(&command, &self.simulation));
        Ok(())
    }

    fn autopilot(&mut self) -> PyResult<String> {
        Ok(json!(
            self.autopilot
                .command(self.simulation.observation(), self.simulation.state())
                .map_err(raise)?
        )
        .to_string())
    }

    fn run_autopilot(&mut self, py: Python) -> PyResult<String> {
        let Self {
            simulation,
            autopilot,
            recording,
        } = self;
        let result = py.detach(|| {
            simulation.run_watched(autopilot, |command, after| {
                recording
                    .iter_mut()
                    .for_each(|recording| recording.push(command, after))
            })
        });
        Ok(json!(result.map_err(raise)?).to_string())
    }

    fn observation(&self) -> PyResult<String> {
        serde_json::to_string(self.simulation.observation()).map_err(invalid("observation"))
    }

    fn truth(&self) -> PyResult<String> {
        serde_json::to_string(self.simulation.state()).map_err(invalid("state"))
    }

    fn result(&self) -> Option<String> {
        self.simulation
            .result()
            .map(|result| json!(result).to_string())
    }

    fn state_hash(&self) -> String {
        self.simulation.state_hash()
    }

    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.recording
            .as_ref()
            .ok_or(PyValueError::new_err(
                "nothing was recorded; make the Simulation with record=True",
            ))?
            .save(path)
            .map_err(raise)
    }
}
