//! The readers of each format, and the choice between them.
//!
//! A file is known by its first bytes where it has a signature, and otherwise by the label or
//! header that lies beside it. Each reader gives a [`Description`] of one band.

mod ascii_grid;
mod envi;
mod exr;
mod geotiff;
mod isis;
mod jpeg;
mod label;
mod npy;
mod pds3;
mod pds4;
mod png;
mod raw;

pub(super) use geotiff::{LAYER_ITEM, open_mask_file};

use super::advice;
use super::bands::SharedFile;
use super::beside::{Folder, extension_of, leading_text};
use super::description::{Colours, Description};
use super::sidecar::Sidecar;
use crate::world::ElevationFile;
use crate::{Result, refuse};
use std::path::Path;

/// Enough of a file's start to tell its format.
const SIGNATURE_BYTES: usize = 4096;

/// The band that `source` asks for, counted from 0.
pub(super) fn band_index(source: &ElevationFile) -> usize {
    source
        .band
        .map_or(0, |band| (band as usize).saturating_sub(1))
}

/// Describes the band that `source` asks for.
pub(super) fn describe(source: &ElevationFile, folder: &Folder) -> Result<Description> {
    let path = source.file.as_path();
    let band = band_index(source);
    let start = SharedFile::open(path)?.read_start(SIGNATURE_BYTES)?;
    let text = String::from_utf8_lossy(&start);
    let extension = extension_of(path);
    let is_raw = extension == "r16" || extension == "raw";
    match &start[..] {
        [] => refuse!("the file is empty; download it again"),
        // Bare samples may begin with any bytes.
        _ if is_raw && Sidecar::read(path)?.is_some() => raw::describe(source, band),
        _ if is_raw => match describe_by_label(path, folder, band)? {
            Some(description) => Ok(description),
            None => raw::describe(source, band),
        },
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            geotiff::describe(source, band)
        }
        [0x89, b'P', b'N', b'G', ..] => png::describe(source, band),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => npy::describe(source, band),
        [0x76, 0x2f, 0x31, 0x01, ..] => exr::describe(source, band),
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, 8, ..]
            if matches!(extension.as_str(), "zip" | "npz" | "gz" | "tgz") =>
        {
            refuse!("this is an archive; unpack it, and name the elevation file that it holds")
        }
        _ if isis::is_label(&text) => isis::describe(path, folder, band),
        _ if pds4::is_label(&text) => pds4::describe(path, folder, band),
        _ if envi::is_header(&text) => envi::describe(path, &envi::find_data(path, folder)?, band),
        _ if ascii_grid::is_grid(&text) => ascii_grid::describe(path, band),
        _ if extension == "lbl" || pds3::is_label(&text) => pds3::describe(path, folder, band),
        _ => match describe_by_label(path, folder, band)? {
            Some(description) => Ok(description),
            None => refuse!("{}", unknown_format(path)),
        },
    }
}

/// Describes another band, counted from 0, of a file that is being opened.
pub(super) fn describe_band(path: &Path, folder: &Folder, band: usize) -> Result<Description> {
    let mut source = ElevationFile::new(path);
    source.band = Some(u32::try_from(band + 1).unwrap_or(u32::MAX));
    describe(&source, folder)
}

/// Describes the red, green and blue of a colour picture, or the first band of any other file.
pub(super) fn describe_picture(path: &Path, folder: &Folder) -> Result<Vec<Description>> {
    if SharedFile::open(path)?.read_start(jpeg::SIGNATURE.len())? == jpeg::SIGNATURE {
        return jpeg::describe_bands(path);
    }
    let mut bands = vec![describe_band(path, folder, 0)?];
    if bands[0].colours == Colours::Rgb {
        bands.push(describe_band(path, folder, 1)?);
        bands.push(describe_band(path, folder, 2)?);
    }
    Ok(bands)
}

/// Describes a file of bare samples by the label or header beside it, if there is one.
fn describe_by_label(data: &Path, folder: &Folder, band: usize) -> Result<Option<Description>> {
    let name = data
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    for extension in ["lbl", "xml", "lblx", "hdr"] {
        let Some(label) = folder.companion(data, extension) else {
            continue;
        };
        let text = leading_text(&label)?;
        // A label that does not mention this file is about another of a like name.
        let mentions_data = text.to_lowercase().contains(&name);
        let description = match extension {
            "hdr" if envi::is_header(&text) => envi::describe(&label, data, band),
            "lbl" if isis::is_label(&text) => isis::describe(&label, folder, band),
            "lbl" if mentions_data || extension_of(data) == "img" => {
                pds3::describe(&label, folder, band)
            }
            "xml" | "lblx" if mentions_data && pds4::is_label(&text) => {
                pds4::describe(&label, folder, band)
            }
            _ => continue,
        };
        return description.map(Some).map_err(|error| error.within(&label));
    }
    Ok(None)
}

fn unknown_format(path: &Path) -> String {
    let cause = match extension_of(path).as_str() {
        "img" | "dat" | "bin" | "bsq" | "bil" | "bip" => {
            "this image has no label of its own; put its PDS3 .lbl, PDS4 .xml or ENVI .hdr file beside it. If it is of another format that GDAL reads,"
        }
        _ => {
            "not a GeoTIFF, PDS3, PDS4, ISIS, ENVI, ASCII grid, PNG, OpenEXR, .npy, .r16 or .raw file; if GDAL reads it,"
        }
    };
    format!("{cause} {}", advice::translate(path, ""))
}
