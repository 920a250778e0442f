//! Keeps screenshots and photographs.

use super::folders::{Folder, fresh_path};
use bevy::prelude::Image;
use lowgate_terrain::files;

/// Writes a PNG in the pictures folder, and gives a sentence that says where.
pub fn save_picture(image: Image) -> anyhow::Result<String> {
    let path = fresh_path(Folder::Pictures, "lowgate", "png")?;
    let width = image.width() as usize;
    let png = files::encode_png(&crate::offscreen::rgb(image)?, width)?;
    files::write_bytes(&path, png)?;
    Ok(format!("Saved {}", path.display()))
}
