//! Reads text files as editors on any system save them.

use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::Read;
use std::path::Path;

const MAX_TEXT_BYTES: u64 = 4 << 20;

/// Reads a text file in UTF-8 or UTF-16, with any kind of line end. A file that is empty, or
/// larger than 4 MiB, is refused.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes))
        .map_err(Error::file(path))?;
    decode_text(&bytes).map_err(|error| error.within(path))
}

fn decode_text(bytes: &[u8]) -> Result<String> {
    if bytes.len() as u64 > MAX_TEXT_BYTES {
        refuse!("larger than the limit of 4 MiB for a text file; is it the right file?");
    }
    let unmarked = match bytes {
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let (text, _, damaged) = unmarked.decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.trim().is_empty() {
        refuse!("the file is empty; restore it, or write at least `version = 1`");
    }
    // Comments do not affect the result, so a legacy code page is harmless there.
    let garbled = |line: &str| {
        line.split('#')
            .next()
            .is_some_and(|code| code.contains('\u{fffd}'))
    };
    if damaged && let Some(line) = text.lines().position(garbled) {
        refuse!(
            "line {} is not UTF-8 or UTF-16 text; save the file as UTF-8",
            line + 1
        );
    }
    Ok(text)
}
