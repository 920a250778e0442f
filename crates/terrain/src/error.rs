//! The one error type: a message fit to show to the person who can fix it.

use crate::typing::odd_character;
use std::path::Path;

/// What went wrong, where, and what to do about it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value or a file's content is not acceptable.
    #[error("{0}")]
    Invalid(String),
    /// A file could not be read or written.
    #[error("{path}: {cause}{}", advice_on_path(path, cause))]
    File {
        /// The file, as it was named.
        path: String,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// The system did not give the memory that was needed.
    #[error("{0}")]
    Memory(String),
}

/// A file that was not found may have been named as on Windows, or pasted with curly quotes.
fn advice_on_path(path: &str, cause: &std::io::Error) -> String {
    if cause.kind() != std::io::ErrorKind::NotFound {
        return String::new();
    }
    if path.contains('\\') && !cfg!(windows) {
        return "; on this system folders are separated by /, not by a backslash".into();
    }
    odd_character(path).map_or(String::new(), |cause| format!("; in its name, {cause}"))
}

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[doc(hidden)]
    pub fn file(path: &Path) -> impl Fn(std::io::Error) -> Self + '_ {
        move |cause| Self::File {
            path: path.display().to_string(),
            cause,
        }
    }

    /// Puts the name of the file at fault before the message.
    #[doc(hidden)]
    pub fn within(self, path: &Path) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{}: {message}", path.display())),
            named => named,
        }
    }
}

/// Returns early with an [`Error::Invalid`].
#[doc(hidden)]
#[macro_export]
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::Error::Invalid(format!($($message)*))) };
}
