//! The Moon, a setup and a simulation. Structured values cross as JSON, so that they have the same
//! names here as on the command line and in the `exec:` protocol.

use crate::{raise, threads};
use lowgate_sim::internal::write_report;
use lowgate_sim::{Autopilot, Command, Controller, Recording, Scenario, Summary};
use lowgate_terrain::export::Export;
use lowgate_terrain::{Site, World};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;

fn invalid(what: &str) -> impl Fn(serde_json::Error) -> PyErr + '_ {
    move |error| PyValueError::new_err(format!("{what}: {error}"))
}

/// A preset or a world file, with a seed and a JSON list of elevation files.
#[derive(FromPyObject)]
struct WorldChoice(String, Option<PathBuf>, Option<u64>, String, Option<bool>);

impl WorldChoice {
    fn build(self) -> PyResult<World> {
        let mut world = self.1.map_or_else(|| World::preset(&self.0), World::load).map_err(raise)?;
        (world.seed, world.detail) = (self.2.unwrap_or(world.seed), self.4.unwrap_or(world.detail));
        world.dem.extend(serde_json::from_str::<Vec<_>>(&self.3).map_err(invalid("dem"))?);
        Ok(world)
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
        py.detach(|| lowgate_terrain::Moon::new(world.build()?).map(Self).map_err(raise))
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
        export.site = parse_site(site)?.or(self.0.measured_site()).unwrap_or_default();
        (export.size, export.spacing, export.offset, export.layer, export.rocks) =
            (size, spacing, offset, layer.parse().map_err(raise)?, rocks);
        let pool = threads::pool(py)?;
        Ok(py.detach(|| pool.install(|| export.values(&self.0))).map_err(raise)?.into_pyarray(py))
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
        let mut scenario = Scenario::load(scenario).map_err(raise)?;
        (scenario.site, scenario.vehicle) = (parse_site(site)?.or(scenario.site), vehicle.unwrap_or(scenario.vehicle));
        py.detach(|| lowgate_sim::Setup::new(scenario, world.build()?).map(Self).map_err(raise))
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
        let command: Command =
            serde_json::from_str(command).map_err(invalid("not a command, or a value is not finite"))?;
        self.simulation.step(&command).map_err(raise)?;
        self.recording.iter_mut().for_each(|recording| recording.push(&command, &self.simulation));
        Ok(())
    }

    fn autopilot(&mut self) -> PyResult<String> {
        Ok(json!(self.autopilot.command(self.simulation.observation(), self.simulation.state()).map_err(raise)?)
            .to_string())
    }

    fn run_autopilot(&mut self, py: Python) -> PyResult<String> {
        let Self { simulation, autopilot, recording } = self;
        let result = py.detach(|| {
            simulation.run_watched(autopilot, |command, after| {
                recording.iter_mut().for_each(|recording| recording.push(command, after))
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
        self.simulation.result().map(|result| json!(result).to_string())
    }

    fn state_hash(&self) -> String {
        self.simulation.state_hash()
    }

    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.recording
            .as_ref()
            .ok_or(PyValueError::new_err("nothing was recorded; make the Simulation with record=True"))?
            .save(path)
            .map_err(raise)
    }
}

/// Counts results, and writes the CSV file and the report if given a folder.
#[pyfunction]
pub fn summarise(
    setup: &Setup,
    results: &str,
    error: Option<String>,
    folder: Option<PathBuf>,
    controller: &str,
    replay: &str,
) -> PyResult<String> {
    let mut summary = Summary::new(serde_json::from_str(results).map_err(invalid("results"))?);
    summary.error = error;
    folder.iter().try_for_each(|folder| write_report(folder, &setup.0, &summary, controller, replay)).map_err(raise)?;
    Ok(json!(summary).to_string())
}
