//! What is known of the real Moon: the tables in `assets/luna`, read into metres and directions.
//!
//! Nothing here depends on a world, so each table is read once, when it is first wanted. The tables
//! are built into the program, and a test reads them all.

mod chains;
mod harmonics;
mod tables;

pub(crate) use chains::{Mountain, Piece, Plain, Rille};
pub(crate) use harmonics::{Datum, datum};
pub(crate) use tables::{Crater, Floor, Name, NameKind, TracedRay};

use glam::DVec3;
use std::sync::LazyLock;

pub(crate) struct Landmarks {
    pub basins: Vec<Crater>,
    pub craters: Vec<Crater>,
    pub rays: Vec<TracedRay>,
    pub mountains: Vec<Mountain>,
    pub plains: Vec<Plain>,
    pub rilles: Vec<Rille>,
    /// The places that are not craters or basins.
    pub names: Vec<Name>,
}

pub(crate) static LANDMARKS: LazyLock<Landmarks> = LazyLock::new(|| {
    let craters = tables::craters();
    let (mountains, plains, rilles) = chains::read();
    Landmarks {
        basins: tables::basins(),
        rays: tables::rays(&craters),
        craters,
        mountains,
        plains,
        rilles,
        names: tables::names(),
    }
});

impl Landmarks {
    /// The direction of every landing site.
    pub fn landings(&self) -> impl Iterator<Item = DVec3> {
        let landings = self
            .names
            .iter()
            .filter(|name| name.kind == NameKind::Landing);
        landings.map(|name| name.site.up())
    }
}
