//! World files: six numbers that give the map coordinates of the samples' centres.

use crate::dem::beside::{Folder, extension_of, leading_text};
use crate::dem::text::number;
use crate::{Result, refuse};
use glam::DAffine2;
use std::path::Path;

/// The grid in the world file of `raster`: for `a.tif`, that is `a.tfw`, `a.tifw` or `a.wld`.
pub fn read_beside(raster: &Path, folder: &Folder) -> Result<Option<DAffine2>> {
    let extension = extension_of(raster);
    let outer_letters: String = extension
        .chars()
        .take(1)
        .chain(extension.chars().last())
        .collect();
    let extensions = [
        format!("{outer_letters}w"),
        format!("{extension}w"),
        "wld".into(),
    ];
    let mut found = extensions
        .iter()
        .filter_map(|extension| folder.find(raster.with_extension(extension)));
    let Some(path) = found.next() else {
        return Ok(None);
    };
    parse(&leading_text(&path)?)
        .map(Some)
        .map_err(|error| error.within(&path))
}

fn parse(text: &str) -> Result<DAffine2> {
    // Programs in some locales write decimal commas.
    let text = text.replace(',', ".");
    let lines = text.split_whitespace().take(6);
    let terms = lines
        .map(|term| number("a line of the world file", term))
        .collect::<Result<Vec<_>>>()?;
    if terms.len() < 6 {
        refuse!(
            "a world file has six numbers, and this has {}; correct it or remove it",
            terms.len()
        );
    }
    Ok(DAffine2::from_cols_slice(&terms))
}
