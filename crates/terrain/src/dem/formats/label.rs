//! The label language of PDS3 and ISIS: `KEY = value <unit>`, nested in objects and groups.
//!
//! A label is read into a flat list of entries, each of which knows the innermost object that holds
//! it. Names match in any case.

use crate::dem::text::{excerpt, whole};
use crate::dem::units::metres_in_map_unit;
use crate::{Result, refuse};

/// Stands for any object, or none.
pub const ANYWHERE: &str = "";

/// Values that mean that there is no value.
const BLANKS: [&str; 4] = ["N/A", "NULL", "UNK", "NONE"];

#[derive(Debug)]
pub struct Entry {
    object: String,
    key: String,
    /// As written, without its outer quotes or brackets.
    pub value: String,
    line: usize,
}

#[derive(Debug)]
pub struct Label(Vec<Entry>);

impl Label {
    /// Reads up to `END`; an attached label is followed by binary data.
    pub fn parse(text: &str) -> Result<Self> {
        let mut entries = Vec::new();
        let mut objects = Vec::new();
        let mut rest = skip_blank(text);
        let mut line = 1 + lines_before(rest, text);
        while !rest.is_empty() {
            let (key, after_key) = split_key(rest);
            let key = key.to_uppercase();
            if key == "END" {
                return Ok(Self(entries));
            }
            let closes = matches!(
                key.as_str(),
                "END_OBJECT" | "END_GROUP" | "ENDOBJECT" | "ENDGROUP"
            );
            let (value, after_value) = match skip_blank(after_key).strip_prefix('=') {
                Some(value) if !key.is_empty() => split_value(skip_blank(value), line)?,
                _ if closes => ("", after_key),
                _ => refuse!(
                    "line {line} of the label is not `KEY = value`; correct it, or download the label again"
                ),
            };
            if key == "OBJECT" || key == "GROUP" {
                objects.push(excerpt(value));
            } else if closes {
                objects.pop();
            } else {
                let object = objects.last().cloned().unwrap_or_default();
                entries.push(Entry {
                    object,
                    key,
                    value: value.into(),
                    line,
                });
            }
            let next = skip_blank(after_value);
            line += lines_before(next, rest);
            rest = next;
        }
        refuse!("the label is truncated: it has no END; download it again")
    }

    /// The entry for `key` in `object`, unless its value is blank.
    pub fn find(&self, object: &str, key: &str) -> Option<&Entry> {
        let is_inside =
            |entry: &Entry| object == ANYWHERE || entry.object.eq_ignore_ascii_case(object);
        let entry = self
            .0
            .iter()
            .find(|entry| entry.key.eq_ignore_ascii_case(key) && is_inside(entry))?;
        let is_blank = BLANKS
            .iter()
            .any(|blank| blank.eq_ignore_ascii_case(&entry.value));
        (!is_blank).then_some(entry)
    }

    /// The value in upper case, with spaces for underscores.
    pub fn text(&self, object: &str, key: &str) -> Option<String> {
        self.find(object, key)
            .map(|entry| entry.value.to_uppercase().replace('_', " "))
    }

    pub fn number(&self, object: &str, key: &str) -> Result<Option<f64>> {
        self.find(object, key).map(Entry::number).transpose()
    }

    pub fn require(&self, object: &str, key: &str) -> Result<f64> {
        match self.number(object, key)? {
            Some(number) => Ok(number),
            None => refuse!("the label has no {key}; add it, or download the label again"),
        }
    }

    /// A whole number, which must be stated unless it has a default.
    pub fn count(&self, object: &str, key: &str, default: Option<usize>) -> Result<usize> {
        match default {
            Some(default) if self.find(object, key).is_none() => Ok(default),
            _ => whole(key, self.require(object, key)?),
        }
    }

    /// A length in metres. `default_unit` is the metres in one unit of a value that names none.
    pub fn length(&self, object: &str, key: &str, default_unit: f64) -> Result<Option<f64>> {
        let Some(entry) = self.find(object, key) else {
            return Ok(None);
        };
        match entry.unit().map_or(Some(default_unit), metres_in_map_unit) {
            Some(unit) => Ok(Some(entry.number()? * unit)),
            None => refuse!(
                "line {} of the label: the unit of {key} must be metres or kilometres",
                entry.line
            ),
        }
    }
}

impl Entry {
    fn unit(&self) -> Option<&str> {
        let (_, unit) = self.value.split_once('<')?;
        Some(unit.trim_end_matches('>'))
    }

    pub fn number(&self) -> Result<f64> {
        let digits = self.value.split('<').next().unwrap_or_default();
        match digits.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            _ => refuse!(
                "line {} of the label: {} is `{}`; it must be a number",
                self.line,
                self.key,
                excerpt(&self.value)
            ),
        }
    }
}

/// The bits of a value such as `16#FF7FFFFB#` or `0xFF7FFFFB`.
pub fn bit_pattern(value: &str) -> Option<u64> {
    if let Some(digits) = value.strip_prefix("0x").or(value.strip_prefix("0X")) {
        return u64::from_str_radix(digits, 16).ok();
    }
    let (radix, digits) = value.strip_suffix('#')?.split_once('#')?;
    let radix = radix
        .parse()
        .ok()
        .filter(|radix| (2..=16).contains(radix))?;
    u64::from_str_radix(digits, radix).ok()
}

/// The line ends in `text` before its tail `rest`.
fn lines_before(rest: &str, text: &str) -> usize {
    text[..text.len() - rest.len()].matches('\n').count()
}

/// Skips white space and comments.
fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let (comment, closer) = match (text.strip_prefix("/*"), text.strip_prefix('#')) {
            (Some(comment), _) => (comment, "*/"),
            (_, Some(comment)) => (comment, "\n"),
            (None, None) => return text,
        };
        text = comment.split_once(closer).map_or("", |parts| parts.1);
    }
}

fn split_key(text: &str) -> (&str, &str) {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_^:-.".contains(c);
    text.split_at(text.find(|c| !is_in_key(c)).unwrap_or(text.len()))
}

/// The value at the start of `text`, and what follows it.
fn split_value(text: &str, line: usize) -> Result<(&str, &str)> {
    let closer = match text.chars().next() {
        Some(quote @ ('"' | '\'')) => quote,
        Some('(') => ')',
        Some('{') => '}',
        _ => return Ok(split_bare_value(text)),
    };
    let Some(end) = find_closer(text, closer) else {
        refuse!(
            "line {line} of the label opens a value and never closes it with {closer}; the label is truncated or damaged"
        )
    };
    let after = &text[end + 1..];
    // A unit may follow a list.
    let unit = after
        .trim_start_matches(' ')
        .strip_prefix('<')
        .and_then(|unit| unit.split_once('>'));
    Ok((text[1..end].trim(), unit.map_or(after, |parts| parts.1)))
}

/// A value without quotes ends with its line. ISIS breaks a long one with a hyphen, and goes on in the next line.
fn split_bare_value(text: &str) -> (&str, &str) {
    let mut end = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        if let Some(comment) = line.find("/*") {
            end += comment;
            break;
        }
        end += line.len();
        let is_broken = line.len() > 2 && line.ends_with("-\n");
        if !is_broken {
            break;
        }
    }
    let (value, after) = text.split_at(end);
    (value.trim(), after)
}

/// The index of the quote or bracket that closes the one with which `text` starts.
fn find_closer(text: &str, closer: char) -> Option<usize> {
    let is_list = matches!(closer, ')' | '}');
    let mut depth = 0;
    let mut is_quoted = false;
    for (index, c) in text.char_indices().skip(1) {
        match c {
            _ if c == closer && depth == 0 && !is_quoted => return Some(index),
            '"' if is_list => is_quoted = !is_quoted,
            '(' | '{' if is_list && !is_quoted => depth += 1,
            ')' | '}' if is_list && !is_quoted => depth -= 1,
            _ => {}
        }
    }
    None
}
