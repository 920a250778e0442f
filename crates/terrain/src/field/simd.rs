//! Vector arithmetic on the widest instructions that the processor has. No kernel uses fused or
//! approximate operations, so every path gives the same bits.
//!
//! Whatever runs inside `dispatch!` must be `#[inline(always)]`, closures too, to be compiled for
//! the chosen instructions.

pub(crate) use fearless_simd::prelude::*;
pub(crate) use fearless_simd::{f64x8, u32x16};

use fearless_simd::f32x16;

/// One value for each sample of a 4 × 4 block.
pub(crate) type Lanes<S> = f32x16<S>;

/// An instruction set that this processor has, for
/// [`Moon::with_instructions`](crate::Moon::with_instructions).
#[derive(Clone, Copy, Debug)]
pub struct Instructions {
    pub(crate) level: Level,
    /// Its name, for reports.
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

/// Compiles a kernel once for each instruction set, and runs the one for `$level`.
///
/// This is `fearless_simd::dispatch!` without the SSE levels, which take a minute each to compile.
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
        let mut available = Vec::new();
        let mut add = |level, name| available.push(Self { level, name });
        #[cfg(target_arch = "x86_64")]
        if let Some(set) = fearless_simd::Level::new().as_avx512() {
            add(Level::Avx512(set), "avx-512");
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(set) = fearless_simd::Level::new().as_avx2() {
            add(Level::Avx2(set), "avx2");
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(set) = fearless_simd::Level::new().as_neon() {
            add(Level::Neon(set), "neon");
        }
        add(Level::Scalar(fearless_simd::Fallback::new()), "scalar");
        available
    }
}

/// Eases from 0 at `from` to 1 at `to`, which may be in either order.
#[inline(always)]
pub(crate) fn ease<S: Simd>(from: f32, to: f32, x: Lanes<S>) -> Lanes<S> {
    let t = ((x - from) * (1.0 / (to - from))).max(0.0).min(1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The greater of `x` and 0, with the corner rounded where `x` is within `width` of 0.
#[inline(always)]
pub(crate) fn hinge<S: Simd>(x: Lanes<S>, width: f32) -> Lanes<S> {
    let near = (width - x.abs()).max(0.0);
    x.max(0.0) + near * near * near * (1.0 / (6.0 * width * width))
}

/// The size of `x`, with the corner rounded as in [`hinge`].
#[inline(always)]
pub(crate) fn rounded_abs<S: Simd>(x: Lanes<S>, width: f32) -> Lanes<S> {
    2.0 * hinge(x, width) - x
}

/// A smooth hill that is 1 where `x` is 0, and 0 from `half_width` outwards.
#[inline(always)]
pub(crate) fn bump<S: Simd>(x: Lanes<S>, half_width: f32) -> Lanes<S> {
    let inside = (1.0 - x * x * (1.0 / (half_width * half_width))).max(0.0);
    inside * inside * inside
}

/// The value a `share` of the way from `near` to `far`.
#[inline(always)]
pub(crate) fn mix<S: Simd>(near: Lanes<S>, far: Lanes<S>, share: Lanes<S>) -> Lanes<S> {
    near + (far - near) * share
}

/// The two ends of an [`ease`], so that the pair can be given a name.
#[derive(Clone, Copy)]
pub(crate) struct Ease {
    pub zero_at: f32,
    pub one_at: f32,
}

pub(crate) const fn easing(zero_at: f32, one_at: f32) -> Ease {
    Ease { zero_at, one_at }
}

impl Ease {
    #[inline(always)]
    pub fn at<S: Simd>(self, x: Lanes<S>) -> Lanes<S> {
        ease(self.zero_at, self.one_at, x)
    }
}
