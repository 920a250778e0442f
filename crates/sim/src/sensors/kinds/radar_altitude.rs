//! The radar's altitude: that of the footpads above the soil or rock straight beneath the vehicle.

use crate::sensors::radar::sees_the_ground;
use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;

pub(super) struct RadarAltitude;

impl Sensor for RadarAltitude {
    type Value = f64;

    // The range is that of Apollo's landing radar (NASA TN D-6846).
    const DEFAULTS: Settings = Settings {
        range: 11_900.0,
        ..Settings::with_errors(0.1, 0.03)
    };
    const KEYS: &[&str] = &["noise", "bias", "range"];
    const STANDARD: Option<Standard<f64>> = Some(Standard {
        carriers: Carriers::WithEngines,
        deliver: |seen, altitude| seen.radar.altitude = Some(altitude),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<f64> {
        if !sees_the_ground(truth, &own.settings) {
            return None;
        }
        let standing_height = truth.vehicle.standing_height(truth.state);
        let centre = truth.physics.frame.to_moon(truth.state.position);
        let guess = truth.state.altitude + standing_height;
        let altitude = truth.physics.ground.drop_height_about(centre, guess) - standing_height;
        Some(altitude + own.errors.scalar())
    }
}
