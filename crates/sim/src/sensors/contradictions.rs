//! Refuses the sensor settings of a scenario that would have no effect.
//!
//! Every sensor's table has the same keys, though no sensor uses them all. A key that is written
//! with its default value is let pass, so that a scenario may list every setting.

use super::kind::Kind;
use super::kinds::SensorSettings;
use super::settings::{Settings, TIMING_KEYS};
use crate::refusal::{Checked, contradiction};
use crate::vehicle::Vehicle;
use lowgate_terrain::files::Source;
use toml::Table;

impl SensorSettings {
    pub(crate) fn check_contradictions(&self, source: &Source) -> Checked {
        self.check_changes(source, |kind, settings, key| {
            let keys = [kind.keys, &TIMING_KEYS].concat();
            if !keys.contains(&key) {
                let keys = keys.join(", ");
                return Some(format!("is not a setting of this sensor; it takes {keys}"));
            }
            let is_given = |other: &str| source.gives(full_key(kind, other).as_str());
            (kind.why_unused)(key, settings, &is_given).map(String::from)
        })
    }

    pub(crate) fn check_suits(&self, vehicle: &Vehicle, source: &Source) -> Checked {
        self.check_changes(source, |kind, settings, key| {
            let mounts = kind.mounts_on(vehicle.design());
            if mounts.is_empty() {
                let words = "does not apply, as the vehicle carries no such sensor; remove it, or add a [[sensor]] to the vehicle's file";
                return Some(words.into());
            }
            let aims_it = key == "pitch" || (key == "span" && settings.span > 0.0);
            if aims_it && mounts.iter().all(|mount| mount.direction.is_some()) {
                let words = "does not apply, as the vehicle's file aims this sensor with a `direction`; remove one of them";
                return Some(words.into());
            }
            (kind.why_unsuited)(settings, vehicle).map(String::from)
        })
    }

    /// Refuses the first key that the file changes from its default, and to which `objection` has
    /// words. They go on from the key's name.
    fn check_changes(
        &self,
        source: &Source,
        objection: impl Fn(&Kind, &Settings, &str) -> Option<String>,
    ) -> Checked {
        for (kind, settings) in self.by_kind() {
            for key in changed_keys(settings, &kind.defaults) {
                let full_key = full_key(kind, &key);
                if source.gives(full_key.as_str())
                    && let Some(words) = objection(kind, settings, &key)
                {
                    return contradiction(source, full_key.as_str(), &words);
                }
            }
        }
        Ok(())
    }
}

fn full_key(kind: &Kind, key: &str) -> String {
    format!("sensors.{}.{key}", kind.name)
}

fn changed_keys(settings: &Settings, defaults: &Settings) -> Vec<String> {
    let defaults = Table::try_from(defaults).unwrap_or_default();
    let keys = Table::try_from(settings).unwrap_or_default().into_iter();
    keys.filter(|(key, value)| defaults.get(key) != Some(value))
        .map(|(key, _)| key)
        .collect()
}
