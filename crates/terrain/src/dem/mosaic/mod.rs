//! Joins the files that are tiles of one lattice into a single raster.
//!
//! The join is made beneath everything else: a mosaic has one set of overviews, one edge and one
//! middle, built from its samples just as a file's are. So tiles give the ground of the file that
//! they were cut from. A file that joins no other is a mosaic of one.

mod frame;
mod layout;
mod tiles;

use super::model::ElevationModel;
use super::pyramid::{Pyramid, Reader, Samples};
use crate::math::smoothstep;
use crate::{RADIUS, Result, Site};
use frame::Frame;
use glam::{DVec2, DVec3};
use layout::Layout;
use std::f64::consts::PI;
use tiles::{Tile, Tiles};

/// A map is global if it is less than this many samples short of the whole Moon.
const GLOBAL_SHORTFALL: f64 = 0.999;
/// The least that [`Reader::missing_share`] gives within a cell that has no data: at a lone hole's corner.
const LEAST_SHARE_IN_HOLE: f64 = 0.25;
/// The most that it gives within a cell that has data.
const MOST_SHARE_IN_DATA: f64 = 0.75;

/// One raster of measured heights, from one file or several.
pub(crate) struct Mosaic {
    frame: Frame,
    pub(super) pyramid: Box<Pyramid<dyn Samples>>,
    /// Metres between rows.
    pub spacing: f64,
    /// The longer side, in metres.
    pub extent: f64,
    pub centre: Site,
    /// Whether it covers the whole Moon.
    pub global: bool,
    /// Whether the first column follows the last.
    wraps: bool,
}

/// How a point lies to a mosaic's data. Every figure is continuous, and 0 at a measured sample.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// Metres beyond the raster's edge.
    pub outside: f64,
    /// Roughly how many metres into a hole.
    pub in_hole: f64,
    /// Rises to 1 between the last measured sample and the end of its cell.
    pub fringe: f64,
}

impl Gap {
    /// Roughly how many metres to the nearest cell with data.
    pub fn distance(&self) -> f64 {
        self.outside + self.in_hole
    }
}

/// Whether a map whose rows are parallels ends within a sample of each pole.
fn reaches_poles(rows: f64, spacing: f64, centre: &Site) -> bool {
    let rows_short = PI * RADIUS / spacing - rows;
    let rows_off_equator = centre.latitude().abs().to_radians() * RADIUS / spacing;
    let short_of_further_pole = 0.5 * rows_short + rows_off_equator;
    rows_short.min(short_of_further_pole) < GLOBAL_SHORTFALL
}

impl Mosaic {
    /// Makes a mosaic of each group of tiles, and of each other file.
    pub(super) fn join(files: Vec<ElevationModel>) -> Result<Vec<Self>> {
        let layouts = layout::group(&files);
        let mut files: Vec<_> = files.into_iter().map(Some).collect();
        let build = |layout: &Layout| {
            let members: Vec<_> = layout
                .members
                .iter()
                .filter_map(|member| files[member.file].take())
                .collect();
            match <[ElevationModel; 1]>::try_from(members) {
                Ok([file]) => Ok(Self::of_file(file)),
                Err(members) => Self::of_tiles(members, layout),
            }
        };
        layouts.iter().map(build).collect()
    }

    fn of_file(file: ElevationModel) -> Self {
        Self {
            frame: Frame::of_file(file.placement),
            spacing: file.placement.spacing(),
            extent: file.extent(),
            centre: file.centre(),
            global: file.placement.global,
            wraps: file.placement.wraps,
            pyramid: Box::new(file.pyramid),
        }
    }

    /// `files` are the layout's members, in its order.
    fn of_tiles(files: Vec<ElevationModel>, layout: &Layout) -> Result<Self> {
        let firsts: Vec<_> = layout
            .members
            .iter()
            .map(|member| member.first.map(|index| index as usize))
            .collect();
        // The anchor is chosen by its place, so that the order of the files does not move a bit.
        let anchor = (0..files.len())
            .min_by_key(|&index| firsts[index])
            .unwrap_or(0);
        let size = DVec2::from(layout.size.map(|side| side as f64));
        let middle = 0.5 * (size - 1.0);
        let frame = Frame {
            anchor: files[anchor].placement,
            shift: DVec2::from(firsts[anchor].map(|index| index as f64)),
            turn: layout::columns_in_turn(&files[anchor]),
            middle: middle.x,
        };
        let spacing = frame.anchor.spacing();
        let centre = Site::beneath(frame.direction(middle));
        let columns_short = frame.turn.map_or(f64::INFINITY, |turn| turn - size.x);
        let global = columns_short < GLOBAL_SHORTFALL && reaches_poles(size.y, spacing, &centre);
        let wraps = layout.wraps || (global && columns_short > 0.0);

        let tiles = files.into_iter().zip(firsts).map(|(file, first)| Tile {
            storage: file.pyramid.storage,
            first,
        });
        let pyramid = Pyramid::scan(
            Tiles {
                tiles: tiles.collect(),
                size: layout.size,
            },
            wraps,
        )?;
        let extent = size.max_element() * spacing;
        Ok(Self {
            frame,
            pyramid: Box::new(pyramid),
            spacing,
            extent,
            centre,
            global,
            wraps,
        })
    }

    /// Columns and rows.
    pub(super) fn size(&self) -> DVec2 {
        DVec2::from(self.pyramid.size(0).map(|side| side as f64))
    }

    /// The column and row of a direction, which may be outside the raster.
    pub(super) fn locate(&self, direction: DVec3) -> DVec2 {
        self.frame.locate(direction)
    }

    /// The unit direction of a column and row.
    pub(super) fn direction(&self, place: DVec2) -> DVec3 {
        self.frame.direction(place)
    }

    /// The nearest column and row within the raster, and the metres by which `direction` is outside.
    pub(super) fn nearest(&self, direction: DVec3) -> (DVec2, f64) {
        let place = self.locate(direction);
        let mut inside = place.clamp(DVec2::splat(-0.5), self.size() - 0.5);
        if self.wraps {
            inside.x = place.x;
        }
        if inside == place || self.global {
            return (inside, 0.0);
        }
        (inside, self.direction(inside).distance(direction) * RADIUS)
    }

    /// The level of overview that suits a grid of this spacing.
    pub(super) fn level_for(&self, spacing: f64) -> usize {
        // The small excess keeps a ratio that is a power of two from being rounded down.
        let level = libm::log2(spacing / self.spacing + 1e-6).floor();
        (level as usize).min(self.pyramid.top())
    }

    /// How each direction lies to the data, as a grid of this spacing sees it.
    pub(super) fn gaps(
        &self,
        directions: impl IntoIterator<Item = DVec3>,
        spacing: f64,
    ) -> Vec<Gap> {
        let level = self.level_for(spacing);
        let mut reader = self.pyramid.reader();
        let gap = |direction| {
            let (place, outside) = self.nearest(direction);
            let mut gap = Gap {
                outside,
                in_hole: 0.0,
                fringe: self.edge_fringe(place),
            };
            if self.pyramid.missing > 0 {
                let missing = reader.missing_share(level, place.x, place.y);
                gap.fringe = (missing / LEAST_SHARE_IN_HOLE).clamp(gap.fringe, 1.0);
                if missing > MOST_SHARE_IN_DATA {
                    let depth = self.hole_depth(&mut reader, level, place);
                    gap.in_hole = smoothstep(MOST_SHARE_IN_DATA, 1.0, missing) * depth;
                }
            }
            gap
        };
        directions.into_iter().map(gap).collect()
    }

    /// How far a place in the raster is from the outermost samples towards the edge, from 0 to 1.
    fn edge_fringe(&self, place: DVec2) -> f64 {
        if self.global {
            return 0.0;
        }
        let beyond = (place - place.clamp(DVec2::ZERO, self.size() - 1.0)).abs();
        let samples = if self.wraps {
            beyond.y
        } else {
            beyond.max_element()
        };
        (2.0 * samples).min(1.0)
    }

    /// Metres into a hole, judged by how many levels of overview also lack data there.
    fn hole_depth(&self, reader: &mut Reader, level: usize, place: DVec2) -> f64 {
        let mut cell = self.spacing * f64::from(1 << level);
        let mut depth = 0.5 * cell;
        let mut missing = 1.0;
        for coarser in level + 1..self.pyramid.top() {
            missing *= reader.missing_share(coarser, place.x, place.y);
            if missing == 0.0 {
                break;
            }
            depth += missing * cell;
            cell *= 2.0;
        }
        depth
    }
}
