//! Matches the names and choices that people type with the known ones.

use crate::typing::odd_character;
use crate::{Result, refuse};

/// Names at least this alike, on Jaro and Winkler's scale of 0 to 1, are offered as a correction.
const LEAST_LIKENESS: f64 = 0.8;

/// Whether two names differ only in letter case, or in what stands between their words.
pub fn same_name(typed: &str, known: &str) -> bool {
    plain(typed) == plain(known)
}

fn plain(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The known name that `typed` stands for.
pub fn find_name<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    known.into_iter().find(|name| same_name(typed, name))
}

/// What to tell someone who typed a name that is not among the known ones.
pub(super) fn advice(typed: &str, known: &[&str]) -> String {
    if let Some(cause) = odd_character(typed) {
        return cause;
    }
    match nearest(typed, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of: {}", known.join(", ")),
    }
}

fn nearest<'a>(typed: &str, known: &[&'a str]) -> Option<&'a str> {
    let likeness = |name: &str| strsim::jaro_winkler(&plain(typed), &plain(name));
    let best = known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
    (likeness(best) > LEAST_LIKENESS).then_some(best)
}

/// The text of the built-in file called `name`, among `known` pairs of a name and a text. `kind`
/// says what such files are, for the error.
pub fn built_in(
    kind: &str,
    name: &str,
    known: &[(&'static str, &'static str)],
) -> Result<&'static str> {
    if let Some((_, text)) = known
        .iter()
        .find(|(known_name, _)| same_name(name, known_name))
    {
        return Ok(text);
    }
    let names: Vec<_> = known.iter().map(|(known_name, _)| *known_name).collect();
    let fix = odd_character(name).unwrap_or_else(|| format!("use one of: {}", names.join(", ")));
    refuse!("there is no {kind} called `{name}`; {fix}")
}
