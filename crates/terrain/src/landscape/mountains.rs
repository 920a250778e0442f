//! Draws the real Moon's mountains and plains, whose heights are known above the sphere.
//!
//! Each is a chain of straight pieces. A plain pulls the ground beside it to its own level. A
//! mountain slopes down from its crest, and shows wherever that is above the ground. Lengths are
//! in metres.

use super::canvas::{Canvas, Eraser, View};
use super::flooding::Levels;
use super::textures::octave_within;
use crate::RADIUS;
use crate::cube::Cap;
use crate::field::Footprint;
use crate::field::simd::*;
use crate::landmarks::{LANDMARKS, Mountain, Piece, Plain};
use glam::Vec3;

/// Kernels work in this unit, in which f32 serves.
const UNIT: f64 = 1000.0;
/// A plain clears away the relief of any crater that is this large.
const CLEARS_FROM: f64 = 33e3;
/// The old ground lies this far beneath a plain of lava, and the lava this far beneath any other.
const COVER: f32 = 600.0;
/// The share of its hills that a plain without lava keeps.
const HILLS_KEPT: f32 = 0.25;

/// A mountain has faded out when its slope has fallen this far below its foot.
const ROOT_DEPTH: f32 = 700.0;
/// Its crest is rounded over this distance, and its foot over this much height for each metre of
/// rounding.
const CREST_ROUNDING: f64 = 700.0;
const FOOT_ROUNDING: f64 = 1.0;
/// The longest rubble on a mountain, in half-widths and in metres.
const LUMP_WAVELENGTH: f64 = 1.0;
const LONGEST_LUMP: f64 = 22e3;

/// A piece of a chain, about its own middle.
struct Segment {
    along: Vec3,
    half_length: f32,
    footprint: Footprint,
}

impl Segment {
    /// Gives `None` if no sample is within `reach` of the piece.
    fn new(view: &View, piece: &Piece, reach: f64) -> Option<Self> {
        let extent: Cap = piece.cap.grown(1.02 * reach);
        let is_near = extent.meets(view.lattice.cap());
        is_near.then(|| {
            let chord = piece.ends[1] - piece.ends[0];
            Self {
                along: chord.normalize_or_zero().as_vec3(),
                half_length: (0.5 * chord.length() * RADIUS / UNIT) as f32,
                footprint: Footprint::new(extent, UNIT),
            }
        })
    }

    /// The distance to the piece in metres, and how far along it that is from 0 to 1.
    #[inline(always)]
    fn nearest<S: Simd>(&self, [x, y, z]: [Lanes<S>; 3]) -> (Lanes<S>, Lanes<S>) {
        let along = x * self.along.x + y * self.along.y + z * self.along.z;
        let along = along.max(-self.half_length).min(self.half_length);
        let dx = x - along * self.along.x;
        let dy = y - along * self.along.y;
        let dz = z - along * self.along.z;
        let distance = (dx * dx + dy * dy + dz * dz).sqrt() * UNIT as f32;
        let end = self.half_length.max(f32::EPSILON);
        (distance, ease(-end, end, along))
    }
}

/// Visits each block near a plain, with the share of each sample that belongs to it.
macro_rules! over_plains {
    ($view:ident, |$simd:ident, $plain:ident, $block:ident, $share:ident| $visit:block) => {
        for $plain in &LANDMARKS.plains {
            let outer = $plain.radius + $view.rounding($plain.margin);
            let on_plain = easing(outer as f32, $plain.radius as f32);
            for piece in &$plain.pieces {
                let Some(segment) = Segment::new($view, piece, outer) else {
                    continue;
                };
                dispatch!($view.instructions.level, $simd => $view.lattice.near(
                    $simd,
                    segment.footprint,
                    #[inline(always)]
                    |$block, _, offsets| {
                        let $share = on_plain.at(segment.nearest(offsets).0);
                        $visit
                    },
                ));
            }
        }
    };
}

/// Keeps the relief of large craters off the plains. It must come before any crater is drawn.
#[inline(never)]
pub(super) fn clear_plains(canvas: &mut Canvas, view: &View) {
    let eraser = Eraser::of_all_from(CLEARS_FROM);
    over_plains!(view, |simd, plain, block, share| {
        canvas.erase(block, &eraser, share);
    });
}

/// Brings each plain to its level, and then raises the mountains. `amplitude` multiplies heights.
#[inline(never)]
pub(super) fn draw(levels: &mut Levels, canvas: &Canvas, view: &View, amplitude: f64) {
    over_plains!(view, |simd, plain, block, share| {
        let [old, lava] = plain_levels(plain, amplitude);
        let old = old + HILLS_KEPT * canvas.beneath_lava.at(simd, block);
        levels
            .old
            .add(block, share * (old - levels.old.at(simd, block)));
        let rise = lava - levels.lava.at(simd, block);
        // Lava that lies far beneath a plain of the highlands is left there.
        let rise = if plain.is_lava { rise } else { rise.min(0.0) };
        levels.lava.add(block, share * rise);
    });
    for mountain in &LANDMARKS.mountains {
        for piece in &mountain.pieces {
            raise(levels, view, mountain, piece, amplitude);
        }
    }
}

/// The heights of the old ground and of the lava on a plain.
#[inline(always)]
fn plain_levels(plain: &Plain, amplitude: f64) -> [f32; 2] {
    let level = (amplitude * plain.level) as f32;
    if plain.is_lava {
        [level - COVER, level]
    } else {
        [level, level - COVER]
    }
}

#[inline(always)]
fn raise(levels: &mut Levels, view: &View, mountain: &Mountain, piece: &Piece, amplitude: f64) {
    let half_width = mountain.half_width(piece);
    let crest_rounding = view.rounding(CREST_ROUNDING);
    let reach = half_width + f64::from(ROOT_DEPTH) / mountain.slope + crest_rounding;
    let Some(segment) = Segment::new(view, piece, reach) else {
        return;
    };
    let weight = view.band.resolved(2.0 * (half_width + piece.cap.radius)) as f32;
    let rubble =
        &view.textures.rubble[octave_within((LUMP_WAVELENGTH * half_width).min(LONGEST_LUMP))];
    let [start, end] = piece.heights.map(|height| height as f32);
    let foot = mountain.foot as f32;
    let slope = mountain.slope as f32;
    let lumpiness = mountain.lumpiness as f32;
    let amplitude = amplitude as f32;
    let crest_rounding = crest_rounding as f32;
    let foot_rounding = (FOOT_ROUNDING * view.rounding(0.0)) as f32;
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        segment.footprint,
        #[inline(always)]
        |block, _, offsets| {
            let (distance, along) = segment.nearest(offsets);
            let off_crest = rounded_abs(distance, crest_rounding) - crest_rounding / 3.0;
            let bare = start + (end - start) * along - slope * off_crest;
            let height = amplitude * (bare + lumpiness * rubble.at(simd, block));
            let above_ground = hinge(height - levels.old.at(simd, block), foot_rounding);
            levels.old.add(block, weight * ease(foot - ROOT_DEPTH, foot, bare) * above_ground);
        },
    ));
}
