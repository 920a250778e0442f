//! The lidar: the points that a square raster of beams hits, measured from the centre of mass.
//!
//! With a `span`, it is steered to scan a square around the target. Without one, or if its mount
//! has a `direction`, it is fixed to the body like a camera.

use crate::sensors::raster::{Camera, cast, level_offset, pixels};
use crate::sensors::sensor::{Carriers, Instrument, Sensor, Standard, Truth};
use crate::sensors::settings::Settings;
use crate::vehicle::Vehicle;
use glam::DVec3;

pub(super) struct Lidar;

impl Sensor for Lidar {
    type Value = Vec<DVec3>;

    const DEFAULTS: Settings = Settings {
        size: 128,
        span: 64.0,
        range: 1000.0,
        ..Settings::IMAGING
    };
    const KEYS: &[&str] = &[
        "noise",
        "bias",
        "range",
        "size",
        "span",
        "field_of_view",
        "pitch",
    ];
    const MOUNT_KEYS: &[&str] = &["place", "direction"];
    const STANDARD: Option<Standard<Vec<DVec3>>> = Some(Standard {
        carriers: Carriers::All,
        deliver: |seen, points| seen.lidar = Some(points),
    });

    fn measure(truth: &mut Truth, own: &mut Instrument) -> Option<Vec<DVec3>> {
        let settings = &own.settings;
        let aims_at_the_target = is_steered(settings) && own.mount.direction.is_none();
        let cannot_aim = aims_at_the_target && truth.vehicle.flight().is_none();
        if settings.size == 0 || cannot_aim {
            return None;
        }
        let camera = Camera::new(&own.mount, settings, truth.state);
        let arm = own.mount.arm(truth.state);
        let points = pixels(settings.size).filter_map(|pixel| {
            let ray = if aims_at_the_target {
                level_offset(settings, pixel) - camera.position
            } else {
                camera.ray(pixel)
            };
            let beam = ray.try_normalize()?;
            let range = cast(truth.physics, settings, camera.position, beam)?;
            Some(arm + beam * (range + own.errors.scalar()))
        });
        Some(points.collect())
    }

    fn why_unused(
        key: &str,
        settings: &Settings,
        _: &dyn Fn(&str) -> bool,
    ) -> Option<&'static str> {
        let aims_a_fixed_lidar = matches!(key, "field_of_view" | "pitch");
        (aims_a_fixed_lidar && is_steered(settings))
            .then_some("applies only to a lidar that is fixed to the body; add `span = 0`")
    }

    fn why_unsuited(settings: &Settings, vehicle: &Vehicle) -> Option<&'static str> {
        let mut mounts = vehicle.design().sensors.iter();
        let has_a_fixed_one =
            mounts.any(|mount| mount.kind == "lidar" && mount.direction.is_some());
        let is_on = settings.size > 0;
        (is_on && !has_a_fixed_one && is_steered(settings) && vehicle.flight().is_none()).then_some(
            "does not apply, as a rover cannot steer a lidar to the target; set `span = 0` to fix it to the body",
        )
    }
}

fn is_steered(settings: &Settings) -> bool {
    settings.span > 0.0
}
