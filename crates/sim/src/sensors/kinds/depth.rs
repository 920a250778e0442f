//! The depth camera: a ray is cast for every pixel, and gives the distance along the camera's axis.

use crate::sensors::observation::DepthImage;
use crate::sensors::raster::{Camera, cast, pixels};
use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;

/// The depth of a pixel that sees nothing within range.
const OUT_OF_RANGE: f32 = 0.0;

pub(super) struct DepthCamera;

impl Sensor for DepthCamera {
    type Value = DepthImage;

    const DEFAULTS: Settings = Settings {
        range: 1000.0,
        ..Settings::IMAGING
    };
    const KEYS: &[&str] = &["noise", "bias", "range", "size", "field_of_view", "pitch"];
    const MOUNT_KEYS: &[&str] = &["place", "direction"];
    const STANDARD: Option<Standard<DepthImage>> = Some(Standard {
        carriers: Carriers::All,
        deliver: |seen, image| seen.depth = Some(image),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<DepthImage> {
        let settings = &own.settings;
        if settings.size == 0 {
            return None;
        }
        let camera = Camera::new(&own.mount, settings, truth.state);
        let depths = pixels(settings.size).map(|pixel| {
            let ray = camera.ray(pixel);
            match cast(truth.physics, settings, camera.position, ray.normalize()) {
                Some(range) => (range / ray.length() + own.errors.scalar()) as f32,
                None => OUT_OF_RANGE,
            }
        });
        Some(DepthImage {
            size: settings.size as usize,
            depths: depths.collect(),
        })
    }

    fn why_unused(
        _: &str,
        settings: &Settings,
        is_given: &dyn Fn(&str) -> bool,
    ) -> Option<&'static str> {
        (settings.size == 0 && !is_given("size"))
            .then_some("does not apply, as the depth camera is off; give it a `size`")
    }
}
