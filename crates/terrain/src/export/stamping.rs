//! Stamps rocks into a grid of heights, by dropping a ray onto each rock at every sample that it covers.

use crate::field::Patch;
use crate::math::bilinear;
use crate::{Grid, Moon, RADIUS, Rock};
use glam::DVec3;

/// No rock is wider than this many metres, so a coarser grid shows none.
pub const MAX_ROCK_SPACING: f64 = Rock::WIDEST;
/// The diameter, in samples, of the smallest rock that a grid shows.
pub(super) const SMALLEST_ROCK: f64 = 0.7;
/// The diameter, in samples, from which a rock's base is found by a query of its own.
const LARGE_ROCK: f64 = 16.0;
/// Samples of bare ground around the patch: enough for the middle of any small rock that reaches it.
const APRON: usize = 10;

/// Raises the heights of `grid`, which is the ground over `patch`, to the tops of the rocks.
pub(super) fn stamp_rocks(moon: &Moon, patch: &Patch, grid: &mut Grid) {
    let spacing = patch.chart.spacing();
    if spacing > MAX_ROCK_SPACING {
        return;
    }
    // A rock's own patch of ground may lie outside this one, and must not depend on which is asked for.
    let bare = moon.sample(&patch.grown(APRON), false);
    let cap = patch.cap();
    let large = LARGE_ROCK * spacing;
    let small_rocks = moon.rocks(
        cap.centre,
        cap.radius + 0.5 * large,
        SMALLEST_ROCK * spacing..large,
    );
    let large_rocks = moon.rocks(
        cap.centre,
        cap.radius + 0.5 * MAX_ROCK_SPACING,
        large..f64::INFINITY,
    );
    for rock in small_rocks.into_iter().chain(large_rocks) {
        let [column, row] = patch.locate(rock.direction);
        let base = if rock.diameter < large {
            bilinear(
                &bare.height,
                bare.width,
                column + APRON as f64,
                row + APRON as f64,
            )
        } else {
            moon.height(rock.direction, spacing)
        };
        stamp(&rock, base, [column, row], patch, grid);
    }
}

/// `base` is the height of the ground under the rock, and `place` its column and row.
fn stamp(rock: &Rock, base: f64, place: [f64; 2], patch: &Patch, grid: &mut Grid) {
    let (centre, rotation, scale) = rock.placement(base);
    let in_rock = |vector: DVec3| rotation.inverse() * vector / scale;
    let above_rock = base + rock.height + 1.0;
    let reach = 0.5 * rock.diameter / patch.chart.spacing();
    let covered = |axis: usize| {
        let first = (place[axis] - reach).ceil().max(0.0) as usize;
        let end = (place[axis] + reach + 1.0).max(0.0) as usize;
        first..end.min(patch.size[axis])
    };
    for row in covered(1) {
        for column in covered(0) {
            let up = patch.direction(column as f64, row as f64);
            let start = up * (RADIUS + above_rock) - centre;
            if let Some(drop) = rock.shape().cast(in_rock(start), in_rock(-up)) {
                let height = &mut grid.height[row * grid.width + column];
                *height = height.max(above_rock - drop);
            }
        }
    }
}
