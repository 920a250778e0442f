//! The ranges that a format allows for its numbers.

use super::key::Key;

/// The allowed range of the number, or numbers, under one dotted key.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limit {
    /// Such as `craters.wear`.
    pub key: &'static str,
    /// Lowest allowed.
    pub min: f64,
    /// Highest allowed.
    pub max: f64,
}

/// Shorthand for tables of limits.
pub const fn limit(key: &'static str, min: f64, max: f64) -> Limit {
    Limit { key, min, max }
}

/// Tables of limits, each with the prefix under which its keys stand.
pub(super) type Limits = &'static [(&'static str, &'static [Limit])];

/// Says what is wrong with `number` as the value of `key`, if anything is.
pub(super) fn check(limits: Limits, key: &Key, number: f64) -> Result<(), String> {
    match find(limits, &key.to_string()) {
        Some(Limit { min, max, .. }) if !(min..=max).contains(&number) => {
            Err(format!("is {number}; use a number from {min} to {max}"))
        }
        _ if !number.is_finite() => Err(format!("is {number}; use a finite number")),
        _ => Ok(()),
    }
}

fn find(limits: Limits, key: &str) -> Option<Limit> {
    limits.iter().find_map(|(prefix, table)| {
        let rest = key.strip_prefix(prefix)?;
        table.iter().find(|limit| limit.key == rest).copied()
    })
}
