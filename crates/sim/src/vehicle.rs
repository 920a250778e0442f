//! Vehicle files.

use crate::Result;
use crate::block::Block;
use crate::lander::{self, LanderSpec};
use crate::rover::{self, RoverSpec};
use lowgate_terrain::files::{self, Format, Limit, Source, limit};
use lowgate_terrain::refuse;
use serde::{Deserialize, Serialize};
use std::path::Path;

const VEHICLES: &[(&str, &str)] = &[
    ("apollo", include_str!("../assets/vehicles/apollo.toml")),
    ("lrv", include_str!("../assets/vehicles/lrv.toml")),
    ("viper", include_str!("../assets/vehicles/viper.toml")),
];

const MOST_HULL_BOXES: usize = 16;
const HULL_LIMITS: &[Limit] = &[limit("centre", -20.0, 20.0), limit("size", 0.01, 20.0)];
const FORMAT: Format = Format {
    version: 1,
    limits: &[
        ("lander.", lander::LIMITS),
        ("rover.", rover::LIMITS),
        ("lander.hull.", HULL_LIMITS),
        ("rover.hull.", HULL_LIMITS),
    ],
};

/// A lander or a rover.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Vehicle {
    /// It flies.
    Lander(LanderSpec),
    /// It drives.
    Rover(RoverSpec),
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct VehicleFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    lander: Option<LanderSpec>,
    rover: Option<RoverSpec>,
}

impl From<Vehicle> for VehicleFile {
    fn from(vehicle: Vehicle) -> Self {
        match vehicle {
            Vehicle::Lander(lander) => Self {
                lander: Some(lander),
                ..Self::default()
            },
            Vehicle::Rover(rover) => Self {
                rover: Some(rover),
                ..Self::default()
            },
        }
    }
}

impl Vehicle {
    pub(crate) fn is_file(name: &str) -> bool {
        name.contains(['.', '/', '\\'])
    }

    /// A built-in vehicle by name, or a file.
    pub fn load(name: &str) -> Result<Self> {
        let text = if Self::is_file(name) {
            files::read_text(Path::new(name))?
        } else {
            files::built_in("vehicle", name, VEHICLES)?.into()
        };
        let source = Source::new(name, &text);
        let vehicle = match FORMAT.parse(&source)? {
            VehicleFile {
                lander: Some(lander),
                rover: None,
                ..
            } => Self::Lander(lander),
            VehicleFile {
                lander: None,
                rover: Some(rover),
                ..
            } => Self::Rover(rover),
            _ => refuse!(
                "{name}: a vehicle file needs exactly one of the tables [lander] and [rover]"
            ),
        };
        vehicle.check_shape(&source)?;
        if let Self::Lander(lander) = &vehicle {
            lander.check_contradictions(&source)?;
        }
        Ok(vehicle)
    }

    /// Refuses only what the physics cannot run, so that any vehicle that was recorded still plays.
    pub(crate) fn validate(&self, origin: &str) -> Result<()> {
        let file = VehicleFile::from(self.clone());
        FORMAT.validate(&file, origin)?;
        self.check_shape(&Source::new(origin, ""))
    }

    fn check_shape(&self, source: &Source) -> Result<()> {
        if !(1..=MOST_HULL_BOXES).contains(&self.hull().len()) {
            let key = if self.lander().is_some() {
                "lander.hull"
            } else {
                "rover.hull"
            };
            return Err(source.error_at(key, format!("`{key}` needs 1 to {MOST_HULL_BOXES} boxes")));
        }
        if self
            .lander()
            .is_some_and(|lander| !lander.engine.throttle_range.is_sorted())
        {
            let key = "lander.engine.throttle_range";
            return Err(source.error_at(key, format!("`{key}` must give the lower setting first")));
        }
        Ok(())
    }

    /// The boxes that must not touch the ground.
    pub fn hull(&self) -> &[Block] {
        match self {
            Self::Lander(lander) => &lander.hull,
            Self::Rover(rover) => &rover.hull,
        }
    }

    /// Of the centre of mass above the bottom of the footpads or wheels.
    pub fn standing_height(&self) -> f64 {
        match self {
            Self::Lander(lander) => lander.gear.height,
            Self::Rover(rover) => rover.height,
        }
    }

    /// The lander, if this is one.
    pub fn lander(&self) -> Option<&LanderSpec> {
        if let Self::Lander(lander) = self {
            Some(lander)
        } else {
            None
        }
    }
}
