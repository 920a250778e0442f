//! The Moon and the setup that a `World` chooses, by the same rules as the command line's flags.

use crate::errors::{invalid, raise};
use crate::threads;
use lowgate_sim::{Choices, Scenario};
use lowgate_terrain::Site;
use lowgate_terrain::export::Export;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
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
        let mut choices = Choices::default();
        choices.preset = self.preset;
        choices.world_file = self.file;
        choices.seed = self.seed;
        choices.detail = self.detail;
        choices.models = serde_json::from_str(&self.dem).map_err(invalid("dem"))?;
        Ok(choices)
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
        let moon = py.detach(|| lowgate_terrain::Moon::new(choices.world()?));
        moon.map(Self).map_err(raise)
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
        let Self(moon) = self;
        let site = parse_site(site)?.or(moon.measured_site());
        let mut export = Export::default();
        export.site = site.unwrap_or_default();
        export.size = size;
        export.spacing = spacing;
        export.offset = offset;
        export.layer = layer.parse().map_err(raise)?;
        export.rocks = rocks;

        let pool = threads::pool(py)?;
        let values = py.detach(|| pool.install(|| export.values(moon)));
        Ok(values.map_err(raise)?.into_pyarray(py))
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
        let mut choices = world.choices()?;
        choices.site = parse_site(site)?;
        choices.vehicle = vehicle;
        let setup = py.detach(|| choices.setup(Scenario::load(scenario)?));
        setup.map(Self).map_err(raise)
    }
}
