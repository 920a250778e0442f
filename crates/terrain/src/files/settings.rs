//! The TOML formats that users write: a version, limits on every number, errors with line and fix.

use crate::{Error, Result, refuse};
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

/// The allowed range of the number, or numbers, under one dotted key.
#[derive(Clone, Copy, Debug)]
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

/// One kind of TOML file.
pub struct Format {
    /// The newest version that this build reads. A file without one is version 1.
    pub version: u32,
    /// Limits, each table with the prefix under which its keys stand.
    pub limits: &'static [(&'static str, &'static [Limit])],
}

const MAX_LIST_ENTRIES: usize = 1000;

impl Format {
    /// Checks and parses `text`; `origin` names it in errors.
    pub fn parse<T: DeserializeOwned>(&self, text: &str, origin: &str) -> Result<T> {
        let fault = |offset: usize, message: String| {
            let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
            let shown: String = text.lines().nth(line).unwrap_or("").chars().take(100).collect();
            Error::Invalid(format!("{origin}, line {}: {message}\n    {}", line + 1, shown.trim()))
        };
        let from_toml =
            |error: toml::de::Error| fault(error.span().map_or(0, |span| span.start), with_suggestion(error.message()));
        let table = DeTable::parse(text).map_err(from_toml)?;
        for (key, value) in table.get_ref() {
            if key.get_ref() == "version"
                && number(value.get_ref()).is_some_and(|version| version > self.version.into() || version < 1.0)
            {
                let message =
                    format!("this build reads `version` 1 to {}; upgrade Lowgate to open newer files", self.version);
                return Err(fault(value.span().start, message));
            }
        }
        for (key, value) in table.get_ref() {
            self.check(key.get_ref(), value).map_err(|(offset, message)| fault(offset, message))?;
        }
        toml::from_str(text).map_err(from_toml)
    }

    /// Holds a value built in code to the limits of a file.
    pub fn validate<T: serde::Serialize + DeserializeOwned>(&self, value: &T, origin: &str) -> Result<()> {
        match toml::to_string(value) {
            Ok(text) => self.parse::<T>(&text, origin).map(drop),
            Err(error) => refuse!("{origin}: {error}"),
        }
    }

    fn check(&self, key: &str, value: &toml::Spanned<DeValue>) -> Result<(), (usize, String)> {
        let fault = |message| Err((value.span().start, message));
        match value.get_ref() {
            DeValue::Table(table) => {
                table.iter().try_for_each(|(name, inner)| self.check(&format!("{key}.{}", name.get_ref()), inner))
            }
            DeValue::Array(list) if list.len() > MAX_LIST_ENTRIES => {
                fault(format!("`{key}` has {} entries; use at most {MAX_LIST_ENTRIES}", list.len()))
            }
            DeValue::Array(list) => list.iter().try_for_each(|inner| self.check(key, inner)),
            other => match (number(other), self.limit(key)) {
                (Some(x), Some(Limit { min, max, .. })) if !(min..=max).contains(&x) => {
                    fault(format!("`{key}` is {x}; use a number from {min} to {max}"))
                }
                (Some(x), _) if !x.is_finite() => fault(format!("`{key}` is {x}; use a finite number")),
                _ => Ok(()),
            },
        }
    }

    fn limit(&self, key: &str) -> Option<Limit> {
        self.limits.iter().find_map(|(prefix, limits)| {
            let rest = key.strip_prefix(prefix)?;
            limits.iter().find(|limit| limit.key == rest).copied()
        })
    }
}

fn number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|x| x as f64),
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    }
}

/// Adds the nearest known name to serde's "unknown field `x`, expected one of `a`, `b`".
fn with_suggestion(message: &str) -> String {
    let mut names = message.split('`').skip(1).step_by(2);
    let nearest = names.next().filter(|_| message.starts_with("unknown")).and_then(|wrong| {
        let scored = names.map(|name| (strsim::jaro_winkler(&wrong.to_lowercase(), name), name));
        scored.filter(|pair| pair.0 > 0.8).max_by(|a, b| a.0.total_cmp(&b.0))
    });
    match (nearest, message.split_once(", expected")) {
        (Some((_, name)), Some((start, _))) => format!("{start}; did you mean `{name}`?"),
        _ => message
            .replace("expected f64", "expected a number")
            .replace("expected u32", "expected a whole number")
            .replace("expected u64", "expected a whole number, 0 or more"),
    }
}

/// Lays `changes` over `base`, table by table.
pub fn merge(base: &mut toml::Table, changes: toml::Table) {
    for (key, value) in changes {
        match (base.get_mut(&key), value) {
            (Some(toml::Value::Table(inner)), toml::Value::Table(more)) => merge(inner, more),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}
