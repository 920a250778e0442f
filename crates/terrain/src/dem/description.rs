//! What a file says about itself, in terms that every format shares.

use super::bands::{Band, SampleType};
use super::georeference::Georeference;
use super::sidecar::Sidecar;
use std::path::{Path, PathBuf};

/// One band of a file, and all that its header tells of it.
pub(super) struct Description {
    /// The container and its layout, in words.
    pub format: String,
    /// The file by which GDAL knows the raster, and after which its companions are named.
    pub path: PathBuf,
    pub size: [usize; 2],
    pub sample: SampleType,
    pub band: Box<dyn Band>,
    pub colours: Colours,
    /// Bands that hold zero where a sample is missing.
    pub masks: Vec<Box<dyn Band>>,
    pub meaning: Meaning,
    pub georeference: Georeference,
    /// What a Lowgate export recorded of the grid.
    pub sidecar: Option<Sidecar>,
    /// Whether the format is one for any array or picture, rather than one for maps.
    pub is_plain: bool,
    pub aux_overrides: AuxOverrides,
}

impl Description {
    /// A band of which nothing more is known yet.
    pub fn new(
        format: String,
        path: &Path,
        size: [usize; 2],
        sample: SampleType,
        band: Box<dyn Band>,
    ) -> Self {
        Self {
            format,
            path: path.into(),
            size,
            sample,
            band,
            colours: Colours::Grey,
            masks: Vec::new(),
            meaning: Meaning::default(),
            georeference: Georeference::default(),
            sidecar: None,
            is_plain: false,
            aux_overrides: AuxOverrides::default(),
        }
    }

    /// Whether an export recorded where the grid lies, and not only its range and spacing.
    pub fn is_placed_by_sidecar(&self) -> bool {
        self.sidecar
            .as_ref()
            .is_some_and(|sidecar| sidecar.site.is_some() || sidecar.global)
    }
}

/// How a file's bands make a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Colours {
    /// Each band stands alone.
    Grey,
    /// The first three are red, green and blue.
    Rgb,
    /// The numbers are entries of a palette.
    Palette,
    /// They are something else, such as inks, or shades with white at zero.
    Other,
}

/// What the stored numbers stand for.
#[derive(Debug, Default)]
pub(super) struct Meaning {
    /// The one number that GDAL calls nodata.
    pub nodata: Option<f64>,
    /// Further numbers that are not measurements, such as codes for saturation.
    pub special: Vec<f64>,
    pub valid_minimum: Option<f64>,
    pub valid_maximum: Option<f64>,
    pub scaling: Option<Scaling>,
    /// The unit of the scaled numbers, as it is written.
    pub unit: Option<String>,
    /// The layer of a Lowgate export.
    pub layer: Option<String>,
}

/// A value is the stored number times `scale`, plus `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scaling {
    pub scale: f64,
    pub offset: f64,
}

impl Scaling {
    pub const IDENTITY: Self = Self {
        scale: 1.0,
        offset: 0.0,
    };

    /// `None` if neither part is stated.
    pub fn stated(scale: Option<f64>, offset: Option<f64>) -> Option<Self> {
        scale.or(offset)?;
        Some(Self {
            scale: scale.unwrap_or(1.0),
            offset: offset.unwrap_or(0.0),
        })
    }
}

/// The facts for which an `.aux.xml` file wins over the header. GDAL decides this format by format.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AuxOverrides {
    pub nodata: bool,
    pub scaling: bool,
    pub georeference: bool,
}
