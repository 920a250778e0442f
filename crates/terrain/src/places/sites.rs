//! Reads a [`Site`] from a name, or from a latitude and a longitude.

use super::search::{find, nearest, plain};
use crate::geo::DEFAULT_SITE;
use crate::geo::notation::{self, Unreadable};
use crate::{Error, Result, Site, refuse};

/// Short names with their latitudes and longitudes. They come before the places' own names, because
/// stored files rely on exactly these figures.
const SHORT_NAMES: [(&str, [f64; 2]); 14] = [
    ("apollo11", DEFAULT_SITE),
    ("apollo12", [-3.012, -23.422]),
    ("apollo14", [-3.646, -17.472]),
    ("apollo15", [26.132, 3.634]),
    ("apollo16", [-8.973, 15.501]),
    ("apollo17", [20.191, 30.772]),
    ("north-pole", [90.0, 0.0]),
    ("south-pole", [-90.0, 0.0]),
    ("shackleton", [-89.67, 129.78]),
    ("connecting-ridge", [-89.46, -137.3]),
    ("shoemaker", [-88.14, 45.91]),
    ("haworth", [-87.45, -5.17]),
    ("malapert", [-86.0, 2.7]),
    ("nobile", [-85.28, 53.27]),
];

impl std::str::FromStr for Site {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match notation::read(text) {
            Ok([latitude, longitude]) => Self::new(latitude, longitude),
            Err(_) if let Some(site) = named(text) => Ok(site),
            Err(Unreadable::Because(fault)) => refuse!("`{text}` is not a site; {fault}"),
            Err(Unreadable::Unknown) => refuse!("`{text}` is not a site; {}", advice(text)),
        }
    }
}

fn named(text: &str) -> Option<Site> {
    let wanted = plain(text);
    match SHORT_NAMES.iter().find(|(name, _)| plain(name) == wanted) {
        Some(&(_, [latitude, longitude])) => Some(Site::unchecked(latitude, longitude)),
        None => find(text).map(|place| place.site),
    }
}

fn advice(text: &str) -> String {
    match nearest(text) {
        Some(place) => format!("did you mean `{}`?", place.name),
        None => "give LAT,LON in degrees, such as -8.97,15.5 or 8.97S,15.5E, or a name such as \
                 apollo11, tycho or south-pole; `lowgate places` lists the names"
            .into(),
    }
}
