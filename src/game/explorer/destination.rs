//! Finds where the player means to go, from what is typed.

use lowgate_terrain::places::Place;
use lowgate_terrain::{Result, Site};

const MOST_SUGGESTIONS: usize = 5;
/// Each plain letter, and the accented ones that it is typed for.
const ACCENTS: [(char, &str); 7] = [
    ('a', "áàâäã"),
    ('c', "çč"),
    ('e', "éèêë"),
    ('i', "íìîï"),
    ('n', "ñ"),
    ('o', "óòôöőø"),
    ('u', "úùûü"),
];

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

    /// A place's whole name, anything else that is a site, or else the first suggestion.
    pub fn find(typed: &str, places: &[Place]) -> Result<Self> {
        let wanted = plain(typed);
        if let Some(place) = places.iter().find(|place| plain(place.name) == wanted) {
            return Ok(Self::of(place));
        }
        match typed.parse() {
            Ok(site) => {
                let known = places.iter().find(|place| place.site == site);
                let size = known.map_or(0.0, |place| place.size);
                Ok(Self { site, size })
            }
            Err(error) => {
                let suggested = suggestions(typed, places);
                suggested.first().copied().map(Self::of).ok_or(error)
            }
        }
    }
}

/// The places whose names hold what is typed. Those that start with it come first, then those with
/// a later word that does, and the larger before the smaller.
pub fn suggestions<'a>(typed: &str, places: &'a [Place]) -> Vec<&'a Place> {
    let wanted = plain(typed);
    // Digits alone are the start of a latitude.
    if !wanted.contains(char::is_alphabetic) {
        return Vec::new();
    }
    let rank = |place: &Place| {
        let mut words = place.name.split(' ').map(plain);
        let starts_name = plain(place.name).starts_with(&wanted);
        let starts_word = words.any(|word| word.starts_with(&wanted));
        (!starts_name, !starts_word)
    };
    let mut found: Vec<_> = places
        .iter()
        .filter(|place| plain(place.name).contains(&wanted))
        .collect();
    found.sort_by(|a, b| b.size.total_cmp(&a.size));
    found.sort_by_cached_key(|place| rank(place));
    found.truncate(MOST_SUGGESTIONS);
    found
}

/// A name in small letters and digits alone, with no accents.
fn plain(name: &str) -> String {
    let unaccented = |letter| {
        let accent = ACCENTS.iter().find(|(_, forms)| forms.contains(letter));
        accent.map_or(letter, |&(plain, _)| plain)
    };
    let small = name.to_lowercase();
    let letters = small.chars().filter(|letter| letter.is_alphanumeric());
    letters.map(unaccented).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_terrain::places;

    fn gazetteer() -> Vec<Place> {
        let entries = [
            ("Mare Imbrium", 1100e3),
            ("Marius", 40e3),
            ("Rima Marius", 120e3),
            ("Weimar", 500e3),
            ("Schrödinger", 316e3),
        ];
        let place = |(index, (name, size))| {
            let mut place = places::all()[0].clone();
            place.name = name;
            place.size = size;
            place.site = Site::new(f64::from(index), 1.0).unwrap();
            place
        };
        (1_u8..).zip(entries).map(place).collect()
    }

    #[test]
    fn names_that_start_with_what_is_typed_are_suggested_first() {
        let places = gazetteer();
        let names = |typed| -> Vec<_> {
            let found = suggestions(typed, &places);
            found.iter().map(|place| place.name).collect()
        };
        assert_eq!(
            names("MAR"),
            ["Mare Imbrium", "Marius", "Rima Marius", "Weimar"]
        );
        assert_eq!(names("schrod"), ["Schrödinger"]);
        assert!(names("").is_empty() && names("-8.9").is_empty());
    }

    #[test]
    fn a_destination_is_a_name_or_a_site_or_the_start_of_a_name() {
        let places = gazetteer();
        let size = |typed| Destination::find(typed, &places).map(|found| found.size);
        assert_eq!(size("marius").unwrap(), 40e3);
        assert_eq!(size("mare imb").unwrap(), 1100e3);
        assert_eq!(size("-8.97,15.5").unwrap(), 0.0);
        assert!(size("no such place").is_err());
    }
}
