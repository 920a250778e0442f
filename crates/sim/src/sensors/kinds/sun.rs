//! A sun sensor: the unit vector to the Sun, in the sensor's own frame.
//!
//! It reads nothing while the Sun is outside its cone of view, or behind the ground or a rock. The
//! vehicle's own hull does not shade it. Its errors are a small turn of that vector, in radians.

use crate::sensors::raster::cast;
use crate::sensors::sensor::{Instrument, Sensor, Truth};
use crate::sensors::settings::Settings;
use glam::{DQuat, DVec3};

pub(super) struct SunSensor;

impl Sensor for SunSensor {
    type Value = DVec3;

    // Ground further off than the range is not searched for the edge of a shadow.
    const DEFAULTS: Settings = Settings {
        period: 0.2,
        field_of_view: 120.0,
        range: 20_000.0,
        ..Settings::with_errors(0.002, 0.001)
    };
    const KEYS: &[&str] = &["noise", "bias", "range", "field_of_view"];
    const MOUNT_KEYS: &[&str] = &["place", "direction"];

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<DVec3> {
        let to_sun = own.mount.attitude(truth.state).inverse() * truth.sun;
        let off_axis = to_sun.angle_between(DVec3::X).to_degrees();
        if off_axis > 0.5 * own.settings.field_of_view {
            return None;
        }
        let place = truth.state.position + own.mount.arm(truth.state);
        let is_shaded = cast(truth.physics, &own.settings, place, truth.sun).is_some();
        (!is_shaded).then(|| DQuat::from_scaled_axis(own.errors.vector()) * to_sun)
    }
}
