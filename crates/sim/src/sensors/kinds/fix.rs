//! The position in the target frame, as terrain-relative navigation would give it.

use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;
use glam::DVec3;

pub(super) struct PositionFix;

impl Sensor for PositionFix {
    type Value = DVec3;

    const DEFAULTS: Settings = Settings {
        period: 0.5,
        ..Settings::with_errors(0.5, 0.3)
    };
    const STANDARD: Option<Standard<DVec3>> = Some(Standard {
        carriers: Carriers::All,
        deliver: |seen, position| seen.fix = Some(position),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<DVec3> {
        Some(truth.state.position + own.errors.vector())
    }
}
