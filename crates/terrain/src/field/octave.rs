//! Octaves of domain-warped noise over the sphere.
//!
//! An octave samples three-dimensional noise at each position on the ground. A second noise of
//! twice the wavelength first moves that position, which hides the lattice. Billow and ridged
//! octaves are gradient noise that is folded about zero.

use super::lattice::Positions;
use super::noise::{Point, Split, gradient, simplex, value};
use super::simd::*;
use super::{Channel, Field};
use crate::cube::tangents;
use crate::random::Random;
use crate::world::NoiseKind;
use glam::DVec3;

/// An octave counts as a feature this many wavelengths across, when it is compared with the
/// spacing.
pub(crate) const SIZE_IN_WAVELENGTHS: f64 = 1.5;
/// An octave with less weight than this is left out, and greater weights are stretched to start at
/// 0.
const LEAST_WEIGHT: f64 = 0.1;
/// How much finer an octave's detail becomes for each wavelength of warp.
const SQUEEZE_PER_WARP: f64 = 0.3;
/// The third axis is warped by this share of the difference between the other two.
const THIRD_WARP_SHARE: f32 = 0.7;

/// The least width over which a fold's crease is rounded, in wavelengths.
const SHARPEST_CREASE: f64 = 0.06;
/// About the square of gradient noise's mean size. Taking its root away centres a fold on zero.
const MEAN_FOLD_SQUARED: f32 = 0.105;
const BILLOW_GAIN: f32 = 1.7;
/// It is negative, which turns the creases into crests.
const RIDGE_GAIN: f32 = -1.5;

/// The width of the finest detail in each kind of noise, in wavelengths.
fn smoothness(kind: NoiseKind) -> f64 {
    match kind {
        NoiseKind::Value | NoiseKind::Perlin => 0.33,
        NoiseKind::Simplex => 0.14,
        NoiseKind::Billow | NoiseKind::Ridged => 0.03,
    }
}

/// A layer's octaves, each with the channel that it adds to.
#[derive(Default)]
pub(crate) struct Octaves {
    octaves: Vec<(Octave, Channel)>,
}

impl Octaves {
    pub fn extend(&mut self, channel: Channel, octaves: Vec<Octave>) {
        let with_channel = octaves.into_iter().map(|octave| (octave, channel));
        self.octaves.extend(with_channel);
    }

    pub fn add_to(&self, field: &mut Field) {
        for (octave, channel) in &self.octaves {
            if field.wants(*channel) {
                octave.add_to(field, *channel);
            }
        }
    }
}

/// One octave of domain-warped noise.
pub(crate) struct Octave {
    kind: NoiseKind,
    wavelength: f64,
    amplitude: f64,
    /// The most that a position is moved, in wavelengths.
    warp: f32,
    /// These turn a position into lattice coordinates. Each octave has a rotation of its own, so
    /// that no two share a lattice direction.
    axes: [DVec3; 3],
    seed: u32,
}

impl Octave {
    pub fn new(
        random: &mut Random,
        kind: NoiseKind,
        wavelength: f64,
        amplitude: f64,
        warp: f64,
    ) -> Self {
        let third = random.direction();
        let [first, second] = tangents(third);
        let skew = if kind == NoiseKind::Simplex {
            (first + second + third) / 3.0
        } else {
            DVec3::ZERO
        };
        Self {
            kind,
            wavelength,
            amplitude,
            warp: warp as f32,
            axes: [first, second, third].map(|axis| (axis + skew) / wavelength),
            seed: random.bits() as u32,
        }
    }

    pub fn add_to(&self, field: &mut Field, channel: Channel) {
        let mut band = field.band;
        if matches!(channel, Channel::Tone | Channel::Scratch) {
            // An elevation model supplies only heights, so the rest is generated at every size.
            band.measured = f64::INFINITY;
        }
        let weight = band.weight(SIZE_IN_WAVELENGTHS * self.wavelength);
        let share = ((weight - LEAST_WEIGHT) / (1.0 - LEAST_WEIGHT)).max(0.0);
        let amplitude = (self.amplitude * share) as f32;
        if amplitude == 0.0 {
            return;
        }
        // Rounding creases to the sample spacing keeps them from aliasing.
        let crease = (band.spacing / self.wavelength).max(SHARPEST_CREASE) as f32;
        let squeeze = 1.0 + SQUEEZE_PER_WARP * f64::from(self.warp);
        let instructions = field.instructions.level;
        let lattice = field.lattice(smoothness(self.kind) * self.wavelength / squeeze);
        dispatch!(instructions, simd => lattice.sweep(
            channel,
            #[inline(always)]
            |_, positions| amplitude * self.at(simd, positions, crease),
        ));
    }

    /// The noise at a block's samples, of about ±1.
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, positions: &Positions, crease: f32) -> Lanes<S> {
        let x = project(simd, positions, self.axes[0]);
        let y = project(simd, positions, self.axes[1]);
        let z = project(simd, positions, self.axes[2]);

        let coarse = [x.halved(), y.halved(), z.halved()];
        let x_drift = value(coarse, !self.seed, 0);
        let y_drift = value(coarse, !self.seed, 8);
        let warped = [
            x.moved(self.warp * x_drift),
            y.moved(self.warp * y_drift),
            z.moved(self.warp * THIRD_WARP_SHARE * (x_drift - y_drift)),
        ];

        let noise = self.unfolded(simd, warped);
        match self.kind {
            NoiseKind::Value | NoiseKind::Perlin | NoiseKind::Simplex => noise,
            NoiseKind::Billow => BILLOW_GAIN * folded(noise, crease),
            // Weighting ridges by a coarser noise makes their sum multifractal, so that the ground
            // is rough in some places and smooth in others.
            NoiseKind::Ridged => RIDGE_GAIN * folded(noise, crease) * (1.0 + x_drift),
        }
    }

    #[inline(always)]
    fn unfolded<S: Simd>(&self, simd: S, at: Point<S>) -> Lanes<S> {
        match self.kind {
            NoiseKind::Value => apart(
                simd,
                #[inline(always)]
                || value(at, self.seed, 0),
            ),
            NoiseKind::Simplex => apart(
                simd,
                #[inline(always)]
                || simplex(at, self.seed),
            ),
            NoiseKind::Perlin | NoiseKind::Billow | NoiseKind::Ridged => gradient(at, self.seed),
        }
    }
}

/// The lattice coordinate of a block's samples along one axis.
#[inline(always)]
fn project<S: Simd>(simd: S, positions: &Positions, axis: DVec3) -> Split<S> {
    let [x, y, z] = &positions.xyz;
    let mut halves = [f64x8::splat(simd, 0.0); 2];
    for (half, coordinate) in halves.iter_mut().enumerate() {
        *coordinate = f64x8::load_array_ref(simd, &x[half]) * axis.x
            + f64x8::load_array_ref(simd, &y[half]) * axis.y
            + f64x8::load_array_ref(simd, &z[half]) * axis.z;
    }
    let [top, bottom] = halves;
    Split::from_halves(top, bottom)
}

/// The absolute value of `noise` less its mean, with the crease at zero rounded.
#[inline(always)]
fn folded<S: Simd>(noise: Lanes<S>, crease: f32) -> Lanes<S> {
    let size = (noise * noise + crease * crease).sqrt();
    let mean = (MEAN_FOLD_SQUARED + crease * crease).sqrt();
    size - mean
}
