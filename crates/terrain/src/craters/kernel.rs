//! The radial heat kernel, which blurs a round shape as diffusion would.
//!
//! Its weights do not depend on the shape, and cost far more to find than to apply. So they are
//! kept, and every crater's table shares them. Distances are in crater radii.

use libm::exp;
use std::f64::consts::TAU;

/// A fresh shape is sampled this finely, out to four radii.
const SAMPLES_PER_RADIUS: f64 = 400.0;
const SAMPLE_COUNT: usize = 1601;
/// The kernel is cut off at this many standard deviations.
const KERNEL_SIGMAS: f64 = 4.5;
/// A wide kernel can skip samples: about four to a standard deviation are enough.
const STRIDE_PER_SIGMA: f64 = SAMPLES_PER_RADIUS / 4.0;
const SHORTEST_STRIDE: usize = 2;
const LONGEST_STRIDE: usize = 12;

/// A shape's height at evenly spaced distances from its centre.
pub(crate) struct Shape(Vec<f64>);

impl Shape {
    pub fn sampled(height_at: impl Fn(f64) -> f64) -> Self {
        Self((0..SAMPLE_COUNT).map(distance).map(height_at).collect())
    }

    /// The height at a distance that every shape is sampled at.
    #[inline(always)]
    pub fn at(&self, r: f64) -> f64 {
        self.0[(r * SAMPLES_PER_RADIUS + 0.5) as usize]
    }
}

fn distance(sample: usize) -> f64 {
    sample as f64 / SAMPLES_PER_RADIUS
}

/// The kernel about one distance, at one wear.
pub(super) struct Kernel {
    /// The weights are for the samples from `first` on, `stride` apart.
    first: usize,
    stride: usize,
    weights: Vec<f64>,
    pub total_weight: f64,
}

impl Kernel {
    pub fn new(r: f64, wear: f64) -> Self {
        let sigma = blur_width(wear);
        let stride = ((sigma * STRIDE_PER_SIGMA) as usize).clamp(SHORTEST_STRIDE, LONGEST_STRIDE);
        let nearest = ((r - KERNEL_SIGMAS * sigma).max(0.0) * SAMPLES_PER_RADIUS) as usize;
        let furthest = ((r + KERNEL_SIGMAS * sigma) * SAMPLES_PER_RADIUS) as usize;
        let first = nearest / stride * stride + stride / 2;
        let end = SAMPLE_COUNT.min(furthest + stride);
        let weight = |sample| ring_weight(r, distance(sample), wear);
        let weights: Vec<f64> = (first..end).step_by(stride).map(weight).collect();
        Self {
            first,
            stride,
            total_weight: weights.iter().sum(),
            weights,
        }
    }

    pub fn weighted_sum(&self, Shape(heights): &Shape) -> f64 {
        let heights = heights[self.first..].iter().step_by(self.stride);
        let terms = self.weights.iter().zip(heights);
        terms.fold(0.0, |sum, (weight, height)| sum + weight * height)
    }
}

/// The standard deviation, in radii, of the Gaussian blur that equals this much wear.
#[inline(always)]
pub(super) fn blur_width(wear: f64) -> f64 {
    (2.0 * wear).sqrt()
}

/// How much a ring of radius `ring` adds to the height at `r`, up to a constant factor.
fn ring_weight(r: f64, ring: f64, wear: f64) -> f64 {
    let gap = r - ring;
    let gaussian = exp(-gap * gap / (4.0 * wear));
    ring * gaussian * scaled_bessel(r * ring / (2.0 * wear))
}

/// e⁻ˣ·I₀(x), from its power series for small x and its asymptotic series for large x.
fn scaled_bessel(x: f64) -> f64 {
    const ASYMPTOTIC_ABOVE: f64 = 6.0;
    const POWER_TERMS: i32 = 10;
    if x > ASYMPTOTIC_ABOVE {
        let t = 0.125 / x;
        let series = 1.0 + t * (1.0 + t * (4.5 + t * 37.5));
        return series / (TAU * x).sqrt();
    }
    let mut series = 1.0;
    for k in (1..=POWER_TERMS).rev() {
        series = 1.0 + series * x * x * (0.25 / f64::from(k * k));
    }
    series * exp(-x)
}
