//! What is wrong with a settings file, as data.

use crate::Error;
use std::fmt;

/// A mistake in a settings file, for a program that wants to point at it or act on it.
///
/// It is displayed as, and converts into, the [`Error::Invalid`] that describes it to a person.
///
/// ```
/// use lowgate_terrain::World;
/// use lowgate_terrain::files::MistakeKind;
///
/// let mistake = World::parse_detailed("seed = 3\nscale = 99.0", "my.toml").unwrap_err();
/// assert_eq!(mistake.kind, MistakeKind::OutOfRange);
/// assert_eq!(mistake.line, Some(2));
/// assert_eq!(mistake.key, "scale");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The name of the file.
    pub origin: String,
    /// The line, counted from 1. There is none if the value came from a default or another file.
    pub line: Option<usize>,
    /// The dotted key, such as `craters.wear`. It is empty if no one key is at fault.
    pub key: String,
    /// What kind of mistake it is.
    pub kind: MistakeKind,
    /// What is wrong and how to mend it, without the file and the line.
    pub message: String,
    /// The start of the line's text.
    pub(super) quotation: String,
}

/// The kinds of [`Mistake`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MistakeKind {
    /// The text is not TOML.
    Syntax,
    /// The format has no such key, or not in that table.
    UnknownKey,
    /// A table lacks a key that has no default. The mistake's key is the table's.
    MissingKey,
    /// A value has the wrong type or shape, such as text for a number.
    WrongType,
    /// A number is outside its limits, or a list is too long.
    OutOfRange,
    /// A value of the right type names no known choice, preset, place or path.
    BadValue,
    /// Values that are each allowed cannot hold together.
    Contradiction,
    /// The file's `version` is not one that this build reads. It is usually a newer one.
    UnknownVersion,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            origin,
            message,
            quotation,
            ..
        } = self;
        match self.line {
            Some(line) => write!(f, "{origin}, line {line}: {message}\n    {quotation}"),
            None => write!(f, "{origin}: {message}"),
        }
    }
}

impl std::error::Error for Mistake {}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::Invalid(mistake.to_string())
    }
}
