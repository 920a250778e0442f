//! Reading what people write, and writing without ever leaving half a file.

mod settings;
mod writing;

pub use settings::{Format, Limit, limit, merge};
pub(crate) use writing::Draft;
pub use writing::{write_atomically, write_bytes};

use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MAX_TEXT_BYTES: u64 = 4 << 20;

/// Reads a text file in UTF-8 or UTF-16, with any kind of line end.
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
    let garbled = |line: &str| line.split('#').next().is_some_and(|code| code.contains('\u{fffd}'));
    if damaged && let Some(line) = text.lines().position(garbled) {
        refuse!("line {} is not UTF-8 or UTF-16 text; save the file as UTF-8", line + 1);
    }
    Ok(text)
}

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Encodes 8-bit RGB pixels, first row on top.
pub fn encode_png(rgb: &[u8], width: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (rgb.len() / 3 / width) as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgb)?;
    writer.finish()?;
    Ok(bytes)
}

/// Looks `name` up among built-in files.
pub fn built_in(kind: &str, name: &str, known: &[(&'static str, &'static str)]) -> Result<&'static str> {
    match known.iter().find(|entry| entry.0 == name) {
        Some(entry) => Ok(entry.1),
        None => {
            let names: Vec<_> = known.iter().map(|entry| entry.0).collect();
            refuse!("there is no {kind} called `{name}`; use one of: {}", names.join(", "))
        }
    }
}
