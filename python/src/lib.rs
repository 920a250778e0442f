//! The native half of the `lowgate` Python package. python/lowgate/_native.pyi gives its types.
//!
//! It holds only what must be fast or must match the command line. Keywords, defaults and
//! Gymnasium's interface are in the Python half.

mod campaign;
mod environments;
mod errors;
mod simulation;
mod task;
mod threads;
mod world;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::campaign::Campaign;
    #[pymodule_export]
    use super::environments::Environments;
    #[pymodule_export]
    use super::simulation::Simulation;
    #[pymodule_export]
    use super::world::{Moon, Setup, sky};
}
