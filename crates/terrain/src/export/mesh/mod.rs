//! Textured meshes as `.glb` and `.obj`: metres, x east, y up, z south, with y as in the height
//! layer and no curvature.
//!
//! Tiles meet because nothing on a border depends on what lies inside: every border sample is a
//! vertex, and its normal comes from the ground on both sides.

mod gltf;
mod obj;
mod simplify;
mod surface;

use super::format::Format;
use super::layers::Layer;
use super::request::{Export, Progress, Written};
use super::sampling;
use crate::files::{encode_png, write_atomically};
use crate::{Error, Moon, Result, refuse};
use std::path::Path;
use surface::{Heights, Mesh};

const MAX_MESH_SIZE: usize = 2049;
/// The error allowed by default, as a share of the spacing.
const DEFAULT_ERROR: f64 = 0.05;
/// Viewers take a colour texture to be encoded with about this power.
const GAMMA: f32 = 2.2;

pub(super) fn write(
    export: &Export,
    moon: &Moon,
    path: &Path,
    format: Format,
    progress: Progress,
) -> Result<Written> {
    let patch = export.patch();
    if export.global || patch.size.iter().any(|&side| side > MAX_MESH_SIZE) {
        refuse!(
            "a mesh is a local patch of at most {MAX_MESH_SIZE} samples a side; use a smaller --size without --global, and --offset for more tiles"
        );
    }
    let of_heights = Export {
        layer: Layer::Height,
        ..export.clone()
    };
    let heights = Heights::new(
        sampling::values(&of_heights, moon, &patch.grown(1))?,
        patch.size,
    );
    progress(0.3);
    let texture =
        encode_png(&texture_pixels(export, moon)?, patch.size[0]).map_err(Error::file(path))?;
    progress(0.6);

    let max_error = export.max_error.unwrap_or(DEFAULT_ERROR * export.spacing);
    let mesh = Mesh::new(
        &heights,
        export.spacing,
        &simplify::triangulate(&heights, max_error),
    );
    if format == Format::Glb {
        write_atomically(path, |out| gltf::write(out, &mesh, &texture, max_error))?;
    } else {
        obj::write(path, &mesh, &texture, max_error)?;
    }
    progress(1.0);
    let count = Some(mesh.triangles.len());
    Ok(Written {
        count,
        max_error: Some(max_error),
        ..Written::of(&patch, heights.extremes())
    })
}

/// The layer as 8-bit RGB, a pixel to a sample. The mesh itself shows heights, so they get the albedo.
fn texture_pixels(export: &Export, moon: &Moon) -> Result<Vec<u8>> {
    let layer = if export.layer == Layer::Height {
        Layer::Albedo
    } else {
        export.layer
    };
    let values = sampling::values(
        &Export {
            layer,
            ..export.clone()
        },
        moon,
        &export.patch(),
    )?;
    let [low, high] = layer
        .fixed_range()
        .unwrap_or([0.0, 1.0])
        .map(|end| end as f32);
    let code = |value: f32| {
        let share = if layer == Layer::Albedo {
            libm::powf(value, 1.0 / GAMMA)
        } else {
            (value - low) / (high - low)
        };
        (255.0 * share) as u8
    };
    let repeats = 3 / layer.channels();
    Ok(values
        .into_iter()
        .flat_map(|value| std::iter::repeat_n(code(value), repeats))
        .collect())
}
