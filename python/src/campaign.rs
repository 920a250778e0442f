//! Gathers the results of a campaign whose episodes Python has flown.
//!
//! Each result goes into the campaign's folder as it comes, and the report is written at the end.

use crate::errors::{invalid, raise};
use crate::world::Setup;
use lowgate_sim::{CampaignFolder, EpisodeResult, Summary};
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass]
pub struct Campaign {
    results: Vec<EpisodeResult>,
    folder: Option<CampaignFolder>,
}

impl Campaign {
    /// Stores a result. A Python controller can change and keep its name, so a seed that ends
    /// differently is the only sign of that. The folder is then begun again, with this run's results.
    fn keep(&mut self, result: EpisodeResult) -> lowgate_sim::Result<()> {
        if let Some(outdated) = self.folder.take_if(|folder| folder.contradicts(&result)) {
            let fresh = self.folder.insert(outdated.start_afresh()?);
            for earlier in &self.results {
                fresh.keep(earlier.clone())?;
            }
        }
        if let Some(folder) = &mut self.folder {
            folder.keep(result.clone())?;
        }
        self.results.push(result);
        Ok(())
    }
}

#[pymethods]
impl Campaign {
    /// A folder that holds another campaign is refused here, before anything is flown.
    #[new]
    fn new(setup: &Setup, folder: Option<PathBuf>, controller: &str) -> PyResult<Self> {
        let open = |path: PathBuf| CampaignFolder::open(&path, &setup.0, controller);
        let folder = folder.map(open).transpose().map_err(raise)?;
        Ok(Self {
            results: Vec::new(),
            folder,
        })
    }

    /// Takes a JSON list of results.
    fn add(&mut self, results: &str) -> PyResult<()> {
        let results: Vec<EpisodeResult> =
            serde_json::from_str(results).map_err(invalid("results"))?;
        for result in results {
            self.keep(result).map_err(raise)?;
        }
        Ok(())
    }

    /// Writes the folder's files, and gives the summary as JSON.
    fn finish(&mut self, error: Option<String>, replay: &str) -> PyResult<String> {
        let mut summary = Summary::new(std::mem::take(&mut self.results));
        summary.error = error;
        if let Some(folder) = self.folder.take() {
            folder.write_report(&mut summary, replay).map_err(raise)?;
        }
        Ok(serde_json::json!(summary).to_string())
    }

    /// Lets go of the folder, which a traceback that holds this object would otherwise keep locked.
    fn close(&mut self) {
        self.folder = None;
    }
}
