//! Remembers which entry of a file each part came from, so that an error can give its line.

use crate::parts::Objection;
use crate::{Error, Result};
use lowgate_terrain::files::{Key, Source};
use std::collections::BTreeMap;

pub(super) struct Places {
    source: Source,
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

    /// An error about the file as a whole.
    pub fn of_file(&self, message: &str) -> Error {
        self.source.error_at(Key::default(), message)
    }

    /// Refuses a `key` that stands outside the lists. `words` go on from its name.
    pub fn refuse(&self, key: &str, words: &str) -> Result<()> {
        Err(self.source.error_at(key, format!("`{key}` {words}")))
    }

    /// Refuses the first part of the `list` to which `check` objects.
    pub fn check_each<T>(
        &self,
        list: &str,
        parts: &[T],
        check: impl Fn(&T) -> Result<(), Objection>,
    ) -> Result<()> {
        for (number, part) in parts.iter().enumerate() {
            check(part).map_err(|objection| self.describe(list, number, &objection))?;
        }
        Ok(())
    }

    fn describe(&self, list: &str, number: usize, objection: &Objection) -> Error {
        let Objection { key, words } = objection;
        let entries = self.entries.get(list);
        match entries.and_then(|entries| *entries.get(number)?) {
            Some(entry) => {
                let place = Key::from(list).entry(entry).child(key);
                self.source
                    .error_at(place, format!("`{list}.{key}` {words}"))
            }
            None => {
                let message = format!("`{list}.{key}` of {list} {} {words}", number + 1);
                self.source.error_at("base", message)
            }
        }
    }
}
