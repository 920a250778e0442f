//! Hashed 3D noise that vectorises and, unlike a permutation table, does not repeat on the Moon.

use super::lattice::Positions;
use super::simd::*;
use super::{Band, Channel, Field};
use crate::cube::tangents;
use crate::random::Random;
use crate::world::NoiseKind;
use fearless_simd::{i32x16, u64x8};
use glam::DVec3;

const PRIMES: [u32; 3] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d];
const SIGNED: f32 = 1.0 / 2_147_483_648.0;

/// A coordinate as a lattice cell and a small remainder, so that f32 serves at any distance.
#[derive(Clone, Copy)]
struct Split<S: Simd> {
    cell: u32x16<S>,
    rest: Lanes<S>,
}

type Point<S> = [Split<S>; 3];

impl<S: Simd> Split<S> {
    /// Adding 1.5·2⁵² leaves the rounded integer in the low bits, wrapped as a hash wants it.
    #[inline(always)]
    fn wide(top: f64x8<S>, bottom: f64x8<S>) -> Self {
        const SHIFT: f64 = 6_755_399_441_055_744.0;
        let (a, b) = ((top - 0.5) + SHIFT, (bottom - 0.5) + SHIFT);
        Self {
            cell: a.bitcast::<u64x8<S>>().narrow(b.bitcast()),
            rest: (top - (a - SHIFT)).narrow(bottom - (b - SHIFT)),
        }
    }

    #[inline(always)]
    fn new(cell: u32x16<S>, x: Lanes<S>) -> Self {
        let whole = x.floor();
        Self {
            cell: cell + whole.to_int::<i32x16<S>>().cast_unsigned(),
            rest: x - whole,
        }
    }

    /// The same point on a lattice of half the frequency.
    #[inline(always)]
    fn halved(self) -> Self {
        Self {
            cell: (self.cell.cast_signed() >> 1).cast_unsigned(),
            rest: (signed(self.cell & 1) + self.rest) * 0.5,
        }
    }
}

#[inline(always)]
fn signed<S: Simd>(bits: u32x16<S>) -> Lanes<S> {
    bits.cast_signed().to_float()
}

#[inline(always)]
fn scramble<S: Simd>(hash: u32x16<S>) -> u32x16<S> {
    (hash ^ (hash >> 15)) * 0x2c1b_3c6d
}

#[inline(always)]
fn slope<S: Simd>(hash: u32x16<S>, [x, y, z]: [Lanes<S>; 3]) -> Lanes<S> {
    signed(hash) * x + signed(hash << 8) * y + signed(hash << 16) * z
}

/// Lets a closure carry an attribute, which it can only as an argument.
#[inline(always)]
fn inlined<F>(closure: F) -> F {
    closure
}

/// Interpolates, with a quintic ease, a function of each corner's hash and the offset from it.
#[inline(always)]
fn blend<S: Simd>(
    [x, y, z]: Point<S>,
    seed: u32,
    value: impl Fn(u32x16<S>, [Lanes<S>; 3]) -> Lanes<S>,
) -> Lanes<S> {
    let quintic = inlined(
        #[inline(always)]
        |t: Lanes<S>| t * t * t * (t * (t * 6.0 - 15.0) + 10.0),
    );
    let (u, v, w) = (quintic(x.rest), quintic(y.rest), quintic(z.rest));
    let (i, j, k) = (
        x.cell * PRIMES[0],
        y.cell * PRIMES[1],
        z.cell * PRIMES[2] + seed,
    );
    let edge = inlined(
        #[inline(always)]
        |hash: u32x16<S>, dy, dz| {
            let near = value(scramble(hash ^ i), [x.rest, dy, dz]);
            near + (value(scramble(hash ^ (i + PRIMES[0])), [x.rest - 1.0, dy, dz]) - near) * u
        },
    );
    let face = inlined(
        #[inline(always)]
        |hash: u32x16<S>, dz| {
            let near = edge(hash ^ j, y.rest, dz);
            near + (edge(hash ^ (j + PRIMES[1]), y.rest - 1.0, dz) - near) * v
        },
    );
    let near = face(k, z.rest);
    (near + (face(k + PRIMES[2], z.rest - 1.0) - near) * w) * SIGNED
}

#[inline(always)]
fn value<S: Simd>(at: Point<S>, seed: u32, shift: u32) -> Lanes<S> {
    blend(
        at,
        seed,
        #[inline(always)]
        |hash, _| signed(hash << shift),
    )
}

#[inline(always)]
fn gradient<S: Simd>(at: Point<S>, seed: u32) -> Lanes<S> {
    2.0 * blend(
        at,
        seed,
        #[inline(always)]
        |hash, offset| slope(hash, offset),
    )
}

/// Gradient noise of about ±1 with a standard deviation near 0.4, for points near the origin.
#[inline(always)]
pub(crate) fn perlin<S: Simd>([x, y, z]: [Lanes<S>; 3], seed: u32) -> Lanes<S> {
    apart(
        x.simd,
        #[inline(always)]
        || {
            let zero = u32x16::splat(x.simd, 0);
            gradient(
                [
                    Split::new(zero, x),
                    Split::new(zero, y),
                    Split::new(zero, z),
                ],
                seed,
            )
        },
    )
}

/// `at` is on the skewed lattice.
#[inline(always)]
fn simplex<S: Simd>(at: Point<S>, seed: u32) -> Lanes<S> {
    let [x, y, z] = [at[0].rest, at[1].rest, at[2].rest];
    let (zero, one) = (u32x16::splat(x.simd, 0), u32x16::splat(x.simd, 1));
    let (xy, xz, yz) = (
        x.simd_ge(y).select(one, zero),
        x.simd_ge(z).select(one, zero),
        y.simd_ge(z).select(one, zero),
    );
    let rank = [xy + xz, one - xy + yz, one + one - xz - yz];
    let mut sum = Lanes::splat(x.simd, 0.0);
    for least in [3, 2, 1, 0] {
        let (mut hash, mut d) = (zero + seed, [x, y, z]);
        for axis in 0..3 {
            let step = rank[axis].simd_ge(least).select(one, zero);
            (hash, d[axis]) = (
                hash ^ ((at[axis].cell + step) * PRIMES[axis]),
                d[axis] - signed(step),
            );
        }
        let unskew = (d[0] + d[1] + d[2]) * (1.0 / 6.0);
        let d = [d[0] - unskew, d[1] - unskew, d[2] - unskew];
        let near = (0.5 - d[0] * d[0] - d[1] * d[1] - d[2] * d[2]).max(0.0);
        sum += near * near * near * near * slope(scramble(hash), d);
    }
    sum * (110.0 * SIGNED)
}

/// One octave of domain-warped noise.
pub(crate) struct Octave {
    kind: NoiseKind,
    wavelength: f64,
    amplitude: f64,
    warp: f32,
    /// A rotation of its own, so that no two octaves share a lattice direction.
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
        let axes = [first, second, third].map(|axis| (axis + skew) / wavelength);
        Self {
            kind,
            wavelength,
            amplitude,
            warp: warp as f32,
            axes,
            seed: random.bits() as u32,
        }
    }

    pub fn add_to(&self, field: &mut Field, channel: Channel) {
        // An elevation model says nothing of tone.
        let band = if channel == Channel::Tone {
            Band {
                measured: f64::INFINITY,
                ..field.band
            }
        } else {
            field.band
        };
        let amplitude =
            (self.amplitude * ((band.weight(1.5 * self.wavelength) - 0.1) / 0.9).max(0.0)) as f32;
        if amplitude == 0.0 {
            return;
        }
        let smoothness = match self.kind {
            NoiseKind::Value | NoiseKind::Perlin => 0.33,
            NoiseKind::Simplex => 0.14,
            NoiseKind::Billow | NoiseKind::Ridged => 0.03,
        };
        // Creases are rounded to the sample spacing, which band-limits them.
        let (crease, level) = (
            (field.band.spacing / self.wavelength).max(0.06) as f32,
            field.instructions.level,
        );
        let lattice =
            field.lattice(smoothness * self.wavelength / (1.0 + 0.3 * f64::from(self.warp)));
        dispatch!(level, simd => lattice.sweep(channel, #[inline(always)] |_, positions| amplitude * self.at(simd, positions, crease)));
    }

    #[inline(always)]
    fn coordinate<S: Simd>(
        &self,
        simd: S,
        Positions([x, y, z]): &Positions,
        axis: usize,
    ) -> Split<S> {
        let axis = self.axes[axis];
        let mut halves = [f64x8::splat(simd, 0.0); 2];
        for (k, half) in halves.iter_mut().enumerate() {
            *half = f64x8::load_array_ref(simd, &x[k]) * axis.x
                + f64x8::load_array_ref(simd, &y[k]) * axis.y
                + f64x8::load_array_ref(simd, &z[k]) * axis.z;
        }
        Split::wide(halves[0], halves[1])
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, positions: &Positions, crease: f32) -> Lanes<S> {
        let [x, y, z] = [
            self.coordinate(simd, positions, 0),
            self.coordinate(simd, positions, 1),
            self.coordinate(simd, positions, 2),
        ];
        let slow = [x.halved(), y.halved(), z.halved()];
        let (a, b) = (value(slow, !self.seed, 0), value(slow, !self.seed, 8));
        let warped = [
            Split::new(x.cell, x.rest + self.warp * a),
            Split::new(y.cell, y.rest + self.warp * b),
            Split::new(z.cell, z.rest + self.warp * 0.7 * (a - b)),
        ];
        let noise = match self.kind {
            NoiseKind::Value => {
                return apart(
                    simd,
                    #[inline(always)]
                    || value(warped, self.seed, 0),
                );
            }
            NoiseKind::Simplex => {
                return apart(
                    simd,
                    #[inline(always)]
                    || simplex(warped, self.seed),
                );
            }
            _ => gradient(warped, self.seed),
        };
        if self.kind == NoiseKind::Perlin {
            return noise;
        }
        let folded = (noise * noise + crease * crease).sqrt() - (0.105 + crease * crease).sqrt();
        // Weighting ridges by a coarser octave makes their sum multifractal: rough here, smooth there.
        if self.kind == NoiseKind::Ridged {
            -1.5 * folded * (1.0 + a)
        } else {
            1.7 * folded
        }
    }
}
