//! The star tracker: the attitude, wrong by a small turn.

use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;
use glam::DQuat;

pub(super) struct StarTracker;

impl Sensor for StarTracker {
    type Value = DQuat;

    const DEFAULTS: Settings = Settings {
        period: 0.1,
        ..Settings::with_errors(5e-4, 2e-4)
    };
    const STANDARD: Option<Standard<DQuat>> = Some(Standard {
        carriers: Carriers::All,
        deliver: |seen, attitude| seen.attitude = Some(attitude),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<DQuat> {
        Some(truth.state.attitude * DQuat::from_scaled_axis(own.errors.vector()))
    }
}
