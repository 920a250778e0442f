//! Rectangles of samples. Patches of one [`Chart`] share its numbering of columns and rows, which
//! is why they agree where they overlap.

use super::chart::Chart;
use crate::cube::Cap;
use crate::{RADIUS, Site};
use glam::DVec3;

/// A grid's offset from the site's own samples is rounded to one part in this many of a spacing, so
/// that grids meant to coincide do so exactly.
const PHASE_STEPS: f64 = 1_048_576.0;
/// A patch's cap reaches this many times as far as its corners.
const CAP_MARGIN: f64 = 1.02;
/// A patch whose corners are more lunar radii than this from its middle may bulge well beyond them,
/// so its cap is the whole sphere.
const LARGEST_CAPPED: f64 = 0.9;

/// A rectangle of samples on a chart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    /// Where the samples lie.
    pub chart: Chart,
    /// Column and row of the first.
    pub first: [i64; 2],
    /// Columns and rows.
    pub size: [usize; 2],
}

impl Patch {
    /// `size` × `size` samples centred `offset` east and north of `site`.
    pub fn centred(site: &Site, offset: [f64; 2], size: usize, spacing: f64) -> Self {
        Self::rectangle(site, offset, [size; 2], spacing)
    }

    /// `size` columns and rows centred `offset` east and north of `site`.
    ///
    /// Indices count from the site, so grids whose samples coincide get identical heights.
    pub(crate) fn rectangle(site: &Site, offset: [f64; 2], size: [usize; 2], spacing: f64) -> Self {
        let [east, north] = offset;
        let [half_width, half_height] = size.map(|side| 0.5 * (side as f64 - 1.0));
        let (column, column_phase) = index_and_phase(east / spacing - half_width);
        let (row, row_phase) = index_and_phase(-north / spacing - half_height);
        let origin = [column_phase * spacing, -row_phase * spacing];
        Self {
            chart: Chart::Map {
                site: *site,
                origin,
                spacing,
            },
            first: [column, row],
            size,
        }
    }

    /// A patch of one sample.
    pub(crate) fn point(direction: DVec3, spacing: f64) -> Self {
        Self {
            chart: Chart::Point { direction, spacing },
            first: [0; 2],
            size: [1; 2],
        }
    }

    /// The direction of a sample, counted from this patch's first.
    #[inline]
    pub fn direction(&self, column: f64, row: f64) -> DVec3 {
        let [left, top] = self.first;
        self.chart.direction(left as f64 + column, top as f64 + row)
    }

    /// Where a direction falls, in columns and rows from this patch's first sample.
    pub fn locate(&self, direction: DVec3) -> [f64; 2] {
        let point = Cap {
            centre: direction,
            radius: 0.0,
        };
        let [column, _, row, _] = self.chart.bounds(point, self.middle_column());
        let [left, top] = self.first;
        [column - left as f64, row - top as f64]
    }

    #[inline(always)]
    pub(super) fn middle_column(&self) -> f64 {
        self.first[0] as f64 + 0.5 * self.size[0] as f64
    }

    /// Every sample's direction, row by row.
    pub fn directions(&self) -> impl Iterator<Item = DVec3> + '_ {
        let [columns, rows] = self.size;
        (0..rows).flat_map(move |row| {
            (0..columns).map(move |column| self.direction(column as f64, row as f64))
        })
    }

    /// The column and the row of each sample that may lie in `cap`, counted from this patch's first.
    pub fn samples_near(&self, cap: Cap) -> impl Iterator<Item = [usize; 2]> {
        let [left, right, top, bottom] = self.chart.bounds(cap, self.middle_column());
        let between = |first: f64, last: f64, axis: usize| {
            let index = |edge: f64| (edge - self.first[axis] as f64) as usize;
            index(first)..index(last + 2.0).min(self.size[axis])
        };
        let columns = between(left, right, 0);
        let rows = between(top, bottom, 1);
        rows.flat_map(move |row| columns.clone().map(move |column| [column, row]))
    }

    /// This patch with `margin` more samples on every side.
    pub fn grown(&self, margin: usize) -> Self {
        Self {
            chart: self.chart,
            first: self.first.map(|index| index - margin as i64),
            size: self.size.map(|side| side + 2 * margin),
        }
    }

    /// The part that starts at `column` and `row`, cut off at this patch's edges.
    pub fn part(&self, column: usize, row: usize, size: [usize; 2]) -> Self {
        let [left, top] = self.first;
        let columns = size[0].min(self.size[0] - column);
        let rows = size[1].min(self.size[1] - row);
        Self {
            chart: self.chart,
            first: [left + column as i64, top + row as i64],
            size: [columns, rows],
        }
    }

    /// A cap that holds every sample.
    pub fn cap(&self) -> Cap {
        self.cap_at(1.0)
    }

    /// A cap that holds every sample, if this patch's indices count in `step` samples of its chart.
    pub(super) fn cap_at(&self, step: f64) -> Cap {
        let index = |axis: usize, share: f64| {
            let local = share * (self.size[axis] - 1) as f64;
            (self.first[axis] as f64 + local) * step
        };
        let at = |across, down| self.chart.direction(index(0, across), index(1, down));
        let centre = at(0.5, 0.5);
        let corners = [at(0.0, 0.0), at(1.0, 0.0), at(0.0, 1.0), at(1.0, 1.0)];
        let distances = corners.into_iter().map(|corner| centre.distance(corner));
        let furthest = distances.fold(0.0, f64::max);
        let lunar_radii = if furthest > LARGEST_CAPPED {
            2.0
        } else {
            furthest * CAP_MARGIN
        };
        Cap {
            centre,
            radius: lunar_radii * RADIUS,
        }
    }
}

/// Splits a place, in samples, into a whole index and a rounded fraction.
fn index_and_phase(place: f64) -> (i64, f64) {
    let fraction = place - place.floor();
    let phase = (fraction * PHASE_STEPS).round() / PHASE_STEPS % 1.0;
    ((place - phase).round() as i64, phase)
}
