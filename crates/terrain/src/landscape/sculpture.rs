//! The relief of a large impact that has a direction: terraces that run around its wall, and
//! ridges and furrows that run out across its ejecta.
//!
//! Both come from noise in polar coordinates, stretched one way or the other. Distances are in
//! radii, and heights in metres. The proportions were chosen by eye, beside Copernicus, King and
//! the ground around Orientale.

use super::canvas::View;
use super::impact::Impact;
use super::strike::Stream;
use crate::field::noise::perlin;
use crate::field::polar::Polar;
use crate::field::simd::*;
use crate::math::{Ramp, ramp};

/// How much sculpture is left, by a crater's degradation and by a basin's.
const CRATER_KEEPS: Ramp = ramp(0.85, 0.15);
const BASIN_KEEPS: Ramp = ramp(1.26, 0.263);

/// Terraces soften over these degradations.
const TERRACES_LEFT: Ramp = ramp(0.75, 0.1);
/// A wall has one terrace for each this many metres of its width, within these limits.
const TERRACE_WIDTH: f64 = 4500.0;
const TERRACE_COUNT: [f64; 2] = [1.5, 4.5];
/// At 1 the treads would be level, and above that they tilt backwards.
const TERRACE_FLATNESS: f64 = 0.42;
/// The part of each terrace that is its scarp.
const SCARP: Ease = easing(0.22, 0.78);
/// The noise that moves the scarps: its cells around one radian and along one radius, and the
/// share of the wall by which it moves them.
const SLUMP_CELLS: [f32; 2] = [3.6, 3.0];
const SLUMP_SHIFT: f32 = 0.2;
/// The noise of the blocks on the terraces, in the same terms, and their height in wavelengths.
const BLOCK_CELLS: [f32; 2] = [7.0, 17.0];
const BLOCK_STEEPNESS: f64 = 0.07;
/// The blocks' noise breaks the terraces into pieces, by this much.
const BREAKING: f32 = 1.3;
/// Terraces lie between these shares of the way up the wall.
const ABOVE_FOOT: Ease = easing(0.0, 0.15);
const BELOW_CREST: Ease = easing(0.95, 0.75);

/// The furrows' two wavelengths across, in radii, and the most for each in metres.
const FURROW_WAVELENGTHS: [f64; 2] = [0.2, 0.08];
const WIDEST_FURROWS: [f64; 2] = [32e3, 12e3];
/// Furrows are this many times as long as they are wide.
const FURROW_STRETCH: f32 = 3.5;
/// A furrow is where its noise is zero. It is rounded over this much of the noise, and the ground
/// keeps its height at this much.
const FURROW_ROUNDING: f32 = 0.45;
const FURROW_MIDDLE: f32 = 0.33;
/// Their height in wavelengths, around a crater and around a basin.
const FURROW_STEEPNESS: [f64; 2] = [0.026, 0.0365];
/// They begin outside the rim, and end here around a crater and here around a basin.
const BEYOND_RIM: Ease = easing(1.0, 1.25);
const CRATER_FURROWS_END: Ease = easing(2.2, 1.2);
const BASIN_FURROWS_END: Ease = easing(2.6, 1.6);

pub(super) struct Sculpture {
    seed: u32,
    terraces: f32,
    terrace_height: f32,
    block_height: f32,
    /// For each size of furrow, its cells around one radian and its height.
    furrows: [[f32; 2]; 2],
    furrows_end: Ease,
}

impl Sculpture {
    /// Gives `None` if the impact has none that the view could show.
    pub fn new(view: &View, impact: &Impact) -> Option<Self> {
        let strike = &impact.strike;
        let radius = strike.radius();
        let [crater_furrows, basin_furrows] = FURROW_STEEPNESS;
        let (keeps, furrow_steepness, furrows_end) = if impact.is_basin() {
            (BASIN_KEEPS, basin_furrows, BASIN_FURROWS_END)
        } else {
            (CRATER_KEEPS, crater_furrows, CRATER_FURROWS_END)
        };
        let strength = impact.ruggedness * keeps.at(strike.degradation);
        let shown = |wavelength: f64| strength * view.band.resolved(1.5 * wavelength);

        let wall_width = (1.0 - impact.floor) * radius;
        let [fewest, most] = TERRACE_COUNT;
        let terraces = (wall_width / TERRACE_WIDTH).clamp(fewest, most);
        let terraced = TERRACES_LEFT.at(strike.degradation);
        let terrace_height = terraced * TERRACE_FLATNESS * impact.depth / terraces;
        let block_width = radius / f64::from(BLOCK_CELLS[1]);
        let block_height = (BLOCK_STEEPNESS * block_width).min(0.5 * terrace_height);
        let furrows = [0, 1].map(|size| {
            let wavelength = (FURROW_WAVELENGTHS[size] * radius).min(WIDEST_FURROWS[size]);
            let steepness = impact.roughness * impact.scouring * furrow_steepness;
            let height = steepness * wavelength * shown(0.6 * wavelength);
            [(radius / wavelength) as f32, height as f32]
        });
        let sculpture = Self {
            seed: strike.stream(Stream::Sculpture).bits() as u32,
            terraces: terraces as f32,
            terrace_height: (terrace_height * shown(0.6 * wall_width / terraces)) as f32,
            block_height: (block_height * shown(block_width)) as f32,
            furrows,
            furrows_end,
        };
        let [[_, widest_furrows], _] = furrows;
        (sculpture.terrace_height > 0.0 || widest_furrows > 0.0).then_some(sculpture)
    }

    #[inline(always)]
    pub fn height<S: Simd>(&self, at: Polar<S>, up_the_wall: Lanes<S>) -> Lanes<S> {
        let mut height = Lanes::splat(at.r.simd, 0.0);
        let on_wall = ABOVE_FOOT.at(up_the_wall) * BELOW_CREST.at(up_the_wall);
        if on_wall.simd_gt(0.0).any_true() {
            height += on_wall * self.terraces(at, up_the_wall);
        }
        let on_ejecta = BEYOND_RIM.at(at.r) * self.furrows_end.at(at.r);
        if on_ejecta.simd_gt(0.0).any_true() {
            height += on_ejecta * self.furrows(at);
        }
        height
    }

    #[inline(always)]
    fn terraces<S: Simd>(&self, at: Polar<S>, up_the_wall: Lanes<S>) -> Lanes<S> {
        let steps = self.terraces * (up_the_wall + SLUMP_SHIFT * self.noise(at, SLUMP_CELLS));
        let through_step = steps - steps.floor();
        // The wall already rises evenly, so this is a staircase less that even rise.
        let staircase = SCARP.at(through_step) - through_step;
        let blocks = self.noise(at, BLOCK_CELLS);
        self.terrace_height * staircase * (1.0 + BREAKING * blocks) + self.block_height * blocks
    }

    #[inline(always)]
    fn furrows<S: Simd>(&self, at: Polar<S>) -> Lanes<S> {
        let mut sum = Lanes::splat(at.r.simd, 0.0);
        for [cells, height] in self.furrows {
            if height > 0.0 {
                let noise = self.noise(at, [cells, cells / FURROW_STRETCH]);
                sum += height * (rounded_abs(noise, FURROW_ROUNDING) - FURROW_MIDDLE);
            }
        }
        sum
    }

    #[inline(always)]
    fn noise<S: Simd>(&self, at: Polar<S>, [around, outward]: [f32; 2]) -> Lanes<S> {
        perlin(
            [around * at.cos, around * at.sin, outward * at.r],
            self.seed,
        )
    }
}
