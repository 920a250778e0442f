//! The files beside a raster that add to what it says: `.aux.xml`, `.msk`, world files and `.prj`.
//!
//! They are laid over the header with GDAL's precedence. An `.aux.xml` file wins where the format's
//! [`AuxOverrides`] say so and fills gaps elsewhere. A world file and a `.prj` file only fill gaps.

mod aux_xml;
mod world_file;

use super::beside::{Folder, leading_text};
use super::description::{AuxOverrides, Description, Meaning};
use super::formats;
use super::georeference::parse_crs;
use crate::Result;
use aux_xml::Aux;
use std::mem::take;

/// Adds what the companions say of `band`, which counts from 0.
pub(super) fn apply(description: &mut Description, folder: &Folder, band: usize) -> Result<()> {
    let path = description.path.clone();
    if let Some(aux_path) = folder.find(path.with_added_extension("aux.xml")) {
        let aux =
            Aux::parse(&leading_text(&aux_path)?, band).map_err(|error| error.within(&aux_path))?;
        if let Some(alpha) = aux.alpha_band.filter(|&alpha| alpha != band) {
            description
                .masks
                .push(formats::describe_band(&path, folder, alpha)?.band);
        }
        apply_aux(description, aux);
    }
    if let Some(mask_path) = folder.find(path.with_added_extension("msk")) {
        let mask = formats::open_mask_file(&mask_path, description.size, band);
        description
            .masks
            .push(mask.map_err(|error| error.within(&mask_path))?);
    }
    // A Lowgate export is placed by its sidecar, and a like-named file beside it belongs to another raster.
    if description.is_placed_by_sidecar() {
        return Ok(());
    }
    let georeference = &mut description.georeference;
    if georeference.grid.is_none() {
        georeference.grid = world_file::read_beside(&path, folder)?;
    }
    if georeference.crs.is_none()
        && let Some(prj_path) = folder.companion(&path, "prj")
    {
        georeference.crs =
            Some(parse_crs(&leading_text(&prj_path)?).map_err(|error| error.within(&prj_path)));
    }
    Ok(())
}

fn apply_aux(description: &mut Description, aux: Aux) {
    let AuxOverrides {
        nodata,
        scaling,
        georeference,
    } = description.aux_overrides;
    let own = take(&mut description.meaning);
    description.meaning = Meaning {
        nodata: either(own.nodata, aux.meaning.nodata, nodata),
        scaling: either(own.scaling, aux.meaning.scaling, scaling),
        unit: own.unit.or(aux.meaning.unit),
        layer: own.layer.or(aux.meaning.layer),
        ..own
    };
    let own = take(&mut description.georeference);
    description.georeference = if georeference {
        aux.georeference.or(own)
    } else {
        own.or(aux.georeference)
    };
}

fn either<T>(own: Option<T>, aux: Option<T>, aux_wins: bool) -> Option<T> {
    if aux_wins { aux.or(own) } else { own.or(aux) }
}
