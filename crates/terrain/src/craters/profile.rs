//! Ages a crater's cross-section, and tabulates the result over distance and wear.
//!
//! Diffusing a round shape is the same as convolving it with the radial heat kernel. A [`Table`]
//! does that for each of a series of wears, when that wear is first wanted. Each row is kept as a
//! cubic B-spline, because straight segments would show as rings in the shading. Distances are in
//! crater radii.

use super::kernel::{Kernel, Shape, blur_width};
use crate::field::simd::*;
use crate::math::{Ramp, extremes, lerp, ramp, smoothstep};
use fearless_simd::{f32x4, i32x16};
use std::sync::OnceLock;

/// The distance that a table spans.
pub(crate) const REACH: f64 = 2.7;
/// The wear at which a crater is gone.
pub(crate) const ERASED: f64 = 0.5;
/// The wear of the first row. It is above zero because no rim is a knife edge.
pub(crate) const SHARPEST: f64 = 1.2e-4;
/// Diffusion never quite removes a crater, so what is left is faded out over this span of wear.
const FADE: Ramp = ramp(ERASED, 0.25);

const ROWS: usize = 40;
const CELLS: usize = 256;
/// The last cells of every row are zero, so that a lookup past the reach needs no branch.
const CELLS_PER_RADIUS: f64 = (CELLS - 4) as f64 / REACH;

/// A row reaches this far, and further by a share of its kernel's standard deviation.
const FRESH_REACH: f64 = 1.95;
const REACH_PER_SIGMA: f64 = 0.75;
/// A row is tapered to zero from this share of its reach until this margin short of it.
const TAPER_START: f64 = 0.72;
const TAPER_MARGIN: f64 = 0.03;

/// The share of a diffused crater that is still drawn.
#[inline(always)]
pub(crate) fn fade(wear: f64) -> f64 {
    FADE.at(wear)
}

/// One cross-section at every wear.
pub(crate) struct Table {
    fresh: Shape,
    /// A placed crater has a table of its own, and seldom needs more than two of its rows.
    rows: [OnceLock<Box<Row>>; ROWS],
}

/// What turns any fresh shape into one row of its table.
struct Ageing {
    reach: f64,
    /// For each cell within the reach, its kernel and the share of its height that is kept.
    cells: Vec<(Kernel, f64)>,
}

static AGEINGS: [OnceLock<Ageing>; ROWS] = [const { OnceLock::new() }; ROWS];

/// Height against distance at one tabulated wear.
struct Row {
    /// The polynomial of each cell, with its constant term first.
    cubics: [[f32; 4]; CELLS],
    reach: f64,
    relief: f64,
}

/// Height against distance at any wear, as a blend of the rows on either side.
pub(crate) struct Curve<'a> {
    sharper: &'a Row,
    softer: &'a Row,
    /// The softer row's share.
    blend: f32,
}

/// Rows are evenly spaced in this measure of wear, which puts most of them where craters are young
/// and change quickly.
#[inline(always)]
fn fourth_root(wear: f64) -> f64 {
    wear.sqrt().sqrt()
}

impl Table {
    /// Ages the shape whose height at each distance is given by `fresh`.
    pub fn new(fresh: impl Fn(f64) -> f64) -> Self {
        Self {
            fresh: Shape::sampled(fresh),
            rows: [const { OnceLock::new() }; ROWS],
        }
    }

    #[inline(always)]
    fn row(&self, index: usize) -> &Row {
        self.rows[index].get_or_init(|| {
            let ageing = AGEINGS[index].get_or_init(|| Ageing::new(index));
            Box::new(Row::new(&self.fresh, ageing))
        })
    }

    #[inline(always)]
    pub fn at(&self, wear: f64) -> Curve<'_> {
        let first = fourth_root(SHARPEST);
        let last = fourth_root(ERASED);
        let here = fourth_root(wear.clamp(SHARPEST, ERASED));
        let place = (here - first) / (last - first) * (ROWS - 1) as f64;
        let row = (place as usize).min(ROWS - 2);
        Curve {
            sharper: self.row(row),
            softer: self.row(row + 1),
            blend: (place - row as f64) as f32,
        }
    }
}

impl Ageing {
    fn new(row: usize) -> Self {
        let share = row as f64 / (ROWS - 1) as f64;
        let root = lerp(fourth_root(SHARPEST), fourth_root(ERASED), share);
        let wear = root * root * root * root;
        let reach = (FRESH_REACH + REACH_PER_SIGMA * blur_width(wear)).min(REACH);
        let within_reach = |cell: usize| {
            let r = cell as f64 / CELLS_PER_RADIUS;
            let taper = smoothstep(reach - TAPER_MARGIN, TAPER_START * reach, r);
            (taper > 0.0).then(|| (Kernel::new(r, wear), taper))
        };
        Self {
            reach,
            cells: (0..CELLS).map_while(within_reach).collect(),
        }
    }
}

impl Row {
    fn new(fresh: &Shape, ageing: &Ageing) -> Self {
        let mut heights = [0.0; CELLS + 2];
        for (height, (kernel, taper)) in heights.iter_mut().zip(&ageing.cells) {
            *height = taper * kernel.weighted_sum(fresh) / kernel.total_weight;
        }
        let cubics = std::array::from_fn(|cell| {
            // The profile is symmetric, so the cell before the centre mirrors the one after it.
            let before = cell.abs_diff(1);
            b_spline([before, cell, cell + 1, cell + 2].map(|index| heights[index]))
        });
        let (lowest, highest) = extremes(heights);
        Self {
            cubics,
            reach: ageing.reach,
            relief: highest - lowest,
        }
    }

    /// The polynomials of four cells, one after another.
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, cells: &[i32; 4]) -> Lanes<S> {
        let mut cubics = [f32x4::splat(simd, 0.0); 4];
        for (cubic, &cell) in cubics.iter_mut().zip(cells) {
            // The remainder changes nothing, but spares a bounds check.
            *cubic = f32x4::load_array_ref(simd, &self.cubics[cell as usize % CELLS]);
        }
        let first_pair = cubics[0].combine(cubics[1]);
        let second_pair = cubics[2].combine(cubics[3]);
        first_pair.combine(second_pair)
    }
}

/// The polynomial of a uniform cubic B-spline between the middle two of four control points.
fn b_spline([a, b, c, d]: [f64; 4]) -> [f32; 4] {
    let constant = a + 4.0 * b + c;
    let linear = 3.0 * (c - a);
    let square = 3.0 * (a - 2.0 * b + c);
    let cube = d - a + 3.0 * (b - c);
    [constant, linear, square, cube].map(|term| (term / 6.0) as f32)
}

impl Curve<'_> {
    /// The nearer row alone. It costs half as much, and is close enough for a small crater.
    #[inline(always)]
    pub fn rounded(self) -> Self {
        let nearer = if self.blend > 0.5 {
            self.softer
        } else {
            self.sharper
        };
        Self {
            sharper: nearer,
            softer: nearer,
            blend: 0.0,
        }
    }

    /// The highest point less the lowest, as a share of the fresh depth.
    #[inline(always)]
    pub fn relief(&self) -> f64 {
        lerp(self.sharper.relief, self.softer.relief, self.blend.into())
    }

    /// The distance beyond which the curve is zero.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        self.softer.reach
    }

    /// The heights at `radii`, which must not be negative.
    #[inline(always)]
    pub fn heights<S: Simd>(&self, radii: Lanes<S>) -> Lanes<S> {
        let place = (radii * CELLS_PER_RADIUS as f32).min(CELLS as f32 - 1.5);
        let cells = place.to_int::<i32x16<S>>().to_array();
        let t = place - place.floor();
        let (fours, _) = cells.as_chunks();
        let mut cubics = [radii; 4];
        for (cubics, cells) in cubics.iter_mut().zip(fours) {
            *cubics = self.sharper.gather(radii.simd, cells);
            if self.blend > 0.0 {
                *cubics += (self.softer.gather(radii.simd, cells) - *cubics) * self.blend;
            }
        }
        // Each vector holds four whole polynomials. Transposing gives one vector for each term.
        let (even_low, odd_low) = cubics[0].deinterleave(cubics[1]);
        let (even_high, odd_high) = cubics[2].deinterleave(cubics[3]);
        let (constant, square) = even_low.deinterleave(even_high);
        let (linear, cube) = odd_low.deinterleave(odd_high);
        constant + t * (linear + t * (square + t * cube))
    }
}
