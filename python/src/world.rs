//! The Moon and the setup that a `World` chooses, by the same rules as the command line's flags.

use crate::errors::{invalid, raise};
use crate::threads;
use lowgate_sim::{Choices, Scenario};
use lowgate_terrain::Site;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::sky::{Date, Sky, night_warning};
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
    geology: Option<u32>,
    albedo: Option<PathBuf>,
    date: Option<String>,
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
        choices.geology = self.geology;
        choices.albedo = self.albedo;
        choices.date = self.date.as_deref().map(parse_date).transpose()?;
        choices.detail = self.detail;
        choices.models = serde_json::from_str(&self.dem).map_err(invalid("dem"))?;
        Ok(choices)
    }
}

fn parse_site(site: Option<&str>) -> PyResult<Option<Site>> {
    site.map(str::parse).transpose().map_err(raise)
}

fn parse_date(date: &str) -> PyResult<Date> {
    date.parse().map_err(raise)
}

/// Warns through Python's `warnings` if the date leaves the site in night.
fn warn_of_night(py: Python, site: &Site, date: Option<Date>) -> PyResult<()> {
    if let Some(warning) = date.and_then(|date| night_warning(site, date)) {
        py.import("warnings")?.call_method1("warn", (warning,))?;
    }
    Ok(())
}

/// The angles of the Sun and the Earth, as JSON.
#[pyfunction]
pub fn sky(site: &str, date: &str) -> PyResult<String> {
    let site = site.parse().map_err(raise)?;
    let angles = Sky::at(parse_date(date)?).seen_from(&site);
    serde_json::to_string(&angles).map_err(invalid("sky"))
}

#[pyclass(frozen)]
pub struct Moon {
    moon: lowgate_terrain::Moon,
    date: Option<Date>,
}

#[pymethods]
impl Moon {
    #[new]
    fn new(py: Python, world: WorldChoice) -> PyResult<Self> {
        let choices = world.choices()?;
        let moon = py.detach(|| lowgate_terrain::Moon::new(choices.world()?));
        Ok(Self {
            moon: moon.map_err(raise)?,
            date: choices.date,
        })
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
        let moon = &self.moon;
        let site = parse_site(site)?.or(moon.measured_site());
        let mut export = Export::default();
        export.site = site.unwrap_or_default();
        export.size = size;
        export.spacing = spacing;
        export.offset = offset;
        export.layer = layer.parse().map_err(raise)?;
        export.rocks = rocks;
        if export.layer == Layer::Hillshade {
            export.date = self.date;
            warn_of_night(py, &export.site, self.date)?;
        }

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
        let setup = setup.map_err(raise)?;
        warn_of_night(py, &setup.site(), setup.scenario().date)?;
        Ok(Self(setup))
    }
}
