//! Keyed random streams, by the SplitMix64 method: a counter whose every value is scrambled.
//!
//! A stream can be forked by a key, so each crater or rock has numbers of its own that do not
//! depend on what else was drawn. Worlds are defined by these exact bits, so they cannot come from
//! a crate that is free to change them.
//!
//! ```
//! use lowgate_terrain::random::Random;
//!
//! let gusts = Random::new(7, "gusts");
//! assert_eq!(gusts.fork(3).unit(), gusts.fork(3).unit());
//! assert_ne!(gusts.fork(3).unit(), gusts.fork(4).unit());
//! ```

use glam::DVec3;
use std::f64::consts::TAU;

/// The counter's step, which is 2⁶⁴ over the golden ratio.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
/// An odd multiplier that spreads a small key over all 64 bits.
const KEY_SPREADER: u64 = 0xd6e8_feb8_6659_fd93;
/// The bits of precision in an f64.
const PRECISION: u32 = f64::MANTISSA_DIGITS;
/// A Poisson count with a greater mean is drawn from its normal limit.
const LARGEST_EXACT_MEAN: f64 = 100.0;
/// The search for a Poisson count stops here, in case rounding leaves it short of its target.
const LARGEST_EXACT_COUNT: u32 = 255;

#[inline(always)]
fn scramble(mut z: u64) -> u64 {
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// A stream of random numbers.
#[derive(Clone, Copy, Debug)]
pub struct Random(u64);

impl Random {
    /// The stream for one `purpose` under `seed`.
    pub fn new(seed: u64, purpose: &str) -> Self {
        let mut stream = Self(scramble(seed));
        for byte in purpose.bytes() {
            stream = stream.fork(byte.into());
        }
        stream
    }

    /// An independent stream, leaving this one as it is.
    #[inline(always)]
    pub fn fork(&self, key: u64) -> Self {
        let Self(counter) = self;
        let next = counter.wrapping_add(GOLDEN);
        let spread_key = key.wrapping_mul(KEY_SPREADER);
        Self(scramble(next ^ spread_key))
    }

    /// 64 random bits.
    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        let Self(counter) = self;
        *counter = counter.wrapping_add(GOLDEN);
        scramble(*counter)
    }

    /// Uniform in `0..1`.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        // A signed integer converts to a float in fewer instructions than an unsigned one.
        let numerator = (self.bits() >> (u64::BITS - PRECISION)) as i64;
        numerator as f64 / (1_u64 << PRECISION) as f64
    }

    /// Uniform in `low..high`.
    #[inline(always)]
    pub fn range(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Eight coarse values within ±1, from the bytes of a single draw.
    #[inline(always)]
    pub(crate) fn octet(&mut self) -> [f32; 8] {
        const MIDDLE: f32 = 127.5;
        let bytes = self.bits().to_le_bytes();
        bytes.map(|byte| (f32::from(byte) - MIDDLE) / MIDDLE)
    }

    /// Standard normal, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let x = self.range(-1.0, 1.0);
            let y = self.range(-1.0, 1.0);
            let square = x * x + y * y;
            if square < 1.0 && square > 0.0 {
                return x * (-2.0 * libm::log(square) / square).sqrt();
            }
        }
    }

    /// Uniform on the unit sphere.
    pub fn direction(&mut self) -> DVec3 {
        let z = self.range(-1.0, 1.0);
        let (sin, cos) = libm::sincos(self.range(0.0, TAU));
        let ring = (1.0 - z * z).sqrt();
        DVec3::new(ring * cos, ring * sin, z)
    }

    /// A Poisson count. The chances of 0, 1, 2 and so on are taken from a uniform draw until it
    /// runs out.
    #[inline]
    pub fn poisson(&mut self, mean: f64) -> u32 {
        if mean > LARGEST_EXACT_MEAN {
            return (mean + mean.sqrt() * self.normal()).round() as u32;
        }
        let mut remaining = self.unit();
        // The chance of none is at least 1 − mean, so most sparse cells need no exponential.
        if remaining < 1.0 - mean {
            return 0;
        }
        let mut count = 0;
        let mut chance = libm::exp(-mean);
        while remaining > chance && count < LARGEST_EXACT_COUNT {
            remaining -= chance;
            count += 1;
            chance *= mean / f64::from(count);
        }
        count
    }
}
