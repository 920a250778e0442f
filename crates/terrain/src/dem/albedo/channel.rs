//! One channel of a map, smoothed to suit any spacing.
//!
//! A value comes from the two overviews on either side of the spacing. A map in longitude and
//! latitude needs three things more: its columns crowd together towards the poles, its two sides
//! must agree where they meet, and each pole must have one value.

use crate::Result;
use crate::dem::projection::Placement;
use crate::dem::pyramid::{Pyramid, Reader, Samples};
use crate::math::{lerp, smoothstep};
use glam::{DVec2, DVec3};
use std::f64::consts::TAU;

/// Crowded columns are averaged at no more than about this many places.
const MOST_TAPS: f64 = 16.0;
/// The mean over the sphere is taken from the first overview with at most this many rows.
const MEAN_ROWS: usize = 128;
/// An overview's two sides are blended over this many of its samples.
const SEAM_SAMPLES: f64 = 2.0;
/// Holes are found this many overviews up, so that the map fades out over a few samples.
const HOLE_BLUR_LEVELS: usize = 1;

pub(super) struct Channel {
    pyramid: Box<Pyramid<dyn Samples>>,
    /// Metres between rows.
    spacing: f64,
    /// The columns in a whole turn about the Moon's axis, if they are meridians.
    turn: Option<f64>,
    /// Whether the first column and the last are neighbours on the ground.
    closes: bool,
    /// For each overview of a global map, the means of its first and last rows.
    poles: Vec<[f64; 2]>,
}

impl Channel {
    pub fn new(samples: impl Samples + 'static, placement: &Placement) -> Result<Self> {
        let pyramid: Box<Pyramid<dyn Samples>> = Box::new(Pyramid::scan(samples, placement.wraps)?);
        let mut poles = Vec::new();
        if placement.global {
            let ends =
                |level| [0, pyramid.size(level)[1] - 1].map(|row| row_mean(&pyramid, level, row));
            poles.extend((0..=pyramid.top()).map(ends));
        }
        Ok(Self {
            pyramid,
            spacing: placement.spacing(),
            turn: placement.meridians().map(|[_, step]| TAU / step.abs()),
            closes: placement.wraps || placement.global,
            poles,
        })
    }

    /// The lowest and highest value.
    pub fn range(&self) -> (f64, f64) {
        self.pyramid.range
    }

    /// The mean of the samples.
    pub fn mean(&self) -> f64 {
        self.mean_by_rows(|_| 1.0)
    }

    /// The mean of a global map, with each row weighted by the ground that it covers.
    pub fn mean_over_sphere(&self, placement: &Placement) -> f64 {
        self.mean_by_rows(|row| placement.direction(0.0, row).truncate().length())
    }

    /// `weight` is given a row of the map itself.
    fn mean_by_rows(&self, weight: impl Fn(f64) -> f64) -> f64 {
        let rows_at = |level| self.pyramid.size(level)[1];
        let level = (0..).find(|&level| rows_at(level) <= MEAN_ROWS);
        let level = level.unwrap_or_default();
        let mut sum = 0.0;
        let mut weights = 0.0;
        for row in 0..rows_at(level) {
            let weight = weight((row as f64 + 0.5) * step_of(level) - 0.5);
            sum += weight * row_mean(&self.pyramid, level, row);
            weights += weight;
        }
        sum / weights
    }

    /// Reads the channel for a grid of this spacing.
    pub fn lookup(&self, spacing: f64) -> Lookup<'_> {
        let samples_per_step = spacing / self.spacing;
        Lookup {
            channel: self,
            reader: self.pyramid.reader(),
            samples_per_step,
            level: libm::log2(samples_per_step).clamp(0.0, self.pyramid.top() as f64),
        }
    }
}

/// The map's own samples between two of an overview's.
fn step_of(level: usize) -> f64 {
    f64::from(1 << level)
}

fn row_mean(pyramid: &Pyramid<dyn Samples>, level: usize, row: usize) -> f64 {
    let [width, _] = pyramid.size(level);
    let mut reader = pyramid.reader();
    let values = (0..width).map(|column| reader.at(level, column as i64, row as i64));
    values.sum::<f64>() / width as f64
}

pub(super) struct Lookup<'a> {
    channel: &'a Channel,
    reader: Reader<'a>,
    /// The map's rows between two samples of the grid.
    samples_per_step: f64,
    /// The overview for that spacing, with a fraction towards the next.
    level: f64,
}

impl Lookup<'_> {
    /// The value at a column and row, which lie in `direction`.
    pub fn at(&mut self, place: DVec2, direction: DVec3) -> f64 {
        let level = self.level as usize;
        let finer = self.at_level(level, place, direction);
        if self.level.fract() == 0.0 {
            return finer;
        }
        let coarser = self.at_level(level + 1, place, direction);
        lerp(finer, coarser, self.level.fract())
    }

    /// 1 where the map has data, and 0 well inside a hole.
    pub fn present_share(&mut self, place: DVec2) -> f64 {
        let pyramid = &self.channel.pyramid;
        if pyramid.missing == 0 {
            return 1.0;
        }
        let level = (self.level as usize + HOLE_BLUR_LEVELS).min(pyramid.top());
        1.0 - self.reader.missing_share(level, place.x, place.y)
    }

    fn at_level(&mut self, level: usize, place: DVec2, direction: DVec3) -> f64 {
        let Some(turn) = self.channel.turn else {
            return self.reader.sample(level, place.x, place.y);
        };
        let narrowing = direction.truncate().length();
        let columns_per_step = (self.samples_per_step / narrowing).min(turn);
        // The overviews have averaged this many of those columns already.
        let averaged = self.samples_per_step.max(1.0);
        let span = (columns_per_step - averaged).max(0.0);
        let value = self.along_row(level, place, span, turn);
        self.meet_at_poles(level, place.y, value)
    }

    /// The mean over `span` columns about a place. Taps enter with no weight as the span grows, so
    /// the result has no steps.
    fn along_row(&mut self, level: usize, place: DVec2, span: f64, turn: f64) -> f64 {
        let stride = (span / MOST_TAPS).max(step_of(level));
        let half_width = 0.5 * span / stride + 0.5;
        let outermost = (half_width - 0.5).ceil() as i32;
        let mut sum = 0.0;
        for tap in -outermost..=outermost {
            let weight = (half_width + 0.5 - f64::from(tap.abs())).min(1.0);
            let column = place.x + f64::from(tap) * stride;
            sum += weight * self.across_seam(level, column, place.y, turn);
        }
        sum / (2.0 * half_width)
    }

    /// An overview's width is rounded up, so its two sides need not agree by themselves.
    fn across_seam(&mut self, level: usize, column: f64, row: f64, turn: f64) -> f64 {
        if !self.channel.closes {
            return self.reader.sample(level, column, row);
        }
        let middle = 0.5 * (self.channel.pyramid.size(0)[0] as f64 - 1.0);
        let column = column - ((column - middle) / turn).round() * turn;
        let own = self.reader.sample(level, column, row);
        let from_seam = 0.5 * turn - (column - middle).abs();
        let reach = (SEAM_SAMPLES * step_of(level)).min(0.5 * turn);
        if from_seam >= reach {
            return own;
        }
        let other_column = column - turn.copysign(column - middle);
        let other = self.reader.sample(level, other_column, row);
        lerp(own, other, 0.5 * smoothstep(reach, 0.0, from_seam))
    }

    /// Brings a global map to one value at each pole, over an overview's last row.
    fn meet_at_poles(&self, level: usize, row: f64, mut value: f64) -> f64 {
        let Some(poles) = self.channel.poles.get(level) else {
            return value;
        };
        let rows = self.channel.pyramid.size(0)[1] as f64;
        // A map's outer rows lie half a row from the poles, or on them.
        let rows_to_ends = [row, rows - 1.0 - row];
        for (rows, &pole) in rows_to_ends.into_iter().zip(poles) {
            value = lerp(value, pole, smoothstep(0.5 * step_of(level), 0.0, rows));
        }
        value
    }
}
