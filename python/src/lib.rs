//! The native half of the `lowgate` Python package. python/lowgate/_native.pyi gives its types.

mod campaign;
mod environments;
mod simulation;
mod task;
mod threads;

use lowgate_terrain::Error;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

fn raise(error: Error) -> PyErr {
    match error {
        Error::File { .. } => PyOSError::new_err(error.to_string()),
        Error::Memory(_) => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// For JSON that Python sent and that does not hold `what` it should.
fn invalid(what: &str) -> impl Fn(serde_json::Error) -> PyErr + '_ {
    move |error| PyValueError::new_err(format!("{what}: {error}"))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::campaign::Campaign;
    #[pymodule_export]
    use super::environments::Environments;
    #[pymodule_export]
    use super::simulation::{Moon, Setup, Simulation};
}
