//! Keyed random streams (SplitMix64). Worlds are defined by these exact bits, so they cannot come
//! from a crate that is free to change them.

use glam::DVec3;
use std::f64::consts::TAU;

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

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
        purpose.bytes().fold(Self(scramble(seed)), |stream, byte| {
            stream.fork(byte.into())
        })
    }

    /// An independent stream, leaving this one as it is.
    #[inline(always)]
    pub fn fork(&self, key: u64) -> Self {
        Self(scramble(
            self.0.wrapping_add(GOLDEN) ^ key.wrapping_mul(0xd6e8_feb8_6659_fd93),
        ))
    }

    /// 64 random bits.
    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        scramble(self.0)
    }

    /// Uniform in `0..1`.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// Uniform in `low..high`.
    #[inline(always)]
    pub fn range(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Eight coarse values in `-1..1` for the price of one.
    #[inline(always)]
    pub fn octet(&mut self) -> [f32; 8] {
        self.bits()
            .to_le_bytes()
            .map(|byte| (f32::from(byte) - 127.5) / 127.5)
    }

    /// Standard normal, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (self.range(-1.0, 1.0), self.range(-1.0, 1.0));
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

    /// A Poisson count, by inversion; by its normal limit where `mean` is large.
    #[inline]
    pub fn poisson(&mut self, mean: f64) -> u32 {
        if mean > 100.0 {
            return (mean + mean.sqrt() * self.normal()).round() as u32;
        }
        let mut left = self.unit();
        if left < 1.0 - mean {
            return 0;
        }
        let (mut count, mut chance) = (0, libm::exp(-mean));
        while left > chance && count < 255 {
            left -= chance;
            count += 1;
            chance *= mean / f64::from(count);
        }
        count
    }
}
