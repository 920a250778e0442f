//! Small functions that give the same bits everywhere. Transcendentals come from `libm`, because
//! the platform's own differ in the last place.

/// Eases from 0 at `from` to 1 at `to`, which may be in either order.
#[inline(always)]
pub fn smoothstep(from: f64, to: f64, x: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The two ends of a [`smoothstep`], so that the pair can be given a name.
#[derive(Clone, Copy)]
pub(crate) struct Ramp {
    pub zero_at: f64,
    pub one_at: f64,
}

/// A ramp that eases from 0 at `zero_at` to 1 at `one_at`, which may be in either order.
pub(crate) const fn ramp(zero_at: f64, one_at: f64) -> Ramp {
    Ramp { zero_at, one_at }
}

impl Ramp {
    #[inline(always)]
    pub fn at(self, x: f64) -> f64 {
        smoothstep(self.zero_at, self.one_at, x)
    }
}

/// The value a share `t` of the way from `a` to `b`. It is not clamped.
#[inline(always)]
pub fn lerp(a: f64, b: f64, t: f64) -> f64 {
    a + (b - a) * t
}

/// The value `fraction` of the way through sorted `values`, which must not be empty.
#[inline(always)]
pub fn quantile(values: &[f64], fraction: f64) -> f64 {
    let last = values.len() - 1;
    let place = fraction * last as f64;
    let below = place as usize;
    let above = (below + 1).min(last);
    lerp(values[below], values[above], place - below as f64)
}

/// Where increasing `f` reaches `target` within `low..high`, by bisection to 2⁻³² of that range.
pub fn solve(mut low: f64, mut high: f64, target: f64, f: impl Fn(f64) -> f64) -> f64 {
    const HALVINGS: usize = 32;
    for _ in 0..HALVINGS {
        let middle = 0.5 * (low + high);
        if f(middle) < target {
            low = middle;
        } else {
            high = middle;
        }
    }
    0.5 * (low + high)
}

/// Bilinear sample of a row-major grid, clamped to its edges. The grid is at least 2 × 2.
#[inline(always)]
pub fn bilinear<T: Copy + Into<f64>>(values: &[T], width: usize, column: f64, row: f64) -> f64 {
    let (left, across) = cell_and_fraction(column, width);
    let (top, down) = cell_and_fraction(row, values.len() / width);
    let along_row = |row: usize| {
        let first = row * width + left;
        lerp(values[first].into(), values[first + 1].into(), across)
    };
    lerp(along_row(top), along_row(top + 1), down)
}

/// The cell that holds `place` in a line of `samples`, and how far through that cell it lies.
#[inline(always)]
fn cell_and_fraction(place: f64, samples: usize) -> (usize, f64) {
    let place = place.clamp(0.0, (samples - 1) as f64);
    let cell = (place as usize).min(samples - 2);
    (cell, place - cell as f64)
}

/// The lowest and highest of `values`, ignoring NaN. With no values they are ∞ and −∞.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let nothing = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(nothing, |(low, high), value| {
        (low.min(value), high.max(value))
    })
}
