//! Numbers and XML in headers, with errors that name the field.

use crate::{Error, Result, refuse};
use roxmltree::{Document, Node};

/// The most characters of a bad value that a message repeats.
const MAX_QUOTED_CHARS: usize = 40;

/// The XML parser recurses, so deeper elements could overflow the stack.
const MAX_XML_DEPTH: usize = 100;

/// The start of `text`, for a message.
pub(super) fn excerpt(text: &str) -> String {
    text.chars().take(MAX_QUOTED_CHARS).collect()
}

/// The number in `text`, which is the value of `field`. It may be NaN or infinite.
pub(super) fn number(field: &str, text: &str) -> Result<f64> {
    let digits = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    match digits.parse() {
        Ok(number) => Ok(number),
        Err(_) => refuse!("{field} is `{}`; it must be a number", excerpt(digits)),
    }
}

/// A count or an offset, which must be whole and not negative.
pub(super) fn whole(field: &str, number: f64) -> Result<usize> {
    if number < 0.0 || number.fract() != 0.0 {
        refuse!("{field} is {number}; it must be a whole number, and not negative");
    }
    Ok(number as usize)
}

/// `name` in lower case with only its letters and digits, so that spellings compare equal.
pub(super) fn simplified(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Parses XML. `what` names it in a message.
pub(super) fn parse_xml<'a>(what: &str, text: &'a str) -> Result<Document<'a>> {
    if xml_depth(text) > MAX_XML_DEPTH {
        refuse!("{what} nests more than {MAX_XML_DEPTH} elements deep; it is damaged");
    }
    Document::parse(text.trim_start().trim_end_matches('\0')).map_err(|error| {
        Error::Invalid(format!(
            "{what} is not valid XML ({error}); correct it, or download it again"
        ))
    })
}

fn xml_depth(text: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    for rest in text.split('<').skip(1) {
        let tag = rest.split('>').next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!']) && !tag.ends_with('/') {
            depth += 1;
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The first element called `name` at any depth within `parent`, in any namespace.
pub(super) fn element<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &str,
) -> Option<Node<'a, 'input>> {
    parent
        .descendants()
        .find(|node| node.tag_name().name() == name)
}

/// The text of [`element`], unless it is empty.
pub(super) fn element_text<'a>(parent: Node<'a, '_>, name: &str) -> Option<&'a str> {
    element(parent, name)?
        .text()
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

/// The number in [`element`].
pub(super) fn element_number(parent: Node, name: &str) -> Result<Option<f64>> {
    element_text(parent, name)
        .map(|text| number(name, text))
        .transpose()
}
