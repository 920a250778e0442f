//! The real Moon's crust, lava and tone, from their spherical harmonics.
//!
//! Summing thousands of terms at every sample would be slow. So they are summed once, on a grid of
//! latitude and longitude that is several times finer than their shortest wave, and that grid is
//! interpolated. `scripts/fit_luna.py` fits the coefficients.

use crate::geo::latitude_longitude;
use glam::DVec3;
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

/// The grid has this many steps from pole to pole, and a row on each pole.
const STEPS: usize = 192;
const COLUMNS: usize = 2 * STEPS;
/// The table gives tone in thousandths.
const TONE_UNIT: f64 = 1e-3;

/// The ground as it varies over hundreds of kilometres.
pub(crate) struct Datum {
    /// The height of the old ground without its craters and hills, in metres.
    pub crust: f64,
    /// The lava's level. Away from the maria it is far below the crust.
    pub lava: f64,
    /// Brightness that is added to that of mature soil.
    pub tone: f64,
}

/// The coefficients of one harmonic. The three parts of each are those of a [`Datum`].
#[derive(Clone, Copy)]
struct Term {
    cosine: DVec3,
    sine: DVec3,
}

/// Row by row from the north pole, each from 180°W.
static GRID: LazyLock<Vec<DVec3>> = LazyLock::new(|| {
    let terms = read_terms(include_str!("../../assets/luna/harmonics.txt"));
    let turns: Vec<(f64, f64)> = (0..COLUMNS)
        .map(|column| libm::sincos(column as f64 * PI / STEPS as f64))
        .collect();
    (0..=STEPS)
        .flat_map(|row| sum_row(&terms, &turns, row as f64 * PI / STEPS as f64))
        .collect()
});

pub(crate) fn datum(direction: DVec3) -> Datum {
    let (latitude, longitude) = latitude_longitude(direction);
    let row = (FRAC_PI_2 - latitude) * (STEPS as f64 / PI);
    let column = (longitude + PI) * (STEPS as f64 / PI);
    let mut sum = DVec3::ZERO;
    for (row, row_weight) in neighbours(row) {
        for (column, column_weight) in neighbours(column) {
            sum += row_weight * column_weight * node(column, row);
        }
    }
    Datum {
        crust: sum.x,
        lava: sum.y,
        tone: sum.z * TONE_UNIT,
    }
}

/// The four nodes around a place on one axis, with their weights in a Catmull–Rom spline.
fn neighbours(place: f64) -> [(i64, f64); 4] {
    let before = place.floor();
    let t = place - before;
    let before = before as i64;
    [
        (before - 1, t * (-0.5 + t * (1.0 - 0.5 * t))),
        (before, 1.0 + t * t * (-2.5 + 1.5 * t)),
        (before + 1, t * (0.5 + t * (2.0 - 1.5 * t))),
        (before + 2, t * t * (-0.5 + 0.5 * t)),
    ]
}

/// A node of the grid. A row beyond a pole comes down the other side of it.
fn node(column: i64, row: i64) -> DVec3 {
    const LAST_ROW: i64 = STEPS as i64;
    let (column, row) = match row {
        ..0 => (column + LAST_ROW, -row),
        0..=LAST_ROW => (column, row),
        _ => (column + LAST_ROW, 2 * LAST_ROW - row),
    };
    GRID[row as usize * COLUMNS + column.rem_euclid(COLUMNS as i64) as usize]
}

/// For each order, the terms of each degree from that order up.
fn read_terms(text: &str) -> Vec<Vec<Term>> {
    let mut orders: Vec<Vec<Term>> = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let number = |word: &str| word.parse().expect("the built-in harmonics are numbers");
        let numbers: Vec<f64> = line.split_whitespace().map(number).collect();
        let order = numbers[1] as usize;
        orders.resize_with(orders.len().max(order + 1), Vec::new);
        orders[order].push(Term {
            cosine: DVec3::from_slice(&numbers[2..5]),
            sine: DVec3::from_slice(&numbers[5..8]),
        });
    }
    orders
}

/// One row of the grid. `turns` holds the sine and the cosine of each column's angle from 180°W.
fn sum_row(terms: &[Vec<Term>], turns: &[(f64, f64)], colatitude: f64) -> Vec<DVec3> {
    let (sin, cos) = libm::sincos(colatitude);
    let mut row = vec![DVec3::ZERO; COLUMNS];
    // The Legendre function whose degree equals its order, normalised so that its mean square is 1.
    let mut sectoral = 1.0;
    for (order, terms) in terms.iter().enumerate() {
        let m = order as f64;
        sectoral *= match order {
            0 => 1.0,
            1 => 3.0_f64.sqrt() * sin,
            _ => ((2.0 * m + 1.0) / (2.0 * m)).sqrt() * sin,
        };
        let wave = sum_degrees(terms, m, sectoral, cos);
        for (column, sum) in row.iter_mut().enumerate() {
            let (sine, cosine) = turns[column * order % COLUMNS];
            *sum += wave.cosine * cosine + wave.sine * sine;
        }
    }
    row
}

/// Sums the terms of order `m` at one latitude, by the usual recurrence in degree.
fn sum_degrees(terms: &[Term], m: f64, sectoral: f64, cos_colatitude: f64) -> Term {
    let mut sum = Term {
        cosine: DVec3::ZERO,
        sine: DVec3::ZERO,
    };
    let coupling = |n: f64| ((n * n - m * m) / (4.0 * n * n - 1.0)).abs().sqrt();
    let mut previous = 0.0;
    let mut current = sectoral;
    for (above_order, term) in terms.iter().enumerate() {
        sum.cosine += term.cosine * current;
        sum.sine += term.sine * current;
        let n = m + above_order as f64;
        let next = (cos_colatitude * current - coupling(n) * previous) / coupling(n + 1.0);
        previous = current;
        current = next;
    }
    sum
}
