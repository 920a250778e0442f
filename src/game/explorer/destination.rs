//! Finds where the player means to go, from what is typed.

use lowgate_terrain::places::{self, Place};
use lowgate_terrain::{Result, Site};

const MOST_SUGGESTIONS: usize = 5;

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

    /// Anything that is a site, or else the first suggestion.
    pub fn find(typed: &str) -> Result<Self> {
        let site: Site = match typed.parse() {
            Ok(site) => site,
            Err(error) => return suggestions(typed).next().map(Self::of).ok_or(error),
        };
        let size = places::find(typed).map_or(0.0, |place| place.size);
        Ok(Self { site, size })
    }
}

/// The places that the player may mean. Digits alone are the start of a latitude, and suggest none.
pub fn suggestions(typed: &str) -> impl Iterator<Item = &'static Place> + use<> {
    let is_a_name = typed.contains(char::is_alphabetic);
    let found = is_a_name.then(|| places::search(typed));
    found.into_iter().flatten().take(MOST_SUGGESTIONS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_destination_is_a_name_or_a_site_or_part_of_a_name() {
        let place = |name| Destination::of(places::find(name).unwrap());
        let find = |typed| Destination::find(typed).unwrap();
        assert_eq!(find("TYCHO"), place("Tycho"));
        assert_eq!(find("mare imb"), place("Mare Imbrium"));
        assert_eq!(find("-8.97,15.5").size, 0.0);
        assert_eq!(find("malapert").site, "malapert".parse().unwrap());
        assert!(Destination::find("qqqq").is_err());
        assert_eq!(suggestions("11").count(), 0);
    }
}
