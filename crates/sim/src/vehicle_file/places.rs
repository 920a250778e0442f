//! Remembers which entry of a file each part came from, so that a mistake can give its line.

use crate::parts::Objection;
use crate::refusal::{Checked, contradiction, refuse_key};
use lowgate_terrain::files::{Key, MistakeKind, Source};
use std::collections::BTreeMap;

pub(super) struct Places {
    pub source: Source,
    /// For each list, and each part in it, the number of the file's entry. The base's parts have none.
    entries: BTreeMap<&'static str, Vec<Option<usize>>>,
}

impl Places {
    pub fn new(source: &Source) -> Self {
        Self {
            source: source.clone(),
            entries: BTreeMap::new(),
        }
    }

    pub fn note(&mut self, list: &'static str, entries: Vec<Option<usize>>) {
        self.entries.insert(list, entries);
    }

    /// Refuses a `key` that stands outside the lists. `words` go on from its name.
    pub fn refuse(&self, key: &str, words: &str) -> Checked {
        if self.source.gives("base") && !self.source.gives(key) {
            let message = format!(
                "`{key}` {words}. It comes from the `base`, whose lists and tables `without` leaves out"
            );
            return Err(self
                .source
                .mistake_at("base", MistakeKind::Contradiction, message));
        }
        contradiction(&self.source, key, words)
    }

    /// Refuses the first part of the `list` to which `check` objects.
    pub fn check_each<T>(
        &self,
        list: &str,
        parts: &[T],
        check: impl Fn(&T) -> Result<(), Objection>,
    ) -> Checked {
        for (number, part) in parts.iter().enumerate() {
            let Err(Objection { key, kind, words }) = check(part) else {
                continue;
            };
            let entries = self.entries.get(list);
            let Some(entry) = entries.and_then(|entries| *entries.get(number)?) else {
                let message = format!("`{list}.{key}` of {list} {} {words}", number + 1);
                return Err(self.source.mistake_at("base", kind, message));
            };
            return refuse_key(
                &self.source,
                Key::from(list).entry(entry).child(key),
                kind,
                &words,
            );
        }
        Ok(())
    }
}

/// Turns any objection to a key of `table` into a mistake on its line.
pub(super) fn within(
    table: impl Into<Key>,
    check: Result<(), Objection>,
    source: &Source,
) -> Checked {
    check.or_else(|Objection { key, kind, words }| {
        refuse_key(source, table.into().child(key), kind, &words)
    })
}
