//! A settings file's name and text, kept so that errors can point into it.

use super::key::{Key, Step};
use super::mistake::{Mistake, MistakeKind};
use crate::Error;
use crate::typing::slip_in_line;
use std::sync::Arc;
use toml::Table;
use toml::de::{DeTable, DeValue};

/// An error shows no more of its line than this many characters.
const LONGEST_QUOTATION: usize = 100;

/// Where some settings came from. It is cheap to clone.
#[derive(Clone, Default)]
pub struct Source {
    origin: Arc<str>,
    text: Arc<str>,
}

impl Source {
    /// `origin` names the file in errors.
    pub fn new(origin: &str, text: &str) -> Self {
        Self {
            origin: origin.into(),
            text: text.into(),
        }
    }

    /// The name of the file.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// Whether the file itself gives `key`, as opposed to a default or a file that it builds on.
    pub fn gives(&self, key: impl Into<Key>) -> bool {
        let key = key.into();
        self.lines_along(&key).len() == key.steps().len()
    }

    /// An error that names the file and the line of `key`, or of the nearest table that would hold it.
    pub fn error_at(&self, key: impl Into<Key>, message: impl Into<String>) -> Error {
        self.mistake_at(key, MistakeKind::Contradiction, message)
            .into()
    }

    /// [`Self::error_at`] as data.
    pub fn mistake_at(
        &self,
        key: impl Into<Key>,
        kind: MistakeKind,
        message: impl Into<String>,
    ) -> Mistake {
        let key = key.into();
        let line = self.lines_along(&key).pop();
        self.mistake_on(line, &key, kind, message.into())
    }

    /// Here, as in the rest of this file, lines are counted from 0.
    fn mistake_on(
        &self,
        line: Option<usize>,
        key: &Key,
        kind: MistakeKind,
        message: String,
    ) -> Mistake {
        let text = line.map_or("", |line| self.text_of(line));
        Mistake {
            origin: self.origin.to_string(),
            line: line.map(|line| line + 1),
            key: key.to_string(),
            kind,
            message,
            quotation: text.trim().chars().take(LONGEST_QUOTATION).collect(),
        }
    }

    fn text_of(&self, line: usize) -> &str {
        self.text.lines().nth(line).unwrap_or("")
    }

    /// The file's keys and values, not yet checked against any format.
    pub(super) fn table(&self) -> Result<Table, Mistake> {
        self.text.parse().map_err(|error: toml::de::Error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = self.line_at(offset);
            let slip = slip_in_line(self.text_of(line));
            let message = slip.unwrap_or_else(|| error.message().into());
            self.mistake_on(Some(line), &Key::default(), MistakeKind::Syntax, message)
        })
    }

    /// The same file, less the line that begins the setting with the `mistake`. That is an earlier
    /// line than the mistake's if a bracket was left open.
    pub(super) fn without_setting_at(&self, mistake: &Mistake) -> Option<Self> {
        let mut lines: Vec<_> = self.text.lines().collect();
        let begins_a_setting = |&first: &usize| {
            !lines[first].trim().is_empty() && lines[..first].join("\n").parse::<Table>().is_ok()
        };
        let first = (0..lines.len().min(mistake.line?))
            .rev()
            .find(begins_a_setting)?;
        lines[first] = "";
        Some(Self::new(&self.origin, &lines.join("\n")))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    /// The line of each step of `key`, as far as the file has them.
    fn lines_along(&self, key: &Key) -> Vec<usize> {
        let Ok(table) = DeTable::parse(&self.text) else {
            return Vec::new();
        };
        let whole = DeValue::Table(table.into_inner());
        let mut value = &whole;
        let mut lines = Vec::new();
        for step in key.steps() {
            let inner = match step {
                Step::Name(name) => value.get(name.as_str()),
                Step::Entry(index) => value.get(*index),
            };
            let Some(inner) = inner else { break };
            lines.push(self.line_at(inner.span().start));
            value = inner.get_ref();
        }
        lines
    }
}

/// Settings are the same wherever they came from.
impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.origin.fmt(f)
    }
}
