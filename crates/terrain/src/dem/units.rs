//! Units, as headers and labels spell them.

pub(super) const KILOMETRE: f64 = 1000.0;
pub(super) const FOOT: f64 = 0.3048;
pub(super) const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// Words that stand in a unit's place without naming one.
const PLACEHOLDERS: &[&str] = &[
    "n/a",
    "none",
    "null",
    "unk",
    "unknown",
    "unspecified",
    "undefined",
    "dn",
    "elevation",
    "height",
    "radius",
];

/// Metres in a unit of length such as `KM`, `US survey foot` or `metres above the sphere`.
pub(super) fn metres_in(unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase();
    let words: Vec<_> = unit
        .split([' ', '_', '-', '(', ')', ','])
        .filter(|word| !word.is_empty())
        .collect();
    // A rate or a power of a length, such as `m/s` or `m s-2`, is not a length.
    let is_compound = |word: &&str| {
        word.contains(['/', '^', '*']) || matches!(*word, "per" | "s" | "square" | "2")
    };
    if words.iter().any(is_compound) {
        return None;
    }
    let is_survey = words.iter().any(|word| matches!(*word, "us" | "survey"));
    words.iter().find_map(|word| match *word {
        "ms" => None,
        "ftus" => Some(US_SURVEY_FOOT),
        _ => match word.trim_end_matches(['s', '.']) {
            "m" | "meter" | "metre" => Some(1.0),
            "km" | "kilometer" | "kilometre" => Some(KILOMETRE),
            "dm" | "decimeter" | "decimetre" => Some(0.1),
            "cm" | "centimeter" | "centimetre" => Some(0.01),
            "mm" | "millimeter" | "millimetre" => Some(0.001),
            "ft" | "foot" | "feet" => Some(if is_survey { US_SURVEY_FOOT } else { FOOT }),
            _ => None,
        },
    })
}

/// Metres in the unit of a distance or of a map's scale, such as `KM` or `METERS/PIXEL`.
pub(super) fn metres_in_map_unit(unit: &str) -> Option<f64> {
    metres_in(unit.split('/').next()?)
}

/// Whether `unit` says nothing about the unit.
pub(super) fn is_placeholder(unit: &str) -> bool {
    let unit = unit.trim().to_lowercase();
    unit.is_empty() || PLACEHOLDERS.contains(&unit.as_str())
}
