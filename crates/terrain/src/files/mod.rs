//! Reading what people write, and writing without ever leaving half a file.
//!
//! A [`Format`] reads a TOML [`Source`] into any type that serde can fill. It checks the file's
//! version and the [`Limit`] of each number, and its errors give the file, the line and the fix.
//!
//! ```
//! use lowgate_terrain::files::{Format, Source, limit};
//!
//! #[derive(Debug, serde::Deserialize)]
//! #[serde(deny_unknown_fields)]
//! struct Lamp {
//!     watts: f64,
//! }
//!
//! const FORMAT: Format = Format {
//!     version: 1,
//!     limits: &[("", &[limit("watts", 0.0, 500.0)])],
//! };
//!
//! let source = Source::new("lamp.toml", "watts = 900.0");
//! let message = FORMAT.parse::<Lamp>(&source).unwrap_err().to_string();
//! assert!(message.starts_with("lamp.toml, line 1: `watts` is 900; use a number from 0 to 500"));
//! ```
//!
//! | To | Use |
//! |-|-|
//! | Get a mistake as data | [`Format::parse_detailed`], [`Mistake`] |
//! | Build one file on another | [`lay_over`], then [`Format::read`] |
//! | Read text as any editor saves it | [`read_text`] |
//! | Match what was typed | [`built_in`], [`find_name`], [`read_number`], [`odd_character`] |
//! | Write a file whole or not at all | [`write_atomically`], [`write_bytes`] |
//! | Follow files that have moved | [`find_moved`], [`relative_to`], [`has_same_content`] |

mod names;
mod paths;
mod settings;
mod text;
mod writing;

pub use crate::typing::{odd_character, read_number};
pub use names::{built_in, find_name, same_name};
pub use paths::{find_moved, first_free, folder_of, has_same_content, is_same_entry, relative_to};
pub use settings::{Format, Key, Limit, Lists, Mistake, MistakeKind, Source, lay_over, limit};
pub use text::read_text;
pub(crate) use writing::Draft;
pub use writing::{write_atomically, write_bytes};

use std::io;

/// Encodes 8-bit RGB pixels, first row on top, as a PNG that is `width` pixels wide.
pub fn encode_png(rgb: &[u8], width: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (rgb.len() / 3 / width) as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgb)?;
    writer.finish()?;
    Ok(bytes)
}
