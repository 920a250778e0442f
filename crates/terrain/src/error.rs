//! The one error type of the Lowgate libraries. Its variant tells a program what kind of thing
//! failed, and its message tells a person how to mend it.

use crate::typing::odd_character;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::Duration;

/// What went wrong, where, and what to do about it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value or a file's content is not acceptable.
    ///
    /// For the line, key and kind of a mistake in a settings file, see
    /// [`Mistake`](crate::files::Mistake).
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
    /// A controller in another process failed.
    #[error("{message}")]
    Controller {
        /// How it failed.
        failure: ControllerFailure,
        /// The tick at which it did, unless that was before the episode or after it.
        tick: Option<u64>,
        /// What happened, and what to do about it.
        message: String,
    },
    /// A campaign's folder is taken by another campaign.
    #[error("{message}")]
    CampaignFolder {
        /// How it is taken.
        conflict: FolderConflict,
        /// The folder, as it was named.
        path: PathBuf,
        /// What happened, and what to do about it.
        message: String,
    },
}

/// Which variant an [`Error`] is. Unlike the error, it can be copied, compared and counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// [`Error::Invalid`].
    Invalid,
    /// [`Error::File`].
    File,
    /// [`Error::Memory`].
    Memory,
    /// [`Error::Controller`].
    Controller,
    /// [`Error::CampaignFolder`].
    CampaignFolder,
}

/// The ways in which a controller in another process can fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControllerFailure {
    /// The system could not start it, for this reason.
    NotStarted(std::io::ErrorKind),
    /// It exited with this status, or closed its output and went on running.
    Ended(Option<ExitStatus>),
    /// It did not answer within this time.
    TimedOut(Duration),
    /// It sent this line, which is not a command.
    BadReply(String),
    /// It sent this command, which nothing had asked for.
    ExtraReply(String),
}

/// The ways in which a campaign's folder can be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FolderConflict {
    /// A campaign is running in it. Trying again later may succeed.
    InUse,
    /// It holds the results of another controller, scenario, vehicle or ground.
    OtherCampaign,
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
    /// Which variant this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) => ErrorKind::Invalid,
            Self::File { .. } => ErrorKind::File,
            Self::Memory(_) => ErrorKind::Memory,
            Self::Controller { .. } => ErrorKind::Controller,
            Self::CampaignFolder { .. } => ErrorKind::CampaignFolder,
        }
    }

    /// For `map_err`: turns what the system said about `path` into an [`Error::File`].
    pub fn file(path: &Path) -> impl Fn(std::io::Error) -> Self + '_ {
        move |cause| Self::File {
            path: path.display().to_string(),
            cause,
        }
    }

    /// Puts the name of the file at fault before the message of an [`Error::Invalid`]. Other
    /// errors are left as they are.
    pub fn within(self, path: &Path) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{}: {message}", path.display())),
            other => other,
        }
    }
}

/// Returns early with an [`Error::Invalid`]. It takes the arguments of [`format!`].
#[macro_export]
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::Error::Invalid(format!($($message)*))) };
}
