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
/// A footprint is this many times as wide as it need be, so that nothing is cut off at its edge.
const SLACK: f64 = 1.02;
/// A narrow plain clears away any crater or hill that is this large, and any wrinkle ridge.
const CLEARS_FROM: f64 = 4096.0;
/// The old ground lies this far beneath a plain of lava, and the lava this far beneath any other.
const COVER: f32 = 600.0;
/// The share of its hills that a plain without lava keeps.
const HILLS_KEPT: f32 = 0.25;

/// A mountain has faded out when its slope has fallen this far below its foot.
const ROOT_DEPTH: f32 = 700.0;
/// Its foot is rounded over this share of the distance that its crest is.
const FOOT_ROUNDING: f64 = 0.9;
/// The longest rubble on a mountain, in half-widths and in metres.
const LUMP_WAVELENGTH: f64 = 1.0;
const LONGEST_LUMP: f64 = 10e3;
/// Rubble pushes a mountain sideways, which bends the straight crest and folds the flanks into spurs
/// and gullies. These are its wavelength in the crest's roundings, and the share of its height by
/// which it pushes. It never pushes further than one rounding.
const WANDER_WAVELENGTH: f64 = 4.0;
const WANDER: f32 = 0.18;

/// A piece of a chain, about its own middle.
struct Segment {
    along: Vec3,
    half_length: f32,
    footprint: Footprint,
}

impl Segment {
    /// Gives `None` if no sample is within `reach` of the piece.
    fn new(view: &View, piece: &Piece, reach: f64) -> Option<Self> {
        let extent: Cap = piece.cap.grown(SLACK * reach);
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

/// Keeps the relief of large craters off the narrow plains. It must come before any crater is drawn.
#[inline(never)]
pub(super) fn clear_plains(canvas: &mut Canvas, view: &View) {
    let eraser = Eraser::of_all_from(CLEARS_FROM);
    for plain in LANDMARKS.plains.iter().filter(|plain| plain.is_narrow()) {
        let (segments, on_plain) = plain_in_view(view, plain);
        for segment in segments {
            dispatch!(view.instructions.level, simd => view.lattice.near(
                simd,
                segment.footprint,
                #[inline(always)]
                |block, _, offsets| {
                    let (distance, _) = segment.nearest(offsets);
                    canvas.erase(block, &eraser, on_plain.at(distance));
                },
            ));
        }
    }
}

/// Lays the wide plains, raises the mountains on them, and then cuts the narrow plains, so that no
/// mountain covers a valley or a landing site. `amplitude` multiplies heights.
#[inline(never)]
pub(super) fn draw(
    levels: &mut Levels,
    canvas: &Canvas,
    view: &View,
    amplitude: f64,
    has_lava: bool,
) {
    let plains = || {
        LANDMARKS
            .plains
            .iter()
            .filter(|plain| has_lava || !plain.is_lava)
    };
    for plain in plains().filter(|plain| !plain.is_narrow()) {
        flatten(levels, canvas, view, plain, amplitude);
    }
    for mountain in &LANDMARKS.mountains {
        for piece in &mountain.pieces {
            raise(levels, canvas, view, mountain, piece, amplitude);
        }
    }
    for plain in plains().filter(|plain| plain.is_narrow()) {
        flatten(levels, canvas, view, plain, amplitude);
    }
}

/// The pieces of a plain that reach the view, and the share of the ground that belongs to the
/// plain by its distance from one of them.
fn plain_in_view(view: &View, plain: &Plain) -> (impl Iterator<Item = Segment>, Ease) {
    let outer = plain.radius + view.rounding(plain.margin);
    let pieces = plain.pieces.iter();
    let segments = pieces.filter_map(move |piece| Segment::new(view, piece, outer));
    (segments, easing(outer as f32, plain.radius as f32))
}

fn flatten(levels: &mut Levels, canvas: &Canvas, view: &View, plain: &Plain, amplitude: f64) {
    let level = (amplitude * plain.level) as f32;
    let (segments, on_plain) = plain_in_view(view, plain);
    for segment in segments {
        dispatch!(view.instructions.level, simd => view.lattice.near(
            simd,
            segment.footprint,
            #[inline(always)]
            |block, _, offsets| {
                let (distance, _) = segment.nearest(offsets);
                let share = on_plain.at(distance);
                let old = levels.old.at(simd, block);
                let lava = levels.lava.at(simd, block);
                if plain.is_lava {
                    levels.old.add(block, share * (level - COVER - old));
                    levels.lava.add(block, share * (level - lava));
                } else {
                    let hills = HILLS_KEPT * canvas.beneath_lava.height.at(simd, block);
                    levels.old.add(block, share * (level + hills - old));
                    // Lava that lies far beneath a plain of the highlands is left there.
                    levels.lava.add(block, share * (level - COVER - lava).min(0.0));
                }
            },
        ));
    }
}

fn raise(
    levels: &mut Levels,
    canvas: &Canvas,
    view: &View,
    mountain: &Mountain,
    piece: &Piece,
    amplitude: f64,
) {
    let half_width = mountain.half_width(piece);
    let crest_rounding = view.rounding(mountain.rounding);
    let root_width = f64::from(ROOT_DEPTH) / mountain.slope;
    let reach = half_width + root_width + crest_rounding + mountain.rounding;
    let Some(segment) = Segment::new(view, piece, reach) else {
        return;
    };
    let weight = view.band.resolved(2.0 * (half_width + piece.cap.radius)) as f32;
    let longest_lump = (LUMP_WAVELENGTH * half_width).min(LONGEST_LUMP);
    let rubble = &view.textures.rubble[octave_within(longest_lump)];
    let wander = &view.textures.rubble[octave_within(WANDER_WAVELENGTH * mountain.rounding)];
    let furthest_push = mountain.rounding as f32;
    let sideways = piece.cap.centre.as_vec3().cross(segment.along) / UNIT as f32;
    let [start, end] = piece.heights.map(|height| height as f32);
    let foot = mountain.foot as f32;
    let slope = mountain.slope as f32;
    let lumpiness = mountain.lumpiness as f32;
    let amplitude = amplitude as f32;
    let crest_rounding = crest_rounding as f32;
    let foot_rounding = (mountain.slope * view.rounding(FOOT_ROUNDING * mountain.rounding)) as f32;
    // Rounding lowers a crest by a third of its width. This puts the summit back at its true height.
    let summit_lift = (mountain.rounding / 3.0) as f32;
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        segment.footprint,
        #[inline(always)]
        |block, _, [x, y, z]| {
            let push = WANDER * wander.at(simd, block);
            let push = push.max(-furthest_push).min(furthest_push);
            let pushed = [x + push * sideways.x, y + push * sideways.y, z + push * sideways.z];
            let (distance, along) = segment.nearest(pushed);
            let off_crest = rounded_abs(distance, crest_rounding) - summit_lift;
            let bare = start + (end - start) * along - slope * off_crest;
            let height = amplitude * (bare + lumpiness * rubble.at(simd, block));
            let above_ground = hinge(height - levels.old.at(simd, block), foot_rounding);
            let above_root = ease(foot - ROOT_DEPTH, foot, bare);
            let kept = canvas.mountains_kept.at(simd, block);
            levels.old.add(block, weight * kept * above_root * above_ground);
        },
    ));
}
