//! Settles where a raster lies, from the file and from the flags.
//!
//! The flags win over a Lowgate sidecar, and `spacing` or `projection = "global"` sets the file's
//! own georeferencing aside. A flag that would have no effect is refused.

use super::advice::{Output, Reprojection};
use super::bands::Kind;
use super::description::Description;
use super::georeference::{Crs, Method};
use super::projection::{Placement, Projection};
use super::text::{excerpt, simplified};
use crate::world::ElevationFile;
use crate::{RADIUS, Result, Site, refuse};
use glam::{DAffine2, DVec2};
use std::f64::consts::PI;

/// The share by which a rounded spacing may differ from that of a map of the whole Moon.
const GLOBAL_SPACING_TOLERANCE: f64 = 0.01;

/// The kinds of map that the `projection` key names.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Local,
    /// Polar stereographic, about the pole at this latitude.
    Polar(f64),
    Global,
}

impl Layout {
    fn named(name: &str) -> Result<Self> {
        Ok(match simplified(name).as_str() {
            "local" => Self::Local,
            "northpolar" => Self::Polar(90.0),
            "southpolar" => Self::Polar(-90.0),
            "global" => Self::Global,
            _ => refuse!(
                "there is no projection called `{}`; --dem-projection is one of: local, north-polar, south-polar, global",
                excerpt(name)
            ),
        })
    }
}

/// `unit` is the metres in one unit of the values, which advice to reproject the raster must pass on.
pub(super) fn place(
    description: &mut Description,
    source: &ElevationFile,
    unit: f64,
) -> Result<Placement> {
    let layout = source
        .projection
        .as_deref()
        .map(Layout::named)
        .transpose()?;
    let is_overridden = source.spacing.is_some()
        || layout == Some(Layout::Global)
        || description.is_placed_by_sidecar();
    // It is taken out because an error in it cannot be copied, and may have to be returned.
    let crs = description.georeference.crs.take();
    let placement = match (description.georeference.grid, crs) {
        _ if is_overridden => place_plain_grid(description, source, layout)?,
        (_, Some(Err(error))) => return Err(error),
        (Some(grid), Some(Ok(crs))) => {
            check_no_placing_flags(source)?;
            match crs.placement(grid)? {
                Some(placement) => placement,
                None => refuse!("{}", reprojection_advice(description, source, &crs, unit)),
            }
        }
        (Some(grid), None) => place_unnamed_map(grid, description.size, source, layout)?,
        (None, _) => place_plain_grid(description, source, layout)?,
    };
    placement.checked(description.size)
}

fn check_no_placing_flags(source: &ElevationFile) -> Result<()> {
    let flag = match (&source.center, &source.projection) {
        (Some(_), _) => "--dem-center",
        (_, Some(_)) => "--dem-projection",
        (None, None) => return Ok(()),
    };
    refuse!(
        "the file says where it lies, so {flag} would have no effect; leave it out, or give --dem-spacing as well to set the file's own georeferencing aside"
    )
}

fn reprojection_advice(
    description: &Description,
    source: &ElevationFile,
    crs: &Crs,
    unit: f64,
) -> String {
    let sample = description.sample;
    let output = match (sample.kind, sample.bits) {
        _ if source.range.is_some() => Output::Codes,
        (Kind::Float, ..=32) | (_, ..=16) => Output::Floats,
        _ => Output::Doubles,
    };
    let reprojection = Reprojection {
        path: &description.path,
        target: crs.readable_equivalent(),
        output,
        missing: source
            .nodata
            .or(description.meaning.nodata)
            .filter(|nodata| nodata.is_finite()),
    };
    let name = match &crs.method {
        Method::Other(name) => name,
        _ => "double stereographic on an ellipsoid",
    };
    let mut advice = format!(
        "its projection ({name}) is not equirectangular, stereographic or orthographic; {}",
        reprojection.advice()
    );
    // GDAL does not carry every format's unit over.
    if unit != 1.0 {
        advice += &format!(", and open the result with --dem-unit {}", unit);
    }
    advice
}

/// A raster that has map coordinates, but does not say on what map.
fn place_unnamed_map(
    grid: DAffine2,
    size: [usize; 2],
    source: &ElevationFile,
    layout: Option<Layout>,
) -> Result<Placement> {
    let spacing = DVec2::new(grid.matrix2.x_axis.x, -grid.matrix2.y_axis.y);
    if looks_like_degrees(grid, spacing) {
        refuse!(
            "its map coordinates look like degrees, with samples {} apart, and it does not name the body; put a .prj file that holds IAU_2015:30100 beside it, or give --dem-spacing in metres",
            spacing.y.abs()
        );
    }
    if source.center.is_some() || layout == Some(Layout::Local) {
        return centred(layout, source.center, DVec2::ZERO, size, spacing);
    }
    if let Some(Layout::Polar(pole)) = layout
        && let Some(placement) = Crs::polar(pole).placement(grid)?
    {
        return Ok(placement);
    }
    refuse!(
        "it has map coordinates, with samples {} apart, but does not name the body or the projection; put its .prj file beside it, or if they are metres give --dem-projection north-polar or south-polar, or --dem-center, or else give --dem-spacing",
        spacing.y.abs()
    )
}

/// Whether a grid starts where a longitude and a latitude could, with steps too small to be metres.
fn looks_like_degrees(grid: DAffine2, spacing: DVec2) -> bool {
    const FINEST_IN_METRES: f64 = 0.1;
    let first = grid.translation.abs();
    spacing.abs().max_element() < FINEST_IN_METRES && first.x <= 360.0 && first.y <= 90.0
}

/// A raster that only the flags and its sidecar place.
fn place_plain_grid(
    description: &Description,
    source: &ElevationFile,
    layout: Option<Layout>,
) -> Result<Placement> {
    let size = description.size;
    let sidecar = description.sidecar.as_ref();
    let spacing = source
        .spacing
        .or(sidecar.and_then(|sidecar| sidecar.spacing));
    let is_global = match layout {
        Some(layout) => layout == Layout::Global,
        None if source.spacing.is_none() && sidecar.is_some_and(|sidecar| sidecar.global) => true,
        None => {
            is_twice_as_wide(size)
                && spacing.is_some_and(|spacing| spans_pole_to_pole(size, spacing))
        }
    };
    if is_global {
        return place_global_map(size, source);
    }
    let Some(spacing) = spacing else {
        let or_global = if is_twice_as_wide(size) {
            ", or --dem-projection global if it is the whole Moon"
        } else {
            ""
        };
        refuse!(
            "the file does not say where it lies or how far apart its samples are; give --dem-spacing in metres, and --dem-center to place it{or_global}"
        )
    };
    let spacing = DVec2::splat(spacing);
    match sidecar {
        Some(sidecar) if source.center.is_none() => {
            centred(layout, sidecar.site, sidecar.offset.into(), size, spacing)
        }
        _ => centred(layout, source.center, DVec2::ZERO, size, spacing),
    }
}

/// Puts the raster's middle `offset` metres east and north of `site`.
fn centred(
    layout: Option<Layout>,
    site: Option<Site>,
    offset: DVec2,
    size: [usize; 2],
    spacing: DVec2,
) -> Result<Placement> {
    let Some(Layout::Polar(pole_latitude)) = layout else {
        return Ok(Placement::centred(
            Projection::Orthographic(site.unwrap_or_default()),
            offset,
            size,
            spacing,
        ));
    };
    let pole = Site::new(pole_latitude, 0.0)?;
    let site = site.unwrap_or(pole);
    if site.latitude() * pole_latitude < 0.0 {
        refuse!(
            "the centre {site} is in the other hemisphere from the pole that --dem-projection names; correct one"
        );
    }
    let projection = Projection::Stereographic(pole);
    let middle = projection.project(site.direction(offset.x, offset.y)) * RADIUS;
    Ok(Placement::centred(projection, middle, size, spacing))
}

fn place_global_map(size: [usize; 2], source: &ElevationFile) -> Result<Placement> {
    let rows_apart = rows_from_pole_to_pole(size);
    if let Some(spacing) = source
        .spacing
        .filter(|&spacing| !spans_pole_to_pole(size, spacing))
    {
        refuse!(
            "as a map of the whole Moon its rows are {:.1} m apart, not {spacing} m; leave out --dem-spacing",
            PI * RADIUS / rows_apart
        );
    }
    if let Some(centre) = source.center.filter(|centre| centre.latitude() != 0.0) {
        refuse!(
            "the middle of a map of the whole Moon is on the equator; give --dem-center 0,{}",
            centre.longitude()
        );
    }
    let middle = DVec2::new(source.center.map_or(0.0, |centre| centre.longitude()), 0.0);
    let overhang = if has_samples_on_poles(size) {
        90.0 / rows_apart
    } else {
        0.0
    };
    let to_south_east = DVec2::new(180.0 + overhang, -90.0 - overhang);
    Ok(Placement::bounded(
        size,
        middle - to_south_east,
        middle + to_south_east,
    ))
}

/// Whether the size is like 361 × 181, whose outer samples lie on the map's edges rather than within them.
fn has_samples_on_poles([width, height]: [usize; 2]) -> bool {
    width == 2 * height - 1
}

pub(super) fn is_twice_as_wide(size: [usize; 2]) -> bool {
    size[0] == 2 * size[1] || has_samples_on_poles(size)
}

fn rows_from_pole_to_pole(size: [usize; 2]) -> f64 {
    (size[1] - usize::from(has_samples_on_poles(size))) as f64
}

fn spans_pole_to_pole(size: [usize; 2], spacing: f64) -> bool {
    let share_of_meridian = rows_from_pole_to_pole(size) * spacing / (PI * RADIUS);
    (share_of_meridian - 1.0).abs() < GLOBAL_SPACING_TOLERANCE
}
