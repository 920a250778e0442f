//! Refuses the sensor settings of a scenario that would have no effect.
//!
//! Every sensor's table has the same keys, though no sensor uses them all. A key that is written
//! with its default value is let pass, so that a scenario may list every setting.

use super::SensorSettings;
use crate::Result;
use crate::vehicle::Vehicle;
use lowgate_terrain::files::Source;
use toml::Table;

const TIMING_KEYS: [&str; 4] = ["delay", "dropout", "period", "on_demand"];

/// A setting that differs from its default.
struct Change {
    sensor: String,
    key: String,
}

impl Change {
    /// `words` go on from the key's name.
    fn refuse(&self, source: &Source, words: &str) -> Result<()> {
        let key = format!("sensors.{}.{}", self.sensor, self.key);
        if !source.gives(key.as_str()) {
            return Ok(());
        }
        Err(source.error_at(key.as_str(), format!("`{key}` {words}")))
    }
}

impl SensorSettings {
    pub(crate) fn check_contradictions(&self, source: &Source) -> Result<()> {
        for change in self.changes() {
            let own_keys = own_keys(&change.sensor);
            let key = change.key.as_str();
            if !own_keys.contains(&key) && !TIMING_KEYS.contains(&key) {
                let keys = [own_keys, &TIMING_KEYS].concat().join(", ");
                change.refuse(
                    source,
                    &format!("is not a setting of this sensor; it takes {keys}"),
                )?;
            }
            if let Some(words) = self.why_unusable(&change, source) {
                change.refuse(source, words)?;
            }
        }
        Ok(())
    }

    fn why_unusable(&self, change: &Change, source: &Source) -> Option<&'static str> {
        match (change.sensor.as_str(), change.key.as_str()) {
            ("lidar", "field_of_view" | "pitch") if self.lidar.span > 0.0 => {
                Some("applies only to a lidar that is fixed to the body; add `span = 0`")
            }
            ("depth", _) if self.depth.size == 0 && !source.gives("sensors.depth.size") => {
                Some("does not apply, as the depth camera is off; give it a `size`")
            }
            ("height_map", "span") if self.height_map.span == 0.0 && self.height_map.size > 0 => {
                Some(
                    "is 0, which puts every sample in one place; give the map's width, or `size = 0` for no map",
                )
            }
            _ => None,
        }
    }

    pub(crate) fn check_suits(&self, vehicle: &Vehicle, source: &Source) -> Result<()> {
        let lidar_is_steered = self.lidar.size > 0 && self.lidar.span > 0.0;
        for change in self.changes() {
            let words = match (vehicle, change.sensor.as_str()) {
                (Vehicle::Lander(_), "odometry") => {
                    "does not apply, as a lander has no wheels; remove it"
                }
                (Vehicle::Rover(_), "radar_altitude" | "radar_velocity") => {
                    "does not apply, as a rover has no radar; remove it"
                }
                (Vehicle::Rover(_), "lidar") if lidar_is_steered => {
                    "does not apply, as a rover cannot steer a lidar to the target; set `span = 0` to fix it to the body"
                }
                _ => continue,
            };
            change.refuse(source, words)?;
        }
        Ok(())
    }

    fn changes(&self) -> Vec<Change> {
        let defaults = Table::try_from(Self::default()).unwrap_or_default();
        let mut changes = Vec::new();
        for (sensor, settings) in Table::try_from(self).unwrap_or_default() {
            for (key, value) in settings.as_table().into_iter().flatten() {
                if defaults.get(&sensor).and_then(|default| default.get(key)) != Some(value) {
                    changes.push(Change {
                        sensor: sensor.clone(),
                        key: key.clone(),
                    });
                }
            }
        }
        changes
    }
}

/// The keys that a sensor uses, besides those for timing.
fn own_keys(sensor: &str) -> &'static [&'static str] {
    match sensor {
        "contacts" => &[],
        "radar_altitude" | "radar_velocity" => &["noise", "bias", "range"],
        "lidar" => &[
            "noise",
            "bias",
            "range",
            "size",
            "span",
            "field_of_view",
            "pitch",
        ],
        "depth" => &["noise", "bias", "range", "size", "field_of_view", "pitch"],
        "height_map" => &["noise", "bias", "size", "span"],
        _ => &["noise", "bias"],
    }
}
