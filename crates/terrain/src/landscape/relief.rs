//! Draws one impact onto the canvas, and erases what it destroyed. Distances are in its radii.

use super::canvas::{Canvas, Eraser, View, layer_of};
use super::form::{Form, Section};
use super::impact::Impact;
use crate::field::Footprint;
use crate::field::polar::Polar;
use crate::field::simd::*;
use crate::math::{Ramp, ramp};

/// No impact reaches further than this.
pub(super) const FURTHEST: f64 = 2.6;
/// Relief is faded to nothing over this last part of its reach.
const FADE: f32 = 0.2;
/// It is gone at this share of its reach, a little inside its footprint.
const WITHIN_FOOTPRINT: f32 = 0.99;
/// Where a crater erases older ground, and where a basin does.
const CRATER_ERASES: Ease = easing(1.5, 0.85);
pub(super) const BASIN_ERASES: Ease = easing(1.9, 0.9);

/// A crater digs through the lava over these diameters, and spreads what it finds this far.
const DIGS_THROUGH_LAVA: Ramp = ramp(4e3, 35e3);
const EXCAVATED: Ease = easing(1.7, 0.7);
/// Lava has since covered the ejecta of a crater with a dark floor.
const RIM_ONLY: Ease = easing(1.3, 0.95);
/// The scallops' rubble moves the edge of that rock by up to about this distance.
const BLOTCHES: f32 = 0.35;
/// A steep wall sheds its soil, which leaves it bright and smooth. A fresh one gains this tone.
const WALL_TONE: f64 = 0.28;
/// The steep ground ends at these distances.
const WITHIN_CREST: Ease = easing(1.2, 0.95);
/// Terraces hold soil, which takes this share of that tone away.
const TERRACED_DIMMING: f64 = 0.45;
/// A wall loses its undulations over these gradients, from this far up it.
const SHEDS_UNDULATIONS: Ramp = ramp(0.08, 0.25);
const ABOVE_FOOT: Ease = easing(0.0, 0.3);
/// A floor of lava ends between these shares of the way up the wall.
const ON_POND: Ease = easing(0.1, 0.01);

/// Whether to draw an impact's relief as well as erasing what it destroyed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Both,
    Erasure,
}

/// What an impact does to the soil, besides moving it.
struct Soil {
    wall_tone: f32,
    wall_smoothing: f32,
    /// The share of highland rock in what it throws onto a mare, and where that lies.
    excavation: f32,
    excavated: Ease,
}

#[inline(never)]
pub(super) fn draw(canvas: &mut Canvas, view: &View, impact: &Impact, effect: Effect) {
    let strike = &impact.strike;
    let weight = match effect {
        // Only a placed crater erases without being drawn, and no elevation model holds one.
        Effect::Erasure => view.band.resolved(strike.diameter),
        Effect::Both => view.band.weight(strike.diameter),
    };
    let reach = reach(impact);
    let extent = strike.within(reach);
    if weight == 0.0 || !view.lattice.may_touch(extent) {
        return;
    }
    let form = Form::new(view, impact);
    let soil = Soil::new(impact);
    let layer = layer_of(strike.diameter);
    let eraser = Eraser::new(strike.diameter, weight);
    let erases = erasure(impact.is_basin());
    // This is exactly zero beyond the footprint, so no sample depends on its block.
    let within_reach = easing(WITHIN_FOOTPRINT * reach as f32, reach as f32 - FADE);
    let is_faint = strike.is_faint();
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        Footprint::new(extent, strike.radius()),
        #[inline(always)]
        |block, _, offsets| {
            let at = Polar::new(offsets, form.axes);
            let mut inside = within_reach.at(at.r);
            if is_faint {
                inside *= canvas.exposed.at(simd, block);
                if !inside.simd_gt(0.0).any_true() {
                    return;
                }
            }
            let section = form.section(simd, block, at);
            let showing = weight as f32 * inside * canvas.kept[layer].at(simd, block);
            if effect == Effect::Both {
                canvas.stratum(strike).height.add(block, showing * section.height);
                if view.is_shaded {
                    canvas.stratum(strike).tone.add(block, showing * soil.tone(&section));
                }
            }
            soil.mark(canvas, impact, block, &section, showing);
            let erased = inside * erases.at(section.r);
            if erased.simd_gt(0.0).any_true() {
                canvas.erase(block, &eraser, erased);
            }
        },
    ));
}

/// How much of the older ground an impact erases, by the distance from its centre.
pub(super) fn erasure(is_basin: bool) -> Ease {
    if is_basin {
        BASIN_ERASES
    } else {
        CRATER_ERASES
    }
}

fn reach(impact: &Impact) -> f64 {
    let scoured = if impact.is_basin() { FURTHEST } else { 0.0 };
    let elongated = (1.0 + impact.ejecta_width) * (1.0 + impact.elongation.length());
    elongated.clamp(scoured, FURTHEST)
}

impl Soil {
    fn new(impact: &Impact) -> Self {
        let strike = &impact.strike;
        // A basin's wall is too gentle to shed any soil.
        let freshness = if impact.is_basin() {
            0.0
        } else {
            1.0 - strike.degradation
        };
        let dimming = 1.0 - TERRACED_DIMMING * impact.ruggedness;
        let wall_gradient = impact.depth / ((1.0 - impact.floor) * strike.radius());
        let excavation = if strike.is_beneath_lava {
            0.0
        } else {
            DIGS_THROUGH_LAVA.at(strike.diameter)
        };
        Self {
            wall_tone: (WALL_TONE * dimming * freshness) as f32,
            wall_smoothing: SHEDS_UNDULATIONS.at(wall_gradient) as f32,
            excavation: excavation as f32,
            excavated: if impact.has_dark_floor {
                RIM_ONLY
            } else {
                EXCAVATED
            },
        }
    }

    #[inline(always)]
    fn tone<S: Simd>(&self, section: &Section<S>) -> Lanes<S> {
        let steepness = section.up_the_wall * WITHIN_CREST.at(section.r);
        self.wall_tone * steepness * (1.0 + section.scallops)
    }

    /// Marks one block, of which the impact has this share `showing`.
    #[inline(always)]
    fn mark<S: Simd>(
        &self,
        canvas: &mut Canvas,
        impact: &Impact,
        block: usize,
        section: &Section<S>,
        showing: Lanes<S>,
    ) {
        let Section {
            r,
            up_the_wall,
            scallops,
            ..
        } = *section;
        if self.wall_smoothing > 0.0 {
            let on_wall = ABOVE_FOOT.at(up_the_wall) * WITHIN_CREST.at(r);
            canvas
                .smoothed
                .add(block, self.wall_smoothing * showing * on_wall);
        }
        if impact.has_dark_floor {
            let on_pond = showing * ON_POND.at(up_the_wall);
            canvas.ponded.add(block, on_pond);
            canvas.smoothed.add(block, on_pond);
        }
        if self.excavation > 0.0 {
            let excavated = self.excavated.at(r + BLOTCHES * scallops * up_the_wall);
            canvas
                .excavated
                .add(block, self.excavation * showing * excavated);
        }
    }
}
