//! Finds places by the names that people type.

use super::{Kind, Place, all};

/// Each plain letter, and the accented ones that it is typed for.
const ACCENTS: [(char, &str); 8] = [
    ('a', "áàâäãå"),
    ('c', "çč"),
    ('e', "éèêë"),
    ('i', "íìîï"),
    ('n', "ñ"),
    ('o', "óòôöőø"),
    ('s', "š"),
    ('u', "úùûü"),
];
/// Words that say what kind of thing a place is, and that people add or leave out.
const KIND_WORDS: [(Kind, &[&str]); 5] = [
    (Kind::Mare, &["mare", "oceanus", "sinus", "lacus", "palus"]),
    (Kind::Basin, &["basin"]),
    (Kind::Crater, &["crater"]),
    (
        Kind::Mountain,
        &["mons", "montes", "mount", "mountain", "mountains", "massif"],
    ),
    (Kind::Valley, &["rima", "rille", "vallis", "valley"]),
];
/// Names at least this alike, on Jaro and Winkler's scale of 0 to 1, are offered as a correction.
const LEAST_LIKENESS: f64 = 0.85;

/// The place with this name. Letter case, accents and punctuation do not matter, and a word such as
/// `Mare` or `crater` may be added or left out.
///
/// ```
/// use lowgate_terrain::places;
///
/// assert_eq!(places::find("imbrium").unwrap().name, "Mare Imbrium");
/// assert_eq!(places::find("von karman crater").unwrap().name, "Von Kármán");
/// ```
pub fn find(name: &str) -> Option<&'static Place> {
    let whole_name = plain(name);
    if let Some(place) = all().iter().find(|place| plain(place.name) == whole_name) {
        return Some(place);
    }
    let kind = words(name).find_map(|word| kind_named(&word));
    let proper = proper_part(name);
    let is_alike = |place: &&Place| {
        kind.is_none_or(|kind| kind == place.kind) && proper_part(place.name) == proper
    };
    all().iter().find(is_alike)
}

/// The places whose names hold `text`. Those that start with it come first, then those with a later
/// word that does, and the larger before the smaller. If no name holds it, this gives the place
/// that it stands for, or the one whose spelling is nearest.
pub fn search(text: &str) -> Vec<&'static Place> {
    let wanted = plain(text);
    if wanted.is_empty() {
        return Vec::new();
    }
    let rank = |place: &Place| {
        let mut words = place.name.split(' ').map(plain);
        let starts_name = plain(place.name).starts_with(&wanted);
        let starts_word = words.any(|word| word.starts_with(&wanted));
        (!starts_name, !starts_word)
    };
    let holds_text = |place: &&Place| plain(place.name).contains(&wanted);
    let mut found: Vec<_> = all().iter().filter(holds_text).collect();
    if found.is_empty() {
        return Vec::from_iter(find(text).or_else(|| nearest(text)));
    }
    found.sort_by(|a, b| b.size.total_cmp(&a.size));
    found.sort_by_cached_key(|place| rank(place));
    found
}

/// The place that a misspelt name most likely stands for.
pub(super) fn nearest(name: &str) -> Option<&'static Place> {
    let wanted = proper_part(name);
    let likeness = |place: &Place| strsim::jaro_winkler(&wanted, &proper_part(place.name));
    // Of several that are equally alike, this keeps the first.
    let places = all().iter().rev();
    let best = places.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
    (likeness(best) > LEAST_LIKENESS).then_some(best)
}

/// A name in small letters and digits alone, with no accents.
pub(super) fn plain(name: &str) -> String {
    let unaccented = |letter| {
        let accent = ACCENTS.iter().find(|(_, forms)| forms.contains(letter));
        accent.map_or(letter, |&(plain, _)| plain)
    };
    let small = name.to_lowercase();
    let letters = small.chars().filter(|letter| letter.is_alphanumeric());
    letters.map(unaccented).collect()
}

/// A plain name without the words that say what kind of place it is.
fn proper_part(name: &str) -> String {
    let is_proper = |word: &String| kind_named(word).is_none();
    words(name).filter(is_proper).collect()
}

fn words(name: &str) -> impl Iterator<Item = String> {
    name.split([' ', '-', '_']).map(plain)
}

fn kind_named(word: &str) -> Option<Kind> {
    let found = KIND_WORDS.iter().find(|(_, words)| words.contains(&word));
    found.map(|&(kind, _)| kind)
}
