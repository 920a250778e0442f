//! Finds the skyline towards the sun, so that terrain can shadow terrain at any distance.
//!
//! From each texel, a tile searches only sixteen texels of its own heights. It hands the outer half
//! of that search to its children, together with all that it inherited. So the distance covered
//! doubles with each level up the tree, until it takes in the whole Moon.
//!
//! What is stored is the skyline's slope, and not a shadow. That keeps the edges of shadows sharp
//! between texels, needs no bias, and lets the sun rise and set without a rebuild.

use super::id::TileId;
use super::samples::{BORDER, Samples};
use crate::RADIUS;
use crate::field::Patch;
use crate::field::simd::*;
use glam::{DMat2, DVec2, DVec3};

/// The distances that are searched, in texels. Children inherit only the far ones, because their
/// own search covers the near ones more finely.
const NEAR_DISTANCES: [f64; 7] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
const FAR_DISTANCES: [f64; 8] = [8.0, 9.1, 10.2, 11.3, 12.4, 13.5, 14.7, 15.9];
const FURTHEST: f64 = FAR_DISTANCES[FAR_DISTANCES.len() - 1];
/// The search reads one more texel to interpolate, and another to sharpen crests.
const EXTRA_TEXELS: usize = 2;
/// Half the variance, in texels², by which a crest is blurred.
const CREST_GAIN: f32 = 0.25;
/// The skyline's slope before anything has been found.
const LOWEST_SKYLINE: f32 = -1.0;
/// On a large tile, this many texels of a row share one bearing. It divides every texture's width.
const SHORT_RUN: usize = 4;
/// On tiles deeper than this level the bearing hardly changes, so a whole row shares one.
const DEEPEST_WITH_SHORT_RUNS: u8 = 6;

/// Tangents of the skyline's elevation, one for each texel.
pub(super) struct Horizon {
    /// From all distances.
    pub whole: Vec<f32>,
    /// From the far distances and from the tile's ancestors.
    pub far: Vec<f32>,
}

/// The way to the sun from each run of a texture's texels.
pub(super) struct Bearings {
    /// The number of texels in a run.
    run: usize,
    steps: Vec<Step>,
}

/// A step of one texel towards the sun.
#[derive(Clone, Copy)]
struct Step {
    /// In columns and rows.
    texels: DVec2,
    metres: f64,
}

impl Bearings {
    pub fn new(texture: &Patch, id: TileId, sun: DVec3) -> Self {
        let side = texture.size[0];
        let run = if id.level > DEEPEST_WITH_SHORT_RUNS {
            side
        } else {
            SHORT_RUN
        };
        let mut steps = Vec::with_capacity(side * side / run);
        for row in 0..side {
            for middle in (run / 2..side).step_by(run) {
                steps.push(Step::new(texture, middle as f64, row as f64, sun));
            }
        }
        Self { run, steps }
    }

    /// The columns and rows that the search reads before the texture, and after it.
    pub fn apron(&self) -> [[usize; 2]; 2] {
        [-1.0, 1.0].map(|sign| {
            let steps = self.steps.iter().map(|step| sign * step.texels);
            let reach = steps.fold(DVec2::ZERO, DVec2::max) * FURTHEST;
            reach
                .to_array()
                .map(|texels| texels as usize + EXTRA_TEXELS)
        })
    }
}

impl Step {
    fn new(patch: &Patch, column: f64, row: f64, sun: DVec3) -> Self {
        let here = patch.direction(column, row);
        let metres_to = |next: DVec3| (next - here).reject_from_normalized(here) * RADIUS;
        let across = metres_to(patch.direction(column + 1.0, row));
        let down = metres_to(patch.direction(column, row + 1.0));
        // Columns and rows are neither at right angles nor equally spaced, so the sun's components
        // along them are found through the inverse of their metric.
        let skew = across.dot(down);
        let metric = DMat2::from_cols_array(&[across.dot(across), skew, skew, down.dot(down)]);
        let towards_sun = metric.inverse() * DVec2::new(across.dot(sun), down.dot(sun));
        let texels = towards_sun.normalize_or(DVec2::X);
        Self {
            texels,
            metres: (across * texels.x + down * texels.y).length(),
        }
    }
}

/// A run of texels that look towards the sun together.
struct Lookout<'a> {
    /// The column and row of the first, among the tile's samples.
    place: DVec2,
    heights: &'a [f32],
    step: Step,
    /// The number of samples in a row of the tile.
    width: usize,
}

impl Horizon {
    pub fn new(
        samples: &Samples,
        bearings: &Bearings,
        id: TileId,
        inherited: Option<&[f32]>,
        texels: usize,
    ) -> Self {
        let instructions = samples.instructions.level;
        dispatch!(instructions, _ => Self::search(samples, bearings, id, inherited, texels))
    }

    #[inline(always)]
    fn search(
        samples: &Samples,
        bearings: &Bearings,
        id: TileId,
        inherited: Option<&[f32]>,
        texels: usize,
    ) -> Self {
        let side = texels + 2 * BORDER;
        let width = samples.grid.width;
        let heights = relative_heights(&samples.grid.height);
        let crests = sharpened(&heights, width);
        let corner_in_parent = id.quarter().map(|half| (half * texels + BORDER) / 2);
        let mut far = match inherited {
            Some(parent) => doubled(parent, side, corner_in_parent),
            None => vec![LOWEST_SKYLINE; side * side],
        };
        let mut whole = vec![LOWEST_SKYLINE; side * side];

        let run = bearings.run;
        for (index, (far, whole)) in far.chunks_mut(run).zip(whole.chunks_mut(run)).enumerate() {
            let column = index * run % side + samples.inset[0];
            let row = index * run / side + samples.inset[1];
            let lookout = Lookout {
                place: DVec2::new(column as f64, row as f64),
                heights: &heights[row * width + column..][..run],
                step: bearings.steps[index],
                width,
            };
            for distance in FAR_DISTANCES {
                lookout.raise(far, &crests, distance);
            }
            for distance in NEAR_DISTANCES {
                lookout.raise(whole, &heights, distance);
            }
            for (whole, far) in whole.iter_mut().zip(&*far) {
                *whole = whole.max(*far);
            }
        }
        Self { whole, far }
    }
}

impl Lookout<'_> {
    /// Raises each texel's `skyline` to clear the `ground` at `distance` texels towards the sun.
    #[inline(always)]
    fn raise(&self, skyline: &mut [f32], ground: &[f32], distance: f64) {
        let run = self.heights.len();
        let target = self.place + self.step.texels * distance;
        let share = target.fract().as_vec2();
        let top = target.y as usize * self.width + target.x as usize;
        let bottom = top + self.width;
        let top_left = &ground[top..][..run];
        let top_right = &ground[top + 1..][..run];
        let bottom_left = &ground[bottom..][..run];
        let bottom_right = &ground[bottom + 1..][..run];

        let per_metre = (1.0 / (distance * self.step.metres)) as f32;
        let curvature_dip = (0.5 * distance * self.step.metres / RADIUS) as f32;
        for (i, skyline) in skyline[..run].iter_mut().enumerate() {
            let upper = top_left[i] + (top_right[i] - top_left[i]) * share.x;
            let lower = bottom_left[i] + (bottom_right[i] - bottom_left[i]) * share.x;
            let there = upper + (lower - upper) * share.y;
            let slope = (there - self.heights[i]) * per_metre - curvature_dip;
            // Unlike `max`, a comparison needs no extra instructions to deal with NaN.
            *skyline = if slope > *skyline { slope } else { *skyline };
        }
    }
}

/// Heights above that of the middle sample, which are small enough for f32.
#[inline(always)]
fn relative_heights(heights: &[f64]) -> Vec<f32> {
    let base = heights[heights.len() / 2];
    heights
        .iter()
        .map(|height| (height - base) as f32)
        .collect()
}

/// Restores the crests that blurring and interpolation lower, which would shorten distant shadows.
#[inline(always)]
fn sharpened(heights: &[f32], width: usize) -> Vec<f32> {
    let mut crests = heights.to_vec();
    for i in width..heights.len() - width {
        let beside = heights[i - 1] + heights[i + 1];
        let above_and_below = heights[i - width] + heights[i + width];
        let bulge = 4.0 * heights[i] - beside - above_and_below;
        crests[i] += CREST_GAIN * bulge;
    }
    crests
}

/// The part of a square image that starts at a column and row, interpolated to twice the scale.
#[inline(always)]
fn doubled(image: &[f32], side: usize, [left, top]: [usize; 2]) -> Vec<f32> {
    let mut doubled = vec![0.0; side * side];
    for (row, line) in doubled.chunks_exact_mut(side).enumerate() {
        let above = &image[(top + row / 2) * side + left..][..=side / 2];
        let below = &image[(top + row.div_ceil(2)) * side + left..][..=side / 2];
        let squares = above.windows(2).zip(below.windows(2));
        let (pairs, _) = line.as_chunks_mut();
        for (pair, (above, below)) in pairs.iter_mut().zip(squares) {
            let this = f64::from(above[0]) + f64::from(below[0]);
            let next = f64::from(above[1]) + f64::from(below[1]);
            *pair = [(0.5 * this) as f32, (0.25 * (this + next)) as f32];
        }
    }
    doubled
}
