//! The kinds of file that can be written, told by extension, and what each can hold.

use super::layers::Layer;
use super::request::Export;
use crate::{Result, refuse};
use std::path::Path;

/// A kind of file that an [`Export`] can write.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// A NumPy array of floats.
    Npy,
    /// A GeoTIFF of floats.
    GeoTiff,
    /// An OpenEXR image of floats.
    Exr,
    /// A PNG of 16-bit codes.
    Png,
    /// Bare 16-bit codes: `.r16` or `.raw`.
    Raw,
    /// A binary glTF mesh.
    Glb,
    /// A Wavefront mesh.
    Obj,
    /// A catalogue.
    Csv,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(match extension.as_str() {
            "npy" => Self::Npy,
            "tif" | "tiff" => Self::GeoTiff,
            "exr" => Self::Exr,
            "png" => Self::Png,
            "r16" | "raw" => Self::Raw,
            "glb" => Self::Glb,
            "obj" => Self::Obj,
            "csv" => Self::Csv,
            _ => refuse!(
                "{}: the format comes from the extension; use .npy, .tif, .exr, .png, .r16, .raw, .glb, .obj or .csv",
                path.display()
            ),
        })
    }

    /// Whether it holds integer codes, which stand for a range of values.
    pub fn has_range(self) -> bool {
        matches!(self, Self::Png | Self::Raw)
    }

    /// Whether it holds triangles.
    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Glb | Self::Obj)
    }

    /// Refuses an export that this format cannot hold.
    pub(super) fn check_holds(self, export: &Export) -> Result<()> {
        if self == Self::Csv && !export.layer.is_catalogue() {
            refuse!("a .csv file holds a catalogue; give --layer craters or --layer rocks");
        }
        if self != Self::Csv && export.layer.is_catalogue() {
            refuse!("a catalogue is a table; end the name in .csv");
        }
        if self == Self::Raw && export.layer == Layer::Normal {
            refuse!(
                ".r16 and .raw have one channel and normals have three; use .png, .tif, .exr or .npy"
            );
        }
        if export.range.is_some() && !self.has_range() {
            refuse!(
                "--range scales 16-bit codes, which this format does not have; leave it out, or use .png, .r16 or .raw"
            );
        }
        Ok(())
    }
}
