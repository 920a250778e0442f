//! Banks soil against the rocks, as their own dust and that of nearby impacts does.
//!
//! A fillet is part of a tile's texture, so it is lit and casts shadows as the soil does. It is not
//! in the mesh, which stays the ground that vehicles stand on.

use super::samples::Samples;
use crate::math::{Ramp, lerp, ramp};
use crate::{RADIUS, Rock};
use glam::{DMat2, DVec2, DVec3};

/// A fillet's height is this share of its rock's, up to this many metres.
const HEIGHT_SHARE: f64 = 0.2;
const TALLEST: f64 = 0.2;
/// It is this much higher on one side, and as much lower on the other.
const LOPSIDEDNESS: f64 = 0.6;
/// It ends this many times as far from the rock's middle as the rock's outline is.
const REACH: f64 = 1.9;
/// The outline is taken at this height in the rock's shape, which is a little above the ground.
const OUTLINE_LEVEL: f64 = -0.15;
/// About the mean radius of that outline.
const USUAL_RADIUS: f64 = 0.75;
/// A fillet comes in as its rock grows over these widths, in samples.
const RESOLVED: Ramp = ramp(3.0, 7.0);

/// Raises the samples beside each of `rocks`.
pub(super) fn bank_up(samples: &mut Samples, rocks: &[Rock]) {
    let middle = samples.patch.direction(0.0, 0.0);
    let spacing = samples.patch.direction(1.0, 0.0).distance(middle) * RADIUS;
    for rock in rocks {
        let weight = RESOLVED.at(rock.diameter / spacing);
        if weight > 0.0 {
            Fillet::new(rock, samples, weight).add_to(samples);
        }
    }
}

struct Fillet {
    /// The column and row of the rock's middle.
    centre: DVec2,
    /// From columns and rows to the level axes of the rock's shape.
    to_shape: DMat2,
    /// Each side of the outline, as the vector `n` for which the inside is `n · p ≤ 1`.
    sides: Vec<DVec2>,
    /// In metres.
    height: f64,
}

impl Fillet {
    fn new(rock: &Rock, samples: &Samples, weight: f64) -> Self {
        let patch = &samples.patch;
        let [column, row] = patch.locate(rock.direction);
        let (_, rotation, scale) = rock.placement(0.0);
        let here = patch.direction(column, row);
        let in_shape =
            |next: DVec3| (rotation.inverse() * (next - here) * RADIUS / scale).truncate();
        let across = in_shape(patch.direction(column + 1.0, row));
        let down = in_shape(patch.direction(column, row + 1.0));
        // Cutting the face `n · p ≤ 1` at one height leaves a line, which is scaled back to that form.
        let side = |face: &DVec3| face.truncate() / (1.0 - face.z * OUTLINE_LEVEL);
        Self {
            centre: DVec2::new(column, row),
            to_shape: DMat2::from_cols(across, down),
            sides: rock.shape().faces.iter().map(side).collect(),
            height: weight * (HEIGHT_SHARE * rock.height).min(TALLEST),
        }
    }

    fn add_to(&self, samples: &mut Samples) {
        let to_samples = self.to_shape.inverse();
        let half_size = REACH * DVec2::new(to_samples.row(0).length(), to_samples.row(1).length());
        let size = DVec2::from(samples.patch.size.map(|side| side as f64));
        let first = (self.centre - half_size).clamp(DVec2::ZERO, size);
        let last = (self.centre + half_size + 1.0).clamp(DVec2::ZERO, size);
        let grid = &mut samples.grid;
        for row in first.y as usize..last.y as usize {
            for column in first.x as usize..last.x as usize {
                let offset = DVec2::new(column as f64, row as f64) - self.centre;
                grid.height[row * grid.width + column] += self.at(self.to_shape * offset);
            }
        }
    }

    /// The height in metres at a point of the rock's shape, in which the rock is about 2 across.
    fn at(&self, point: DVec2) -> f64 {
        let radius = point.length();
        if radius >= REACH {
            return 0.0;
        }
        let beyond = |side: &DVec2| side.dot(point);
        // This is 1 on the outline, and 2 on the same outline drawn twice as large.
        let in_outlines = self.sides.iter().map(beyond).fold(0.0, f64::max);
        // Far from the rock its corners no longer show, so the fillet's edge is round.
        let distance = lerp(in_outlines, radius / USUAL_RADIUS, radius / REACH);
        let share = ((REACH - distance) / (REACH - 1.0)).clamp(0.0, 1.0);
        let lean = LOPSIDEDNESS * point.x / radius.max(USUAL_RADIUS);
        self.height * share * share * (1.0 + lean)
    }
}
