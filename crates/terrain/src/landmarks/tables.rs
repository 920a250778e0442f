//! Reads the tables of craters, basins, rays and names. Their first lines say what each column is.

use crate::Site;
use glam::DVec3;
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub(super) const KILOMETRE: f64 = 1000.0;

/// A real crater or basin. Lengths are in metres, and its age is in billions of years.
pub(crate) struct Crater {
    pub name: &'static str,
    pub site: Site,
    pub centre: DVec3,
    pub diameter: f64,
    pub age: f64,
    pub depth: f64,
    pub rim: f64,
    pub peak: f64,
    pub floor: Floor,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Floor {
    #[default]
    Rock,
    Lava,
}

/// One of a real crater's main rays. Lengths are in metres.
pub(crate) struct TracedRay {
    /// The crater's direction.
    pub centre: DVec3,
    pub heading: DVec3,
    /// How far to the left of the crater's centre it passes.
    pub miss: f64,
    pub length: f64,
    pub width: f64,
    pub tone: f64,
}

pub(crate) struct Name {
    pub name: &'static str,
    pub kind: NameKind,
    pub site: Site,
    /// In metres.
    pub size: f64,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NameKind {
    Mare,
    Mountain,
    Valley,
    Landing,
}

/// A basin's row ends at its depth.
#[derive(Deserialize)]
struct CraterRow {
    name: String,
    latitude: f64,
    longitude: f64,
    diameter: f64,
    age: f64,
    depth: f64,
    #[serde(default)]
    rim: f64,
    #[serde(default)]
    peak: f64,
    #[serde(default)]
    floor: Floor,
}

#[derive(Deserialize)]
struct RayRow {
    crater: String,
    azimuth: f64,
    miss: f64,
    length: f64,
    width: f64,
    tone: f64,
}

#[derive(Deserialize)]
struct NameRow {
    name: String,
    kind: NameKind,
    latitude: f64,
    longitude: f64,
    size: f64,
}

fn rows<Row: DeserializeOwned>(text: &'static str) -> impl Iterator<Item = Row> {
    let mut format = csv::ReaderBuilder::new();
    let reader = format.comment(Some(b'#')).from_reader(text.as_bytes());
    let rows = reader.into_deserialize();
    rows.map(|row| row.expect("the built-in tables are well formed"))
}

pub(super) fn craters() -> Vec<Crater> {
    let text = include_str!("../../assets/luna/craters.csv");
    rows(text).map(crater).collect()
}

pub(super) fn basins() -> Vec<Crater> {
    let text = include_str!("../../assets/luna/basins.csv");
    rows(text).map(crater).collect()
}

fn crater(row: CraterRow) -> Crater {
    let site = Site::unchecked(row.latitude, row.longitude);
    Crater {
        name: row.name.leak(),
        site,
        centre: site.up(),
        diameter: row.diameter * KILOMETRE,
        age: row.age,
        depth: row.depth,
        rim: row.rim,
        peak: row.peak,
        floor: row.floor,
    }
}

pub(super) fn rays(craters: &[Crater]) -> Vec<TracedRay> {
    let ray = |row: RayRow| {
        let crater = craters.iter().find(|crater| crater.name == row.crater);
        let crater = crater.expect("every built-in ray has its crater");
        TracedRay {
            centre: crater.centre,
            heading: crater.site.toward(row.azimuth, 0.0),
            miss: row.miss * KILOMETRE,
            length: row.length * KILOMETRE,
            width: row.width * KILOMETRE,
            tone: row.tone,
        }
    };
    let text = include_str!("../../assets/luna/rays.csv");
    rows(text).map(ray).collect()
}

pub(super) fn names() -> Vec<Name> {
    let name = |row: NameRow| Name {
        name: row.name.leak(),
        kind: row.kind,
        site: Site::unchecked(row.latitude, row.longitude),
        size: row.size * KILOMETRE,
    };
    let text = include_str!("../../assets/luna/names.csv");
    rows(text).map(name).collect()
}
