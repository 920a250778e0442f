//! The native half of the `lowgate` Python package. python/lowgate/_native.pyi gives its types.

mod environments;
mod simulation;
mod task;
mod threads;

use lowgate_terrain::Error;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

fn raise(error: Error) -> PyErr {
    match error {
        Error::File { .. } => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::environments::Environments;
    #[pymodule_export]
    use super::simulation::{Moon, Setup, Simulation, summarise};
}
