//! Odometry: the mean speed of the wheels' rims, slip and all.

use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;

pub(super) struct Odometry;

impl Sensor for Odometry {
    type Value = f64;

    const DEFAULTS: Settings = Settings::with_errors(0.01, 0.0);
    const STANDARD: Option<Standard<f64>> = Some(Standard {
        carriers: Carriers::WithMotors,
        deliver: |seen, speed| seen.odometry = Some(speed),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<f64> {
        let state = truth.state;
        // The wheels of a vehicle that also flies say nothing of its speed while it is in the air.
        let is_flying = truth.vehicle.flight().is_some() && !state.is_touching();
        (!is_flying).then(|| state.parts.mean_wheel_speed() + own.errors.scalar())
    }
}
