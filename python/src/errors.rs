//! Turns Rust's errors into Python's exceptions. The type of each is part of the package's interface.

use lowgate_terrain::Error;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::File { .. } => PyOSError::new_err(error.to_string()),
        Error::Memory(_) => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// For JSON that Python sent and that does not hold `what` it should.
pub fn invalid(what: &str) -> impl Fn(serde_json::Error) -> PyErr + '_ {
    move |error| PyValueError::new_err(format!("{what}: {error}"))
}
