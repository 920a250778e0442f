//! Finds where the player means to go, from what is typed.

use lowgate_terrain::places::{self, Place};
use lowgate_terrain::{Result, Site};

#[derive(Debug, PartialEq)]
pub struct Destination {
    pub site: Site,
    /// Metres across what is there, or zero for a spot on the ground.
    pub size: f64,
}

impl Destination {
    pub fn of(place: &Place) -> Self {
        Self {
            site: place.site,
            size: place.size,
        }
    }

    /// A place's name, anything else that is a site, or else the first name that holds the text.
    pub fn find(typed: &str) -> Result<Self> {
        if let Some(place) = places::find(typed) {
            return Ok(Self::of(place));
        }
        let spot = |site| Self { site, size: 0.0 };
        let first_found = |error| places::search(typed).first().copied().ok_or(error);
        match typed.parse() {
            Ok(site) => Ok(spot(site)),
            Err(error) => first_found(error).map(Self::of),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_destination_is_a_name_or_a_site_or_the_start_of_a_name() {
        let place = |name| Destination::of(places::find(name).unwrap());
        let find = |typed| Destination::find(typed).unwrap();
        assert_eq!(find("TYCHO"), place("Tycho"));
        assert_eq!(find("mare imb"), place("Mare Imbrium"));
        assert_eq!(find("-8.97,15.5").size, 0.0);
        assert!(Destination::find("no such place").is_err());
    }
}
