//! The real Moon's named places.
//!
//! A world with `landmarks`, such as the preset `luna`, has each of them on the ground. In any
//! world, a name parses as a [`Site`].

mod search;
mod sites;

pub use search::{find, search};

use crate::Site;
use crate::landmarks::{self, LANDMARKS, NameKind};
use std::sync::LazyLock;

/// What a place is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A plain of lava: a mare, or a bay, lake or marsh of one.
    Mare,
    /// An impact basin.
    Basin,
    /// A crater.
    Crater,
    /// A mountain, a ridge or a range.
    Mountain,
    /// A rille or a valley.
    Valley,
    /// Where a spacecraft landed.
    Landing,
}

/// One named place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// Its name, as a map would print it.
    pub name: &'static str,
    /// What it is.
    pub kind: Kind,
    /// Its middle.
    pub site: Site,
    /// Metres across it, the longest way. It is zero for a landing.
    pub size: f64,
}

static PLACES: LazyLock<Vec<Place>> = LazyLock::new(|| {
    let round = |kind| {
        move |crater: &landmarks::Crater| Place {
            name: crater.name,
            kind,
            site: crater.site,
            size: crater.diameter,
        }
    };
    let others = LANDMARKS.names.iter().map(|name| Place {
        name: name.name,
        kind: match name.kind {
            NameKind::Mare => Kind::Mare,
            NameKind::Mountain => Kind::Mountain,
            NameKind::Valley => Kind::Valley,
            NameKind::Landing => Kind::Landing,
        },
        site: name.site,
        size: name.size,
    });
    let craters = LANDMARKS.craters.iter().map(round(Kind::Crater));
    let basins = LANDMARKS.basins.iter().map(round(Kind::Basin));
    others.chain(craters).chain(basins).collect()
});

/// Every named place.
pub fn all() -> &'static [Place] {
    &PLACES
}
