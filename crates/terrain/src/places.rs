//! The real Moon's named places.
//!
//! A world with `landmarks`, such as the preset `luna`, has each of them on the ground. In any
//! world, a name parses as a [`Site`].

use crate::Site;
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
    vec![Place {
        name: "Copernicus",
        kind: Kind::Crater,
        site: Site::unchecked(9.62, -20.08),
        size: 96e3,
    }]
});

/// Every named place.
pub fn all() -> &'static [Place] {
    &PLACES
}
