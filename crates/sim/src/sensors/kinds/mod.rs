//! The kinds of sensor, one in each file.
//!
//! To add one, write a file here whose type implements [`Sensor`], and add its line to the list at
//! the end. Vehicles can then carry it, scenarios can set its errors, and its readings reach every
//! controller under [`Observation::readings`](crate::Observation::readings).

use super::kind::Kind;
use super::sensor::Sensor;
use super::settings::{Settings, limits_for};
use lowgate_terrain::files::Limit;
use serde::{Deserialize, Serialize};

/// Declares each kind's module, and makes the three things that need to name them all.
macro_rules! list {
    ($($kind:ident :: $sensor:ident,)*) => {
        $(mod $kind;)*

        pub(super) const KINDS: &[Kind] = &[$(Kind::of::<$kind::$sensor>(stringify!($kind)),)*];

        /// The limits of the keys under a scenario's `sensors`.
        pub(crate) const LIMITS: &[Limit] = limits_for!($($kind)*);

        /// The `[sensors]` of a scenario, with a table for each kind.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(crate) struct SensorSettings {
            $($kind: Settings,)*
        }

        impl Default for SensorSettings {
            fn default() -> Self {
                Self { $($kind: $kind::$sensor::DEFAULTS,)* }
            }
        }

        impl SensorSettings {
            /// Every kind, with its settings.
            pub(super) fn by_kind(&self) -> impl Iterator<Item = (&'static Kind, &Settings)> {
                KINDS.iter().zip([$(&self.$kind,)*])
            }
        }
    };
}

list! {
    accelerometer::Accelerometer,
    gyro::Gyro,
    attitude::StarTracker,
    fix::PositionFix,
    radar_altitude::RadarAltitude,
    radar_velocity::RadarVelocity,
    odometry::Odometry,
    contacts::Contacts,
    lidar::Lidar,
    depth::DepthCamera,
    height_map::HeightMapper,
    sun::SunSensor,
}
