//! The two rates at which a simulation runs.

/// Seconds in a physics tick.
pub const TICK: f64 = 0.01;
/// Seconds in a control step, which is two ticks.
pub const STEP: f64 = 0.02;
pub(crate) const TICKS_PER_STEP: u64 = 2;
