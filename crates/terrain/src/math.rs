//! Small functions that give the same bits everywhere. Transcendentals come from `libm`, because
//! the platform's own differ in the last place.

/// Eases from 0 at `from` to 1 at `to`, which may be in either order.
#[inline(always)]
pub fn smoothstep(from: f64, to: f64, x: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Linear interpolation.
#[inline(always)]
pub fn lerp(a: f64, b: f64, t: f64) -> f64 {
    a + (b - a) * t
}

/// The value `fraction` of the way through sorted `values`, which must not be empty.
#[inline(always)]
pub fn quantile(values: &[f64], fraction: f64) -> f64 {
    let at = fraction * (values.len() - 1) as f64;
    let below = at as usize;
    lerp(
        values[below],
        values[(below + 1).min(values.len() - 1)],
        at - below as f64,
    )
}

/// Where increasing `f` reaches `target` within `low..high`.
pub fn solve(mut low: f64, mut high: f64, target: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..32 {
        let middle = 0.5 * (low + high);
        *(if f(middle) < target {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    0.5 * (low + high)
}

/// Bilinear sample of a row-major grid, clamped to its edges. The grid is at least 2 × 2.
#[inline(always)]
pub fn bilinear<T: Copy + Into<f64>>(values: &[T], width: usize, column: f64, row: f64) -> f64 {
    let split = |x: f64, count: usize| {
        let x = x.clamp(0.0, (count - 1) as f64);
        let cell = (x as usize).min(count - 2);
        (cell, x - cell as f64)
    };
    let ((i, s), (j, t)) = (split(column, width), split(row, values.len() / width));
    let along = |j: usize| {
        lerp(
            values[j * width + i].into(),
            values[j * width + i + 1].into(),
            s,
        )
    };
    lerp(along(j), along(j + 1), t)
}

/// The lowest and highest of `values`, ignoring NaN.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let nothing = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(nothing, |(low, high), value| {
        (low.min(value), high.max(value))
    })
}
