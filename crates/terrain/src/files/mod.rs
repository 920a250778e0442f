//! Reading what people write, and writing without ever leaving half a file.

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
