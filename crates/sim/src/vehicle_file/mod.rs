//! Vehicle files. docs/vehicles.md describes their keys.
//!
//! A file of version 2 is laid over its `base` by [`layering`], read as a [`Design`], and then
//! searched for [`contradictions`]. A file of version 1 is read by [`version_1`] and converted.

mod contradictions;
mod layering;
mod places;
mod stored;
mod version_1;

pub(crate) use stored::read_stored;

use crate::Result;
use crate::parts::{
    Design, DrivingLimits, Engine, Envelope, HullPiece, IdealThrusters, Lamp, Leg, SensorMount,
    Tank, Thruster, Wheel,
};
use crate::vehicle::Vehicle;
use lowgate_terrain::files::{self, Format, Source};
use places::Places;
use serde::Deserialize;
use std::path::Path;
use toml::Table;

const BUILT_IN: &[(&str, &str)] = &[
    ("apollo", include_str!("../../assets/vehicles/apollo.toml")),
    ("lrv", include_str!("../../assets/vehicles/lrv.toml")),
    ("viper", include_str!("../../assets/vehicles/viper.toml")),
];

/// A chain of bases may be this long, which also ends one that goes round in a circle.
const MOST_BASES: usize = 8;

const FORMAT: Format = Format {
    version: Design::VERSION,
    limits: &[
        ("", Design::LIMITS),
        ("hull.", HullPiece::LIMITS),
        ("tank.", Tank::LIMITS),
        ("engine.", Engine::LIMITS),
        ("thruster.", Thruster::LIMITS),
        ("ideal_thrusters.", IdealThrusters::LIMITS),
        ("leg.", Leg::LIMITS),
        ("wheel.", Wheel::LIMITS),
        ("lamp.", Lamp::LIMITS),
        ("sensor.", SensorMount::LIMITS),
        ("envelope.", Envelope::LIMITS),
        ("driving.", DrivingLimits::LIMITS),
    ],
};

/// The keys that say how the rest of a file is to be read.
#[derive(Deserialize)]
struct Heading {
    version: Option<u32>,
    base: Option<String>,
    /// The lists and tables of the base that are left out.
    #[serde(default)]
    without: Vec<String>,
}

/// Whether `name` is a path, and not the name of something built in.
pub(crate) fn is_file(name: &str) -> bool {
    name.contains(['.', '/', '\\'])
}

impl Vehicle {
    /// A built-in vehicle by name, or a file. A file that it names is found relative to it.
    pub fn load(name: &str) -> Result<Self> {
        load(name, MOST_BASES)
    }

    /// Parses the text of a vehicle file; `origin` names it in errors.
    pub fn parse(text: &str, origin: &str) -> Result<Self> {
        parse(&Source::new(origin, text), MOST_BASES)
    }
}

fn load(name: &str, bases_left: usize) -> Result<Vehicle> {
    let text = if is_file(name) {
        files::read_text(Path::new(name))?
    } else {
        files::built_in("vehicle", name, BUILT_IN)?.into()
    };
    parse(&Source::new(name, &text), bases_left)
}

fn parse(source: &Source, bases_left: usize) -> Result<Vehicle> {
    let heading: Heading = FORMAT.parse(source)?;
    if heading.version != Some(Design::VERSION) {
        return version_1::parse(source);
    }
    version_1::check_is_not_mixed_in(source)?;
    let mut base = match &heading.base {
        Some(name) => keys_of_base(name, source, bases_left)?,
        None => Table::new(),
    };
    layering::leave_out(&mut base, &heading.without, source)?;
    let mut own: Table = FORMAT.parse(source)?;
    own.remove("base");
    own.remove("without");
    let layered = layering::lay_over(base, own, source)?;

    // The file's own entries are read first, so that each mistake is found on its own line.
    FORMAT.read::<Design>(layered.as_written, source)?;
    let design = FORMAT.read(layered.whole, source)?;
    assemble(design, &layered.places)
}

fn keys_of_base(name: &str, source: &Source, bases_left: usize) -> Result<Table> {
    let refusal = |words: String| source.error_at("base", format!("`base`{words}"));
    if bases_left == 0 {
        return Err(refusal(format!(
            " leads through more than {MOST_BASES} files; check that none is its own base"
        )));
    }
    let beside = files::folder_of(Path::new(source.origin())).join(name);
    let found_as = if is_file(name) {
        beside.to_string_lossy()
    } else {
        name.into()
    };
    match load(&found_as, bases_left - 1) {
        Ok(base) => Ok(Table::try_from(base.design()).unwrap_or_default()),
        // A mistake within the base's file has its own name and line.
        Err(error) if is_file(name) && beside.is_file() => Err(error),
        Err(error) => Err(refusal(format!(": {error}"))),
    }
}

fn assemble(design: Design, places: &Places) -> Result<Vehicle> {
    contradictions::check(&design, places)?;
    let original = None;
    Vehicle::new(design, original).ok_or_else(|| {
        places.of_file(
            "the vehicle can neither fly nor drive; add an [[engine]], or give a wheel a `motor`",
        )
    })
}
