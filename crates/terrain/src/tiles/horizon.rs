//! The skyline towards the sun, from which terrain shadows terrain at any distance.
//!
//! A tile searches only sixteen texels of its own heights. The outer half of that search, with all
//! that it inherited, is handed to its children, so the distance covered doubles with each level
//! up, out to the whole Moon. Storing the skyline's slope rather than a shadow keeps edges sharp
//! between texels, needs no bias, and lets the sun rise and set without a rebuild.

use super::{BORDER, Samples, TileId};
use crate::RADIUS;
use crate::field::simd::*;
use crate::math::bilinear;
use glam::{DMat2, DVec2, DVec3};

/// Texels of apron that the search needs.
pub(super) const REACH: usize = 18;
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

impl Horizon {
    pub fn new(samples: &Samples, id: TileId, inherited: Option<&[f32]>, texels: usize, sun: DVec3) -> Self {
        dispatch!(samples.instructions.level, _ => Self::search(samples, id, inherited, texels, sun))
    }

    #[inline(always)]
    fn search(samples: &Samples, id: TileId, inherited: Option<&[f32]>, texels: usize, sun: DVec3) -> Self {
        let (side, width) = (texels + 2 * BORDER, samples.grid.width);
        let base = samples.grid.height[samples.grid.height.len() / 2];
        let heights: Vec<f32> = samples.grid.height.iter().map(|height| (height - base) as f32).collect();
        // Band-limiting and interpolation both lower crests, which would shorten distant shadows.
        let mut crests = heights.clone();
        for i in width..heights.len() - width {
            let bulge =
                4.0 * heights[i] - (heights[i - 1] + heights[i + 1]) - (heights[i - width] + heights[i + width]);
            crests[i] += CREST_GAIN * bulge;
        }
        let origin = id.quarter().map(|half| (half * texels + BORDER) as f64 * 0.5);
        let from_parent = |i: usize| {
            inherited.map_or(-1.0, |far| {
                bilinear(far, side, origin[0] + 0.5 * (i % side) as f64, origin[1] + 0.5 * (i / side) as f64) as f32
            })
        };
        let mut far: Vec<f32> = (0..side * side).map(from_parent).collect();
        let mut whole = vec![-1.0; side * side];
        // On a small tile the bearing hardly changes, and whole rows vectorise.
        let run = if id.level > 6 { side } else { RUN };
        for (index, (far, whole)) in far.chunks_mut(run).zip(whole.chunks_mut(run)).enumerate() {
            let (column, row) = (index * run % side + REACH, index * run / side + REACH);
            let (step, metres) = bearing(samples, (column + run / 2) as f64, row as f64, sun);
            let here = &heights[row * width + column..][..run];
            for distance in FAR_STEPS.into_iter().chain(NEAR_STEPS) {
                let (skyline, heights) =
                    if distance >= FAR_STEPS[0] { (&mut *far, &crests) } else { (&mut *whole, &heights) };
                let at = DVec2::new(column as f64, row as f64) + step * distance;
                let (start, [s, t]) = (at.y as usize * width + at.x as usize, at.fract().as_vec2().to_array());
                let [a, b, c, d] = [0, 1, width, width + 1].map(|shift| &heights[start + shift..][..run]);
                let (per_metre, dip) = ((1.0 / (distance * metres)) as f32, (0.5 * distance * metres / RADIUS) as f32);
                for (i, skyline) in skyline[..run].iter_mut().enumerate() {
                    let (near, beyond) = (a[i] + (b[i] - a[i]) * s, c[i] + (d[i] - c[i]) * s);
                    let slope = (near + (beyond - near) * t - here[i]) * per_metre - dip;
                    *skyline = if slope > *skyline { slope } else { *skyline };
                }
            }
            whole.iter_mut().zip(&*far).for_each(|(whole, far)| *whole = whole.max(*far));
        }
        Self { whole, far }
    }
}

/// One texel's step towards the sun, and its length in metres.
fn bearing(samples: &Samples, column: f64, row: f64, sun: DVec3) -> (DVec2, f64) {
    let here = samples.patch.direction(column, row);
    let [u, v] = [samples.patch.direction(column + 1.0, row), samples.patch.direction(column, row + 1.0)]
        .map(|next| (next - here).reject_from_normalized(here) * RADIUS);
    let metric = DMat2::from_cols_array(&[u.dot(u), u.dot(v), u.dot(v), v.dot(v)]);
    let step = (metric.inverse() * DVec2::new(u.dot(sun), v.dot(sun))).normalize_or(DVec2::X);
    (step, (u * step.x + v * step.y).length())
}
