//! Vector arithmetic on the widest instructions that the processor has. No kernel uses fused or
//! approximate operations, so every path gives the same bits.
//!
//! Whatever runs inside `dispatch!` must be `#[inline(always)]`, closures too, to be compiled for
//! the chosen instructions.

pub(crate) use fearless_simd::prelude::*;
pub(crate) use fearless_simd::{f64x8, u32x16};

use fearless_simd::f32x16;
use glam::Vec3;

/// One value for each sample of a 4 × 4 block.
pub(crate) type Lanes<S> = f32x16<S>;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Instructions {
    pub(crate) level: Level,
    /// For reports.
    pub name: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Scalar(fearless_simd::Fallback),
}

/// As `fearless_simd::dispatch!`, without the SSE levels, each of which costs a minute to compile.
macro_rules! dispatch {
    ($level:expr, $simd:pat => $kernel:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(set) => set.vectorize(
                #[inline(always)]
                || {
                    let $simd = set;
                    $kernel
                },
            ),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(set) => set.vectorize(
                #[inline(always)]
                || {
                    let $simd = set;
                    $kernel
                },
            ),
            #[cfg(target_arch = "aarch64")]
            Level::Neon(set) => set.vectorize(
                #[inline(always)]
                || {
                    let $simd = set;
                    $kernel
                },
            ),
            Level::Scalar(set) => apart(
                set,
                #[inline(always)]
                || {
                    let $simd = set;
                    $kernel
                },
            ),
        }
    };
}
pub(crate) use dispatch;

/// Compiles a kernel as a function of its own, which keeps compile times down.
#[inline(never)]
pub(crate) fn apart<S: Simd, T>(simd: S, kernel: impl FnOnce() -> T) -> T {
    simd.vectorize(kernel)
}

impl Instructions {
    /// Every path that runs here, widest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new()
                .as_avx512()
                .map(|set| (Level::Avx512(set), "avx-512")),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new()
                .as_avx2()
                .map(|set| (Level::Avx2(set), "avx2")),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new()
                .as_neon()
                .map(|set| (Level::Neon(set), "neon")),
            Some((Level::Scalar(fearless_simd::Fallback::new()), "scalar")),
        ];
        levels
            .into_iter()
            .flatten()
            .map(|(level, name)| Self { level, name })
            .collect()
    }
}

/// Eases from 0 at `from` to 1 at `to`, which may be in either order.
#[inline(always)]
pub(crate) fn ease<S: Simd>(from: f32, to: f32, x: Lanes<S>) -> Lanes<S> {
    let t = ((x - from) * (1.0 / (to - from))).max(0.0).min(1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Where samples lie about a feature's centre.
#[derive(Clone, Copy)]
pub(crate) struct Polar<S: Simd> {
    pub r: Lanes<S>,
    pub cos: Lanes<S>,
    pub sin: Lanes<S>,
}

impl<S: Simd> Polar<S> {
    #[inline(always)]
    pub fn new([x, y, z]: [Lanes<S>; 3], [u, v]: [Vec3; 2]) -> Self {
        let r = (x * x + y * y + z * z).sqrt();
        let inverse = 1.0 / (r + 1e-6);
        Self {
            r,
            cos: (x * u.x + y * u.y + z * u.z) * inverse,
            sin: (x * v.x + y * v.y + z * v.z) * inverse,
        }
    }

    /// The second to fifth harmonics of bearing, with a weight for each cosine and sine.
    #[inline(always)]
    pub fn harmonics(self, k: &[f32; 8]) -> Lanes<S> {
        let Self { cos, sin, .. } = self;
        let (c2, s2) = (cos * cos - sin * sin, 2.0 * cos * sin);
        let (c3, s3) = (c2 * cos - s2 * sin, s2 * cos + c2 * sin);
        let (c4, s4) = (c2 * c2 - s2 * s2, 2.0 * c2 * s2);
        let (c5, s5) = (c2 * c3 - s2 * s3, s2 * c3 + c2 * s3);
        ((k[0] * c2 + k[1] * s2) + (k[2] * c3 + k[3] * s3))
            + ((k[4] * c4 + k[5] * s4) + (k[6] * c5 + k[7] * s5))
    }
}

/// Weights for [`Polar::harmonics`] from values of ±1, such that the sum stays within `most`.
#[inline(always)]
pub(crate) fn outline(mut random: [f32; 8], most: f64) -> [f32; 8] {
    for (k, share) in random
        .iter_mut()
        .zip([0.27, 0.27, 0.19, 0.19, 0.13, 0.13, 0.117, 0.117])
    {
        *k *= share * most as f32;
    }
    random
}
