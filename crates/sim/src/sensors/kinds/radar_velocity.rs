//! The radar's velocity over the ground, in the body frame.

use crate::sensors::radar::sees_the_ground;
use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;
use glam::DVec3;

pub(super) struct RadarVelocity;

impl Sensor for RadarVelocity {
    type Value = DVec3;

    // The range and the noise are those of Apollo's landing radar (NASA TN D-6846).
    const DEFAULTS: Settings = Settings {
        range: 6_900.0,
        ..Settings::with_errors(0.15, 0.02)
    };
    const KEYS: &[&str] = &["noise", "bias", "range"];
    const STANDARD: Option<Standard<DVec3>> = Some(Standard {
        carriers: Carriers::WithEngines,
        deliver: |seen, velocity| seen.radar.velocity = Some(velocity),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<DVec3> {
        let velocity = truth.state.attitude.inverse() * truth.state.velocity;
        sees_the_ground(truth, &own.settings).then(|| velocity + own.errors.vector())
    }
}
