//! The skyline towards the sun, from which terrain shadows terrain at any distance.
//!
//! A tile searches only sixteen texels of its own heights. The outer half of that search, with all
//! that it inherited, is handed to its children, so the distance covered doubles with each level
//! up, out to the whole Moon. Storing the skyline's slope rather than a shadow keeps edges sharp
//! between texels, needs no bias, and lets the sun rise and set without a rebuild.

use super::{BORDER, Samples, TileId};
use crate::RADIUS;
use crate::field::Patch;
use crate::field::simd::*;
use glam::{DMat2, DVec2, DVec3};

const NEAR_STEPS: [f64; 7] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
const FAR_STEPS: [f64; 8] = [8.0, 9.1, 10.2, 11.3, 12.4, 13.5, 14.7, 15.9];
/// Half the variance, in texels², by which a crest is blurred.
const CREST_GAIN: f32 = 0.25;
/// Texels in a row that share one bearing to the sun. It divides every texture's width.
const RUN: usize = 4;

/// Tangents of the skyline's elevation, one for each texel.
pub(super) struct Horizon {
    pub whole: Vec<f32>,
    pub far: Vec<f32>,
}

/// The way to the sun from each run of a texture's texels.
pub(super) struct Bearings {
    run: usize,
    /// One texel's step, and its length in metres.
    steps: Vec<(DVec2, f64)>,
}

impl Bearings {
    pub fn new(texture: &Patch, id: TileId, sun: DVec3) -> Self {
        let side = texture.size[0];
        // On a small tile the bearing hardly changes, and whole rows vectorise.
        let run = if id.level > 6 { side } else { RUN };
        let middles = (0..side).flat_map(|row| {
            (run / 2..side)
                .step_by(run)
                .map(move |column| (column, row))
        });
        Self {
            run,
            steps: middles
                .map(|(column, row)| bearing(texture, column as f64, row as f64, sun))
                .collect(),
        }
    }

    /// The columns and rows that the search reads before the texture, and after it.
    pub fn apron(&self) -> [[usize; 2]; 2] {
        [-1.0, 1.0].map(|side| {
            let furthest = self
                .steps
                .iter()
                .fold(DVec2::ZERO, |most, (step, _)| most.max(side * step));
            // One more to interpolate, and one for the crests.
            (furthest * FAR_STEPS[FAR_STEPS.len() - 1])
                .to_array()
                .map(|texels| texels as usize + 2)
        })
    }
}

impl Horizon {
    pub fn new(
        samples: &Samples,
        bearings: &Bearings,
        id: TileId,
        inherited: Option<&[f32]>,
        texels: usize,
    ) -> Self {
        dispatch!(samples.instructions.level, _ => Self::search(samples, bearings, id, inherited, texels))
    }

    #[inline(always)]
    fn search(
        samples: &Samples,
        bearings: &Bearings,
        id: TileId,
        inherited: Option<&[f32]>,
        texels: usize,
    ) -> Self {
        let (side, width) = (texels + 2 * BORDER, samples.grid.width);
        let base = samples.grid.height[samples.grid.height.len() / 2];
        let heights: Vec<f32> = samples
            .grid
            .height
            .iter()
            .map(|height| (height - base) as f32)
            .collect();
        // Band-limiting and interpolation both lower crests, which would shorten distant shadows.
        let mut crests = heights.clone();
        for i in width..heights.len() - width {
            let bulge = 4.0 * heights[i]
                - (heights[i - 1] + heights[i + 1])
                - (heights[i - width] + heights[i + width]);
            crests[i] += CREST_GAIN * bulge;
        }
        let corner = id.quarter().map(|half| (half * texels + BORDER) / 2);
        let mut far =
            inherited.map_or_else(|| vec![-1.0; side * side], |far| doubled(far, side, corner));
        let mut whole = vec![-1.0; side * side];
        let run = bearings.run;
        for (index, (far, whole)) in far.chunks_mut(run).zip(whole.chunks_mut(run)).enumerate() {
            let (column, row) = (
                index * run % side + samples.inset[0],
                index * run / side + samples.inset[1],
            );
            let (step, metres) = bearings.steps[index];
            let here = &heights[row * width + column..][..run];
            for distance in FAR_STEPS.into_iter().chain(NEAR_STEPS) {
                let (skyline, heights) = if distance >= FAR_STEPS[0] {
                    (&mut *far, &crests)
                } else {
                    (&mut *whole, &heights)
                };
                let at = DVec2::new(column as f64, row as f64) + step * distance;
                let (start, [s, t]) = (
                    at.y as usize * width + at.x as usize,
                    at.fract().as_vec2().to_array(),
                );
                let [a, b, c, d] =
                    [0, 1, width, width + 1].map(|shift| &heights[start + shift..][..run]);
                let (per_metre, dip) = (
                    (1.0 / (distance * metres)) as f32,
                    (0.5 * distance * metres / RADIUS) as f32,
                );
                for (i, skyline) in skyline[..run].iter_mut().enumerate() {
                    let (near, beyond) = (a[i] + (b[i] - a[i]) * s, c[i] + (d[i] - c[i]) * s);
                    let slope = (near + (beyond - near) * t - here[i]) * per_metre - dip;
                    *skyline = if slope > *skyline { slope } else { *skyline };
                }
            }
            whole
                .iter_mut()
                .zip(&*far)
                .for_each(|(whole, far)| *whole = whole.max(*far));
        }
        Self { whole, far }
    }
}

/// The part of a square image that starts at `corner`, at twice the scale.
#[inline(always)]
fn doubled(image: &[f32], side: usize, corner: [usize; 2]) -> Vec<f32> {
    let mut out = vec![0.0; side * side];
    for (row, out) in out.chunks_exact_mut(side).enumerate() {
        let [above, below] = [row / 2, row.div_ceil(2)]
            .map(|row| &image[(corner[1] + row) * side + corner[0]..][..=side / 2]);
        for (pair, (above, below)) in out
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(above.windows(2).zip(below.windows(2)))
        {
            let (left, right) = (
                f64::from(above[0]) + f64::from(below[0]),
                f64::from(above[1]) + f64::from(below[1]),
            );
            *pair = [(0.5 * left) as f32, (0.25 * (left + right)) as f32];
        }
    }
    out
}

fn bearing(patch: &Patch, column: f64, row: f64, sun: DVec3) -> (DVec2, f64) {
    let here = patch.direction(column, row);
    let [u, v] = [
        patch.direction(column + 1.0, row),
        patch.direction(column, row + 1.0),
    ]
    .map(|next| (next - here).reject_from_normalized(here) * RADIUS);
    let metric = DMat2::from_cols_array(&[u.dot(u), u.dot(v), u.dot(v), v.dot(v)]);
    let step = (metric.inverse() * DVec2::new(u.dot(sun), v.dot(sun))).normalize_or(DVec2::X);
    (step, (u * step.x + v * step.y).length())
}
