//! The PDS3 label language: `KEY = value <unit>`, nested in objects.

use crate::{Result, refuse};

#[derive(Debug)]
pub(super) struct Entry {
    /// The innermost object that holds it, or "".
    object: String,
    key: String,
    /// As written, without its outer quotes or brackets.
    pub value: String,
    line: usize,
}

#[derive(Debug)]
pub(super) struct Label(Vec<Entry>);

/// Metres in a unit of length as labels spell it, such as `KM` or `METERS/PIXEL`.
pub(super) fn metres_in(unit: &str) -> Option<f64> {
    match unit.split('/').next()?.trim().to_lowercase().trim_end_matches('s') {
        "m" | "meter" | "metre" => Some(1.0),
        "km" | "kilometer" | "kilometre" => Some(1000.0),
        _ => None,
    }
}

fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        match text.strip_prefix("/*") {
            Some(comment) => text = comment.split_once("*/").map_or("", |parts| parts.1),
            None => return text,
        }
    }
}

impl Label {
    /// Reads up to `END`; an attached label is followed by binary data.
    pub fn parse(text: &str) -> Result<Self> {
        let (mut entries, mut objects, mut rest) = (Vec::new(), Vec::<String>::new(), skip_blank(text));
        let (mut line, mut counted) = (1, 0);
        while !rest.is_empty() {
            let offset = text.len() - rest.len();
            (line, counted) = (line + text[counted..offset].matches('\n').count(), offset);
            let (key, after) = rest
                .split_at(rest.find(|c: char| !(c.is_ascii_alphanumeric() || "_^:".contains(c))).unwrap_or(rest.len()));
            let key = key.to_uppercase();
            if key == "END" {
                return Ok(Self(entries));
            }
            let closes = matches!(key.as_str(), "END_OBJECT" | "END_GROUP");
            let (value, after) = match skip_blank(after).strip_prefix('=') {
                Some(value) if !key.is_empty() => split_value(skip_blank(value), line)?,
                _ if closes => ("", after),
                _ => refuse!("line {line} of the label is not `KEY = value`; correct it, or download the label again"),
            };
            match key.as_str() {
                "OBJECT" | "GROUP" => objects.push(value.to_uppercase()),
                _ if closes => drop(objects.pop()),
                _ => entries.push(Entry {
                    object: objects.last().map_or("", |name| name).chars().take(64).collect(),
                    key,
                    value: value.into(),
                    line,
                }),
            }
            rest = skip_blank(after);
        }
        refuse!("the label is truncated: it has no END; download it again")
    }

    /// The entry for `key` in `object`, or anywhere if `object` is empty.
    pub fn find(&self, object: &str, key: &str) -> Option<&Entry> {
        let matches = |entry: &&Entry| entry.key == key && (object.is_empty() || entry.object == object);
        self.0
            .iter()
            .find(matches)
            .filter(|entry| !matches!(entry.value.to_uppercase().as_str(), "N/A" | "NULL" | "UNK" | "NONE"))
    }

    pub fn text(&self, object: &str, key: &str) -> Option<String> {
        self.find(object, key).map(|entry| entry.value.to_uppercase().replace('_', " "))
    }

    pub fn number(&self, object: &str, key: &str) -> Result<Option<f64>> {
        self.find(object, key).map(Entry::number).transpose()
    }

    pub fn require(&self, object: &str, key: &str) -> Result<f64> {
        match self.number(object, key)? {
            Some(number) => Ok(number),
            None => refuse!("the label has no {key}; add it, or convert the file with `gdal_translate -of GTiff`"),
        }
    }

    /// In metres. The standard's default unit is the kilometre.
    pub fn length(&self, object: &str, key: &str) -> Result<Option<f64>> {
        let Some(entry) = self.find(object, key) else { return Ok(None) };
        match entry.unit().map_or(Some(1000.0), metres_in) {
            Some(unit) => Ok(Some(entry.number()? * unit)),
            None => refuse!("line {} of the label: the unit of {key} must be metres or kilometres", entry.line),
        }
    }
}

fn split_value(text: &str, line: usize) -> Result<(&str, &str)> {
    let closer = match text.chars().next() {
        Some(quote @ ('"' | '\'')) => quote,
        Some('(') => ')',
        Some('{') => '}',
        _ => {
            let line = &text[..text.find(['\n', '\r']).unwrap_or(text.len())];
            let (value, after) = text.split_at(line.find("/*").unwrap_or(line.len()));
            return Ok((value.trim(), after));
        }
    };
    let (mut depth, mut quoted) = (0, false);
    for (index, c) in text.char_indices().skip(1) {
        match c {
            _ if c == closer && depth == 0 && !quoted => {
                // A unit may follow a list.
                let after = &text[index + 1..];
                let unit = after.trim_start_matches(' ').strip_prefix('<').and_then(|unit| unit.split_once('>'));
                return Ok((text[1..index].trim(), unit.map_or(after, |parts| parts.1)));
            }
            _ if matches!(closer, '"' | '\'') => {}
            '"' => quoted = !quoted,
            '(' | '{' if !quoted => depth += 1,
            ')' | '}' if !quoted => depth -= 1,
            _ => {}
        }
    }
    refuse!(
        "line {line} of the label opens a value and never closes it with {closer}; the label is truncated or damaged"
    )
}

impl Entry {
    fn unit(&self) -> Option<&str> {
        Some(self.value.split_once('<')?.1.trim_end_matches('>'))
    }

    /// The bit pattern of a value such as `16#FF7FFFFB#`.
    pub fn bit_pattern(&self) -> Option<u64> {
        let (radix, digits) = self.value.strip_suffix('#')?.split_once('#')?;
        u64::from_str_radix(digits, radix.parse().ok().filter(|radix| (2..=16).contains(radix))?).ok()
    }

    pub fn number(&self) -> Result<f64> {
        match self.value.split('<').next().and_then(|digits| digits.trim().parse::<f64>().ok()) {
            Some(number) if number.is_finite() => Ok(number),
            _ => refuse!(
                "line {} of the label: {} is `{}`; it must be a number",
                self.line,
                self.key,
                self.value.chars().take(40).collect::<String>()
            ),
        }
    }
}
