//! Relief finer than a tile's texels. It holds nothing wider than a few of them and each tile reads
//! it from a place of its own, so no pattern shows.

use super::Texture;
use crate::math::smoothstep;
use crate::random::Random;
use crate::{Moon, World};
use glam::Vec4;

/// Texels along a side; shaders/terrain.wgsl has the same.
const N: usize = 512;

impl Moon {
    /// The grain of distant ground and of the ground at one's feet, made when first asked for.
    #[doc(hidden)]
    pub fn grain(&self) -> &[Texture; 2] {
        self.grain
            .get_or_init(|| [false, true].map(|clods| grain(self.world(), clods)))
    }
}

/// A wrapping texture of two slopes, height in texels, and tone: of pits for distant ground, or of
/// clods and crumbs for the ground at one's feet.
fn grain(world: &World, clods: bool) -> Texture {
    let mut random = Random::new(world.seed, "grain").fork(clods.into());
    let (mut heights, mut tones) = (vec![0.0; N * N], vec![0.0; N * N]);
    let mut scatter =
        |count: f64, radii: [f64; 2], aspect: f64, tone: f64, shape: fn(f64) -> f64| {
            for _ in 0..count as usize {
                let radius = 1.0 / (random.range(radii[1].powi(-2), radii[0].powi(-2))).sqrt();
                let ([x, y], k, weight) = (
                    [(); 2].map(|()| random.range(0.0, N as f64)),
                    random.octet().map(f64::from),
                    random.unit(),
                );
                let reach = (1.7 * radius) as i64 + 1;
                for (i, j) in (-reach..=reach).flat_map(|j| (-reach..=reach).map(move |i| (i, j))) {
                    let (u, v, warp) = (
                        (i as f64 - x.fract()) / radius,
                        (j as f64 - y.fract()) / radius,
                        0.2 * world.distortion,
                    );
                    let (u, v) = (
                        u + warp * (k[0] * u + k[1] * v + k[2] * v * v),
                        v + warp * (k[1] * u - k[0] * v + k[3] * u * u),
                    );
                    let (index, value) = (
                        (y as i64 + j) as usize % N * N + (x as i64 + i) as usize % N,
                        shape((u * u + v * v).sqrt()),
                    );
                    heights[index] += value * aspect * radius * (0.15 + weight * weight * weight);
                    tones[index] += value.abs() * tone * (k[4] + 0.3);
                }
            }
        };
    let lump = |r: f64| smoothstep(1.15, 0.3, r);
    let pit = |r: f64| 0.2 * smoothstep(1.6, 0.95, r) - 1.2 * smoothstep(1.05, 0.1, r);
    let micro = if world.micro_craters.enabled {
        1.0
    } else {
        0.0
    };
    let rough = if world.ridged.enabled || world.fbm.enabled {
        world.roughness * world.contrast.sqrt()
    } else {
        0.0
    };
    if clods {
        scatter(
            45_000.0,
            [1.0, 3.5],
            0.22 * rough,
            0.07 * rough.min(1.0),
            lump,
        );
        scatter(
            2600.0 * micro * world.micro_craters.clods,
            [1.4, 5.0],
            0.75,
            0.16,
            lump,
        );
        scatter(
            2500.0 * micro * world.crater_density,
            [1.8, 6.0],
            0.25,
            0.0,
            pit,
        );
    } else {
        scatter(
            25_000.0,
            [1.3, 5.0],
            0.045 * rough,
            0.025 * rough.min(1.0),
            lump,
        );
        scatter(
            3200.0
                * if world.craters.enabled {
                    world.crater_density
                } else {
                    0.0
                },
            [1.5, 5.5],
            0.13,
            0.04,
            pit,
        );
    }
    let mean_tone = tones.iter().sum::<f64>() / (N * N) as f64;
    let at = |i: usize, j: usize| heights[j % N * N + i % N];
    let texel = |index: usize| {
        let (i, j) = (index % N + N, index / N + N);
        glam::DVec4::new(
            0.5 * (at(i + 1, j) - at(i - 1, j)),
            0.5 * (at(i, j + 1) - at(i, j - 1)),
            at(i, j),
            tones[index] - mean_tone,
        )
        .as_vec4()
    };
    Texture::new((0..N * N).map(texel).collect::<Vec<Vec4>>(), N)
}
