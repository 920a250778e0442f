//! Puts serde's complaints into words for the person who wrote the file.

use super::key::Key;
use super::mistake::MistakeKind;
use crate::files::names::advice;
use serde::de::{Error, Expected, Unexpected};

/// Something wrong with one value of a file, whose line is not known yet.
#[derive(Debug)]
pub(super) struct Complaint {
    /// The innermost key that was being read. It is filled in as the error is passed up.
    key: Option<Key>,
    pub kind: MistakeKind,
    words: Words,
}

#[derive(Debug)]
enum Words {
    /// They go on from the key's name, as "is 7; use a number from 0 to 1" does.
    AfterKey(String),
    /// They stand by themselves.
    Sentence(String),
}

impl Complaint {
    /// `words` go on from the key's name.
    pub fn about_key(kind: MistakeKind, words: impl Into<String>) -> Self {
        Self {
            key: None,
            kind,
            words: Words::AfterKey(words.into()),
        }
    }

    /// Notes the key that was being read, unless one further in has been noted already.
    pub fn at(mut self, key: &Key) -> Self {
        self.key.get_or_insert_with(|| key.clone());
        self
    }

    pub fn key(&self) -> Key {
        self.key.clone().unwrap_or_default()
    }

    pub fn message(&self) -> String {
        let key = self.key().to_string();
        match &self.words {
            Words::AfterKey(words) if key.is_empty() => format!("the file {words}"),
            Words::AfterKey(words) => format!("`{key}` {words}"),
            Words::Sentence(sentence) if key.is_empty() => sentence.clone(),
            Words::Sentence(sentence) => format!("`{key}`: {sentence}"),
        }
    }
}

impl Error for Complaint {
    fn custom<T: std::fmt::Display>(sentence: T) -> Self {
        Self {
            key: None,
            kind: MistakeKind::BadValue,
            words: Words::Sentence(sentence.to_string()),
        }
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        if matches!(found, Unexpected::Str(text) if text.parse::<f64>().is_ok()) {
            return Self::about_key(MistakeKind::WrongType, "is a number in quotes; remove them");
        }
        let found = match found {
            Unexpected::Map => "a table".into(),
            Unexpected::Seq => "a list".into(),
            Unexpected::Str(text) => format!("the text {text:?}"),
            Unexpected::Signed(number) => number.to_string(),
            Unexpected::Float(number) => format!("{number:?}"),
            Unexpected::Bool(switch) => switch.to_string(),
            other => other.to_string(),
        };
        Self::about_key(
            MistakeKind::WrongType,
            format!(
                "is {found}; expected {}",
                in_plain_words(&expected.to_string())
            ),
        )
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        let kind = match found {
            Unexpected::Signed(_) | Unexpected::Unsigned(_) => MistakeKind::OutOfRange,
            _ => MistakeKind::BadValue,
        };
        Self {
            kind,
            ..Self::invalid_type(found, expected)
        }
    }

    fn unknown_variant(typed: &str, choices: &'static [&'static str]) -> Self {
        let words = format!("cannot be `{typed}`; {}", advice(typed, choices));
        Self::about_key(MistakeKind::BadValue, words)
    }

    fn unknown_field(typed: &str, keys: &'static [&'static str]) -> Self {
        let words = format!("is an unknown key; {}", advice(typed, keys));
        Self::about_key(MistakeKind::UnknownKey, words)
    }

    fn missing_field(name: &'static str) -> Self {
        let words = format!("has no `{name}`; add that key");
        Self::about_key(MistakeKind::MissingKey, words)
    }
}

/// Serde names what it expects by its Rust type.
fn in_plain_words(expected: &str) -> &str {
    match expected {
        "f32" | "f64" => "a number",
        "u32" | "u64" | "usize" => "a whole number, 0 or more",
        "a boolean" => "true or false, without quotes",
        "a string" | "path string" => "text in quotes",
        "a sequence" => "a list in square brackets",
        "a map" => "a table",
        _ if expected.starts_with("struct") => "a table",
        _ => expected,
    }
}

impl std::fmt::Display for Complaint {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.message())
    }
}

impl std::error::Error for Complaint {}
