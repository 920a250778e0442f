//! Opens a file as far as its header: where the heights are stored, and where they lie.
//!
//! The format's reader describes the file, the companion files add to that description, and the
//! flags then settle the values and the place.

use super::beside::Folder;
use super::calibration::{Calibration, calibrate};
use super::description::Description;
use super::placing::place;
use super::projection::Placement;
use super::storage::Storage;
use super::{companions, formats};
use crate::world::ElevationFile;
use crate::{Result, refuse};

const SHADES_OF_A_PICTURE: [f64; 2] = [0.0, 255.0];

pub(super) struct Header {
    pub format: String,
    pub storage: Storage,
    pub placement: Placement,
    /// Whether the file or a flag says what unit the heights are in.
    pub unit_known: bool,
}

impl Header {
    pub fn read(source: &ElevationFile) -> Result<Self> {
        let folder = Folder::of(&source.file);
        let mut description = formats::describe(source, &folder)?;
        companions::apply(&mut description, &folder, formats::band_index(source))?;
        check_size(&description, source)?;
        let Calibration { values, unit_known } = calibrate(&description, source)?;
        if !unit_known
            && values.scale == 1.0
            && description.sample.integer_limits() == Some(SHADES_OF_A_PICTURE)
        {
            eprintln!(
                "warning: {}: its samples are bytes with no scale or unit, as a picture's are, and are taken as metres; give --dem-range for the heights at black and white, or --dem-unit 1 if they are metres",
                source.file.display()
            );
        }
        let placement = place(&mut description, source, values.unit)?;
        // A plain grid of a site comes from a simulator, where even small numbers are metres.
        let is_taken_as_metres =
            description.is_plain && (description.sidecar.is_some() || !placement.global);
        let storage = Storage::new(
            description.size,
            description.band,
            values,
            description.masks,
        );
        Ok(Self {
            format: description.format,
            storage,
            placement,
            unit_known: unit_known || is_taken_as_metres,
        })
    }
}

/// Refuses a `width` or a sidecar that contradicts the file.
fn check_size(description: &Description, source: &ElevationFile) -> Result<()> {
    let [width, height] = description.size;
    if let Some(given) = source.width.filter(|&given| given as usize != width) {
        refuse!(
            "the file says that its rows have {width} samples, not {given}; leave out --dem-width"
        );
    }
    if let Some(sidecar) = description
        .sidecar
        .as_ref()
        .filter(|sidecar| !sidecar.fits(description.size))
    {
        refuse!(
            "the .json file beside it describes {} × {} samples, not {width} × {height}; remove it and give --dem-spacing",
            sidecar.width,
            sidecar.height
        );
    }
    Ok(())
}
