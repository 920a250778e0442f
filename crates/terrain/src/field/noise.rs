//! Value, gradient and simplex noise in three dimensions, for sixteen points at once.
//!
//! The random value at each corner of the lattice comes from hashing its coordinates. Unlike the
//! usual permutation table, a hash vectorises, and does not repeat over something as large as the
//! Moon.

use super::simd::*;
use fearless_simd::{i32x16, u64x8};

/// Each cell coordinate is multiplied by one of these before the three are mixed.
const PRIMES: [u32; 3] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d];
/// Brings a signed 32-bit integer within ±1.
const PER_I32: f32 = 1.0 / 2_147_483_648.0;
/// These bring each kind of noise to about ±1.
const GRADIENT_GAIN: f32 = 2.0;
const SIMPLEX_GAIN: f32 = 110.0;
/// The square of the distance at which a simplex's corner has no more influence.
const SIMPLEX_REACH_SQUARED: f32 = 0.5;

/// A coordinate as a lattice cell and a small remainder, so that f32 serves at any distance.
#[derive(Clone, Copy)]
pub(super) struct Split<S: Simd> {
    cell: u32x16<S>,
    rest: Lanes<S>,
}

pub(super) type Point<S> = [Split<S>; 3];

impl<S: Simd> Split<S> {
    /// Splits a coordinate that is given in f64, as the two halves of a block.
    #[inline(always)]
    pub fn from_halves(top: f64x8<S>, bottom: f64x8<S>) -> Self {
        /// Adding 1.5·2⁵² rounds a number to an integer, and leaves that integer in the low bits.
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        let top_cell = (top - 0.5) + ROUNDER;
        let bottom_cell = (bottom - 0.5) + ROUNDER;
        let top_rest = top - (top_cell - ROUNDER);
        let bottom_rest = bottom - (bottom_cell - ROUNDER);
        Self {
            cell: top_cell.bitcast::<u64x8<S>>().narrow(bottom_cell.bitcast()),
            rest: top_rest.narrow(bottom_rest),
        }
    }

    /// The coordinate that lies `offset` cells from the start of `cell`.
    #[inline(always)]
    fn new(cell: u32x16<S>, offset: Lanes<S>) -> Self {
        let whole = offset.floor();
        Self {
            cell: cell + whole.to_int::<i32x16<S>>().cast_unsigned(),
            rest: offset - whole,
        }
    }

    #[inline(always)]
    pub fn moved(self, cells: Lanes<S>) -> Self {
        Self::new(self.cell, self.rest + cells)
    }

    /// The same place on a lattice of half the frequency.
    #[inline(always)]
    pub fn halved(self) -> Self {
        Self {
            cell: (self.cell.cast_signed() >> 1).cast_unsigned(),
            rest: (signed(self.cell & 1) + self.rest) * 0.5,
        }
    }
}

/// Reads `bits` as a signed integer.
#[inline(always)]
fn signed<S: Simd>(bits: u32x16<S>) -> Lanes<S> {
    bits.cast_signed().to_float()
}

#[inline(always)]
fn scramble<S: Simd>(hash: u32x16<S>) -> u32x16<S> {
    (hash ^ (hash >> 15)) * 0x2c1b_3c6d
}

/// The height at an offset from a corner, on a plane whose gradient is three bytes of its hash.
#[inline(always)]
fn slope<S: Simd>(hash: u32x16<S>, [x, y, z]: [Lanes<S>; 3]) -> Lanes<S> {
    signed(hash) * x + signed(hash << 8) * y + signed(hash << 16) * z
}

/// Eases from 0 to 1, with no slope or curvature at either end.
#[inline(always)]
fn quintic<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

/// Lets a closure carry `#[inline(always)]`, which Rust allows only where it is an argument.
#[inline(always)]
fn inlined<F>(closure: F) -> F {
    closure
}

/// Interpolates between the eight corners of a cell. `corner` gives the value of each, on the scale
/// of an i32, from its hash and the offset from it.
#[inline(always)]
fn blend<S: Simd>(
    [x, y, z]: Point<S>,
    seed: u32,
    corner: impl Fn(u32x16<S>, [Lanes<S>; 3]) -> Lanes<S>,
) -> Lanes<S> {
    let x_share = quintic(x.rest);
    let y_share = quintic(y.rest);
    let z_share = quintic(z.rest);
    let x_hash = x.cell * PRIMES[0];
    let y_hash = y.cell * PRIMES[1];
    let z_hash = z.cell * PRIMES[2] + seed;
    let edge = inlined(
        #[inline(always)]
        |hash: u32x16<S>, dy, dz| {
            let near = corner(scramble(hash ^ x_hash), [x.rest, dy, dz]);
            let far = corner(
                scramble(hash ^ (x_hash + PRIMES[0])),
                [x.rest - 1.0, dy, dz],
            );
            mix(near, far, x_share)
        },
    );
    let face = inlined(
        #[inline(always)]
        |hash: u32x16<S>, dz| {
            let near = edge(hash ^ y_hash, y.rest, dz);
            let far = edge(hash ^ (y_hash + PRIMES[1]), y.rest - 1.0, dz);
            mix(near, far, y_share)
        },
    );
    let near = face(z_hash, z.rest);
    let far = face(z_hash + PRIMES[2], z.rest - 1.0);
    mix(near, far, z_share) * PER_I32
}

/// Value noise within ±1. Each `shift` reads other bits of the same hashes, and so gives another
/// noise from the same work.
#[inline(always)]
pub(super) fn value<S: Simd>(at: Point<S>, seed: u32, shift: u32) -> Lanes<S> {
    blend(
        at,
        seed,
        #[inline(always)]
        |hash, _| signed(hash << shift),
    )
}

/// Gradient noise of about ±1, with a standard deviation near 0.4.
#[inline(always)]
pub(super) fn gradient<S: Simd>(at: Point<S>, seed: u32) -> Lanes<S> {
    let noise = blend(
        at,
        seed,
        #[inline(always)]
        |hash, offset| slope(hash, offset),
    );
    GRADIENT_GAIN * noise
}

/// [`gradient`] noise at points that are near enough to the origin for plain f32.
#[inline(always)]
pub(crate) fn perlin<S: Simd>([x, y, z]: [Lanes<S>; 3], seed: u32) -> Lanes<S> {
    apart(
        x.simd,
        #[inline(always)]
        || {
            let origin = u32x16::splat(x.simd, 0);
            let x = Split::new(origin, x);
            let y = Split::new(origin, y);
            let z = Split::new(origin, z);
            gradient([x, y, z], seed)
        },
    )
}

/// Simplex noise of about ±1, at a point that is already on the skewed lattice.
#[inline(always)]
pub(super) fn simplex<S: Simd>(at: Point<S>, seed: u32) -> Lanes<S> {
    let x = at[0].rest;
    let y = at[1].rest;
    let z = at[2].rest;
    let zero = u32x16::splat(x.simd, 0);
    let one = u32x16::splat(x.simd, 1);

    // The simplex's corners are reached by stepping along the axes, from the one with the largest
    // remainder to the one with the smallest. An axis's rank is the number of others that it beats.
    let x_beats_y = x.simd_ge(y).select(one, zero);
    let x_beats_z = x.simd_ge(z).select(one, zero);
    let y_beats_z = y.simd_ge(z).select(one, zero);
    let ranks = [
        x_beats_y + x_beats_z,
        one - x_beats_y + y_beats_z,
        one + one - x_beats_z - y_beats_z,
    ];

    let mut sum = Lanes::splat(x.simd, 0.0);
    for least_rank_stepped in [3, 2, 1, 0] {
        let mut hash = zero + seed;
        let mut skewed = [x, y, z];
        for axis in 0..3 {
            let step = ranks[axis].simd_ge(least_rank_stepped).select(one, zero);
            hash ^= (at[axis].cell + step) * PRIMES[axis];
            skewed[axis] -= signed(step);
        }
        let unskew = (skewed[0] + skewed[1] + skewed[2]) * (1.0 / 6.0);
        let dx = skewed[0] - unskew;
        let dy = skewed[1] - unskew;
        let dz = skewed[2] - unskew;
        let near = (SIMPLEX_REACH_SQUARED - dx * dx - dy * dy - dz * dz).max(0.0);
        sum += near * near * near * near * slope(scramble(hash), [dx, dy, dz]);
    }
    sum * (SIMPLEX_GAIN * PER_I32)
}
