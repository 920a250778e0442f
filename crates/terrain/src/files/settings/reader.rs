//! Reads a TOML value into any type, through serde.
//!
//! The `toml` crate's own reader drops the extra numbers of a list that is too long, wants choices in
//! one letter case, and knows nothing of limits. This one sees to all three as it walks the table.

use super::complaint::Complaint;
use super::key::Key;
use super::layering::holds_tables;
use super::limits::{self, Limits};
use super::mistake::MistakeKind;
use crate::files::names::{find_name, same_name};
use crate::typing::{BACKSLASH_ADVICE, slip_in_number};
use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, Visitor};
use toml::Value;

const MAX_LIST_ENTRIES: usize = 1000;
/// The keys whose text is the path of a file.
const PATH_KEYS: [&str; 3] = ["file", "vehicle", "albedo"];
/// The key whose value may be a TOML date, which is read as its text.
const DATE_KEY: &str = "date";

type Result<T> = std::result::Result<T, Complaint>;

/// One value of a file, or the name of one key.
pub(super) struct Reader<'a> {
    item: Item<'a>,
    key: Key,
    limits: Limits,
    /// The keys that the top of the file takes, once its reading has begun.
    top_keys: &'static [&'static str],
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Value(&'a Value),
    Name(&'a str),
}

impl<'a> Reader<'a> {
    pub fn new(whole: &'a Value, limits: Limits) -> Self {
        Self {
            item: Item::Value(whole),
            key: Key::default(),
            limits,
            top_keys: &[],
        }
    }

    fn inner(&self, item: Item<'a>, key: Key) -> Self {
        Self {
            item,
            key,
            limits: self.limits,
            top_keys: self.top_keys,
        }
    }

    fn value(&self) -> Option<&'a Value> {
        match self.item {
            Item::Value(value) => Some(value),
            Item::Name(_) => None,
        }
    }

    fn text(&self) -> Option<&'a str> {
        match self.item {
            Item::Value(value) => value.as_str(),
            Item::Name(name) => Some(name),
        }
    }

    fn wrong_type<T>(&self, words: impl Into<String>) -> Result<T> {
        Err(Complaint::about_key(MistakeKind::WrongType, words).at(&self.key))
    }

    fn check_limits(&self, number: f64) -> Result<()> {
        limits::check(self.limits, &self.key, number)
            .map_err(|words| Complaint::about_key(MistakeKind::OutOfRange, words))
    }

    fn visit<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value> {
        let value = match self.item {
            Item::Value(value) => value,
            Item::Name(name) => return visitor.visit_str(name),
        };
        match value {
            Value::Boolean(switch) => visitor.visit_bool(*switch),
            Value::Integer(number) => {
                self.check_limits(*number as f64)?;
                visitor.visit_i64(*number)
            }
            Value::Float(number) => {
                self.check_limits(*number)?;
                visitor.visit_f64(*number)
            }
            Value::String(text) => {
                self.check_path(text)?;
                visitor.visit_str(text)
            }
            Value::Datetime(date) if self.key.names().last() == Some(DATE_KEY) => {
                visitor.visit_str(&date.to_string())
            }
            Value::Datetime(_) => {
                self.wrong_type("is a date or a time; put it in quotes if it is meant as text")
            }
            Value::Array(list) => self.visit_list(list, visitor),
            Value::Table(table) => self.visit_table(table, visitor),
        }
    }

    /// `"C:\temp\new.tif"` is valid TOML, but it holds a tab and a line end.
    fn check_path(&self, text: &str) -> Result<()> {
        let is_path = self
            .key
            .names()
            .last()
            .is_some_and(|name| PATH_KEYS.contains(&name));
        if is_path && text.contains(char::is_control) {
            return Err(Complaint::custom(BACKSLASH_ADVICE));
        }
        Ok(())
    }

    fn visit_list<'de, V: Visitor<'de>>(&self, list: &'a [Value], visitor: V) -> Result<V::Value> {
        if list.len() > MAX_LIST_ENTRIES {
            let words = format!("has {} entries; use at most {MAX_LIST_ENTRIES}", list.len());
            return Err(Complaint::about_key(MistakeKind::OutOfRange, words));
        }
        let entries = list
            .iter()
            .enumerate()
            .map(|(index, entry)| self.inner(Item::Value(entry), self.key.entry(index)));
        SeqDeserializer::new(entries).deserialize_any(visitor)
    }

    fn visit_table<'de, V: Visitor<'de>>(
        &self,
        table: &'a toml::Table,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_map(Pairs {
            table: self,
            rest: table.iter(),
            pending: None,
        })
    }

    /// A key that is added at the end of a file lands in the last table there.
    fn check_for_strays_from_the_top(&self, known: &[&str]) -> Result<()> {
        let mut names = self
            .value()
            .and_then(Value::as_table)
            .into_iter()
            .flat_map(|table| table.keys());
        match names
            .find(|name| self.top_keys.contains(&name.as_str()) && !known.contains(&name.as_str()))
        {
            Some(name) => {
                let words = format!(
                    "is an unknown key; move `{name}` up, above the first line in square brackets"
                );
                Err(Complaint::about_key(MistakeKind::UnknownKey, words).at(&self.key.child(name)))
            }
            None => Ok(()),
        }
    }

    /// Catches `[[craters]]` for `[[crater]]`, which serde would take for the table `craters`.
    fn check_for_misnamed_lists(&self, known: &[&str]) -> Result<()> {
        for (name, value) in self.value().and_then(Value::as_table).into_iter().flatten() {
            let singular = name
                .strip_suffix('s')
                .and_then(|singular| find_name(singular, known.iter().copied()));
            if let Some(singular) =
                singular.filter(|_| value.as_array().is_some_and(|list| holds_tables(list)))
            {
                let meant = self.key.child(singular);
                let words = format!("is not a list; write [[{meant}]] above each {singular}");
                let complaint = Complaint::about_key(MistakeKind::WrongType, words);
                return Err(complaint.at(&self.key.child(name)));
            }
        }
        Ok(())
    }
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Complaint;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit(visitor)
            .map_err(|complaint| complaint.at(&self.key))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.text().and_then(slip_in_number) {
            Some(slip) => self.wrong_type(format!("is a number, without quotes, and {slip}")),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value().is_some_and(Value::is_table) {
            return self.wrong_type(format!(
                "is a list; write [[{}]], in double brackets, above each entry",
                self.key
            ));
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        match self.value().and_then(Value::as_array).map(Vec::len) {
            Some(found) if found == length => self.deserialize_any(visitor),
            Some(found) if found > length => self.wrong_type(format!(
                "needs {length} numbers and has {found}; a comma stands only between numbers, so write 1234.5, not 1,234.5 or 1234,5"
            )),
            Some(found) => self.wrong_type(format!("needs {length} numbers and has {found}; add what is missing")),
            None => self.wrong_type(format!("needs {length} numbers in square brackets, with commas between")),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        // Serde would take a list's entries for the table's keys, in order.
        if self.value().is_some_and(Value::is_array) {
            return self.wrong_type(format!(
                "is a table, not a list; write [{}], in single brackets, above its keys",
                self.key
            ));
        }
        if self.key == Key::default() {
            self.top_keys = known;
        }
        self.check_for_misnamed_lists(known)?;
        self.check_for_strays_from_the_top(known)?;
        self.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        choices: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let Some(typed) = self.text() else {
            return self.wrong_type(format!(
                "is a choice in quotes; use one of: {}",
                choices.join(", ")
            ));
        };
        let choice = choices
            .iter()
            .find(|choice| same_name(typed, choice))
            .unwrap_or(&typed);
        visitor
            .visit_enum(choice.into_deserializer())
            .map_err(|complaint: Complaint| complaint.at(&self.key))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_f64(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 char str string bytes byte_buf unit unit_struct map identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Complaint> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Hands serde the keys and values of a table, one after the other.
struct Pairs<'r, 'a> {
    table: &'r Reader<'a>,
    rest: toml::map::Iter<'a, String, Value>,
    /// The value of the key that was handed over last.
    pending: Option<Reader<'a>>,
}

impl<'de> MapAccess<'de> for Pairs<'_, '_> {
    type Error = Complaint;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((name, value)) = self.rest.next() else {
            return Ok(None);
        };
        let key = self.table.key.child(name);
        self.pending = Some(self.table.inner(Item::Value(value), key.clone()));
        seed.deserialize(self.table.inner(Item::Name(name), key))
            .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let value = self
            .pending
            .take()
            .ok_or_else(|| Complaint::custom("a value was asked for before its key"))?;
        let key = value.key.clone();
        // A type may complain after its value has been read, as a site does of a latitude of 95.
        seed.deserialize(value)
            .map_err(|complaint| complaint.at(&key))
    }
}
