//! What a file says of its place: a grid of map coordinates, and the system that they are in.
//!
//! Each way of writing a coordinate system is read into one [`Crs`], which alone knows how to turn
//! a grid into a placement.

mod codes;
mod crs;
mod wkt;

pub(super) use codes::by_code;
pub(super) use crs::{Crs, Method, polar_radius};

use crate::Result;
use glam::{DAffine2, DVec2};

#[derive(Default)]
pub(super) struct Georeference {
    /// From column and row, counted at sample centres, to map coordinates.
    pub grid: Option<DAffine2>,
    /// An error here counts only if the flags do not place the raster instead.
    pub crs: Option<Result<Crs>>,
}

impl Georeference {
    /// Takes from `other` whatever this lacks.
    pub fn or(self, other: Self) -> Self {
        Self {
            grid: self.grid.or(other.grid),
            crs: self.crs.or(other.crs),
        }
    }
}

/// The grid of a transform that counts from the raster's outer corner, as GDAL's does.
pub(super) fn grid_from_corner(from_corner: DAffine2) -> DAffine2 {
    from_corner * DAffine2::from_translation(DVec2::splat(0.5))
}

/// The grid of a north-up raster, from its outer corner and the size of a sample.
pub(super) fn north_up_grid(north_west: DVec2, step: DVec2) -> DAffine2 {
    grid_from_corner(DAffine2::from_cols(
        DVec2::new(step.x, 0.0),
        DVec2::new(0.0, -step.y),
        north_west,
    ))
}

/// Reads well-known text of any dialect, a PROJ string, or a code such as `IAU_2015:30135`.
pub(super) fn parse_crs(text: &str) -> Result<Crs> {
    let text = text.trim();
    if text.starts_with('+') {
        codes::parse_proj_string(text)
    } else if text.contains(['[', '(']) {
        wkt::parse(text)
    } else {
        codes::parse_code(text)
    }
}
