//! Craters of every size and age, made without simulating the Moon's history.
//!
//! Craters wear away by diffusion, which is linear. So a surface that is aged step by step equals
//! the sum of its craters, each diffused for its own age. The shape of a diffused crater depends
//! only on the distance from its centre in radii, r/R, and on its wear, τ = κt/R². One table over
//! those two therefore serves craters of every size. Blurring is diffusion too, so the same table
//! also gives a crater as a coarse grid should see it.
//!
//! [`population`] decides which craters there are, from the published [`laws`]. [`shapes`] gives
//! their fresh cross-sections, and [`profile`] ages them. [`stamp`] draws their relief and [`rays`]
//! their brightness. [`impacts`] puts these together.

mod clearing;
mod crater;
mod crisp;
mod impacts;
pub(crate) mod kernel;
mod laws;
mod population;
pub(crate) mod profile;
pub(crate) mod rays;
pub(crate) mod shapes;
pub(crate) mod stamp;

pub(crate) use clearing::{Clearing, survives};
pub use crater::Crater;
pub(crate) use impacts::Impacts;
pub(crate) use laws::{chronology, fresh_depth, production};
