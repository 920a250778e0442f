//! Doubles the resolution of a grid by four-point subdivision.
//!
//! Every coarse sample is kept, and a new one is put between each pair, on the cubic through the
//! four nearest. That is done along the rows first, and then down the columns.

/// The value midway between `b` and `c` on the cubic through four evenly spaced values.
#[inline(always)]
fn midway(a: f64, b: f64, c: f64, d: f64) -> f64 {
    (9.0 * (b + c) - (a + d)) * 0.0625
}

/// Fills `fine` with the `coarse` row at twice the resolution, starting from its second sample.
#[inline(always)]
pub(super) fn double_row(coarse: &[f64], fine: &mut [f64]) {
    let (pairs, _) = fine.as_chunks_mut::<2>();
    for (pair, near) in pairs.iter_mut().zip(coarse.windows(4)) {
        *pair = [near[1], midway(near[0], near[1], near[2], near[3])];
    }
}

/// Adds to `sums` the second of four coarse rows, or the row midway between that and the third.
#[inline(always)]
pub(super) fn add_row(sums: &mut [f64], [a, b, c, d]: [&[f64]; 4], is_midway: bool) {
    for (i, sum) in sums.iter_mut().enumerate() {
        *sum += if is_midway {
            midway(a[i], b[i], c[i], d[i])
        } else {
            b[i]
        };
    }
}
