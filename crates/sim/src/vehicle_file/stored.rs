//! A vehicle as JSON: in recordings and journals, and as an outside controller is told of it.

use super::places::Places;
use super::{FORMAT, assemble, version_1};
use crate::parts::Design;
use crate::refusal::Checked;
use crate::vehicle::{Driving, Flight, Vehicle};
use lowgate_terrain::files::Source;
use serde::de::{Deserialize, Deserializer, Error};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};
use toml::Table;

/// With the keys of the version that it was read from.
impl Serialize for Vehicle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.original() {
            Some(figures) => figures.serialize(serializer),
            None => self.design().serialize(serializer),
        }
    }
}

/// Reads what was serialised, and checks it as a file is checked.
pub(crate) fn read_stored<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vehicle, D::Error> {
    let mut stored = Value::deserialize(deserializer)?;
    drop_nulls(&mut stored);
    let keys = Table::try_from(stored).map_err(Error::custom)?;
    restore(keys).map_err(Error::custom)
}

fn restore(keys: Table) -> Checked<Vehicle> {
    let source = Source::new("vehicle", "");
    if keys.contains_key("version") {
        assemble(FORMAT.read_detailed(keys, &source)?, &Places::new(&source))
    } else {
        version_1::restore(keys, &source)
    }
}

/// TOML leaves a key out where JSON has null.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(table) => {
            table.retain(|_, inner| !inner.is_null());
            table.values_mut().for_each(drop_nulls);
        }
        Value::Array(list) => list.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

impl Vehicle {
    /// The `vehicle` of the protocol: its `parts`, and their sums under `lander` and `rover`.
    pub(crate) fn for_protocol(&self) -> Value {
        let design = self.design();
        let mut told = self.original().map_or(json!({}), |figures| json!(figures));
        if let Some(flight) = self.flight() {
            if self.original().is_none() {
                told["lander"] = lander_sums(design, flight);
            }
            told["lander"]["authority"] = json!(flight.authority);
        }
        if let Some(driving) = self.driving().filter(|_| self.original().is_none()) {
            told["rover"] = rover_sums(design, driving);
        }
        told["parts"] = json!(design);
        told
    }
}

/// Under the names that version 1 has for them.
fn lander_sums(design: &Design, flight: &Flight) -> Value {
    let engine = &flight.engine;
    json!({
        "dry_mass": design.dry_mass,
        "propellant": design.capacity(),
        "inertia": design.inertia,
        "engine": {
            "thrust": engine.thrust,
            "throttle_range": engine.throttle_range,
            "full_throttle": engine.full_throttle,
            "exhaust_speed": engine.exhaust_speed,
            "lag": engine.lag,
        },
        "gear": {"radius": flight.radius, "height": flight.height},
        "envelope": flight.envelope,
    })
}

fn rover_sums(design: &Design, driving: &Driving) -> Value {
    json!({
        "mass": design.dry_mass,
        "inertia": design.inertia,
        "wheelbase": driving.wheelbase,
        "track": driving.track,
        "top_speed": driving.top_speed,
        "steering_angle": design.driving.and_then(|limits| limits.steering_angle),
        "max_slope": driving.max_slope,
        "max_step": driving.max_step,
    })
}
