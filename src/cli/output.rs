//! What the commands share to print, to show progress and to name what they write.

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;

#[cfg(not(feature = "game"))]
pub const NO_GAME: &str = "this lowgate was built without the game, so it cannot draw. Install it \
                       again without --no-default-features";

/// A line on standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(line: impl std::fmt::Display) -> Result<()> {
    match writeln!(std::io::stdout(), "{line}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// On standard error, and only if that is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length)
        .with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// The words that give a flag its value, or none if it has no value.
pub fn flag(name: &str, value: Option<impl std::fmt::Display>) -> Vec<String> {
    value.map_or(Vec::new(), |value| {
        vec![format!("--{name}"), value.to_string()]
    })
}

/// `flight.jsonl` with 7 becomes `flight-0007.jsonl`.
pub fn numbered(path: &std::path::Path, number: u64) -> std::path::PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!("{stem}-{number:04}"))
        .with_added_extension(path.extension().unwrap_or_default())
}
