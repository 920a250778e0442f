//! Relief that is finer than a tile's texels, as two textures that wrap around.
//!
//! Each is a sum of thousands of small, distorted lumps and pits. None of them is more than a few
//! texels wide, and each tile reads the texture from a place of its own, so no pattern shows.
//! Their shapes and numbers follow no published law. Lengths are in texels.

use crate::World;
use crate::math::smoothstep;
use crate::random::Random;
use crate::texture::Texture;
use glam::{DVec4, Vec4};

/// Texels along a side. shaders/terrain.wgsl has the same number.
const SIDE: usize = 512;
/// A speck is drawn out to this many radii.
const REACH: f64 = 1.7;
/// How far a speck is bent out of round at a `distortion` of 1.
const WARP: f64 = 0.2;
/// The height of the faintest speck, as a share of its kind's.
const FAINTEST: f64 = 0.15;
/// Added to a random tone within ±1, this makes more specks bright than dark.
const BRIGHT_BIAS: f64 = 0.3;

/// The grain of distant ground, and that of the ground at one's feet.
pub(crate) fn textures(world: &World) -> [Texture; 2] {
    let random = Random::new(world.seed, "grain");
    let distant = texture(world, &distant_specks(world), random.fork(0));
    let underfoot = texture(world, &underfoot_specks(world), random.fork(1));
    [distant, underfoot]
}

/// Lumps or pits of one kind.
struct Specks {
    /// The height at a distance in radii.
    shape: fn(f64) -> f64,
    count: f64,
    /// The range of the radius.
    smallest: f64,
    largest: f64,
    /// Height over radius.
    aspect: f64,
    /// How much a speck's brightness differs from the soil's.
    tone: f64,
}

fn distant_specks(world: &World) -> [Specks; 2] {
    let roughness = roughness(world);
    let cratering = if world.craters.enabled {
        world.crater_density
    } else {
        0.0
    };
    let bumps = Specks {
        shape: lump,
        count: 25_000.0,
        smallest: 1.3,
        largest: 5.0,
        aspect: 0.045 * roughness,
        tone: 0.025 * roughness.min(1.0),
    };
    let craters = Specks {
        shape: pit,
        count: 3200.0 * cratering,
        smallest: 1.5,
        largest: 5.5,
        aspect: 0.13,
        tone: 0.04,
    };
    [bumps, craters]
}

fn underfoot_specks(world: &World) -> [Specks; 3] {
    let roughness = roughness(world);
    let micro_craters = f64::from(world.micro_craters.enabled);
    let crumbs = Specks {
        shape: lump,
        count: 45_000.0,
        smallest: 1.0,
        largest: 3.5,
        aspect: 0.22 * roughness,
        tone: 0.07 * roughness.min(1.0),
    };
    let clods = Specks {
        shape: lump,
        count: 2600.0 * micro_craters * world.micro_craters.clods,
        smallest: 1.4,
        largest: 5.0,
        aspect: 0.75,
        tone: 0.16,
    };
    let pits = Specks {
        shape: pit,
        count: 2500.0 * micro_craters * world.crater_density,
        smallest: 1.8,
        largest: 6.0,
        aspect: 0.25,
        tone: 0.0,
    };
    [crumbs, clods, pits]
}

/// The factor on the height of the soil's own lumps.
fn roughness(world: &World) -> f64 {
    if world.ridged.enabled || world.fbm.enabled {
        world.roughness * world.contrast.sqrt()
    } else {
        0.0
    }
}

fn lump(r: f64) -> f64 {
    smoothstep(1.15, 0.3, r)
}

fn pit(r: f64) -> f64 {
    let rim = 0.2 * smoothstep(1.6, 0.95, r);
    let bowl = 1.2 * smoothstep(1.05, 0.1, r);
    rim - bowl
}

/// A texture whose channels are two slopes, height and tone.
fn texture(world: &World, kinds: &[Specks], mut random: Random) -> Texture {
    let mut soil = Soil {
        heights: vec![0.0; SIDE * SIDE],
        tones: vec![0.0; SIDE * SIDE],
    };
    for kind in kinds {
        for _ in 0..kind.count as usize {
            soil.add_speck(kind, WARP * world.distortion, &mut random);
        }
    }
    Texture::new(soil.texels(), SIDE)
}

struct Soil {
    heights: Vec<f64>,
    tones: Vec<f64>,
}

impl Soil {
    fn add_speck(&mut self, kind: &Specks, warp: f64, random: &mut Random) {
        // The number of specks above a radius goes as its inverse square.
        let inverse_square = |radius: f64| 1.0 / (radius * radius);
        let drawn = random.range(inverse_square(kind.largest), inverse_square(kind.smallest));
        let radius = 1.0 / drawn.sqrt();
        let x = random.range(0.0, SIDE as f64);
        let y = random.range(0.0, SIDE as f64);
        let [stretch, shear, bend_u, bend_v, shade, ..] = random.octet().map(f64::from);
        // The cube makes most specks faint, and a few bold.
        let rank = random.unit();
        let boldness = FAINTEST + rank * rank * rank;

        let reach = (REACH * radius) as i64 + 1;
        for down in -reach..=reach {
            for across in -reach..=reach {
                let u = (across as f64 - x.fract()) / radius;
                let v = (down as f64 - y.fract()) / radius;
                let bent_u = u + warp * (stretch * u + shear * v + bend_u * v * v);
                let bent_v = v + warp * (shear * u - stretch * v + bend_v * u * u);
                let height = (kind.shape)((bent_u * bent_u + bent_v * bent_v).sqrt());
                let index = wrapped(x as i64 + across, y as i64 + down);
                self.heights[index] += height * kind.aspect * radius * boldness;
                self.tones[index] += height.abs() * kind.tone * (shade + BRIGHT_BIAS);
            }
        }
    }

    fn texels(&self) -> Vec<Vec4> {
        let mean_tone = self.tones.iter().sum::<f64>() / self.tones.len() as f64;
        let height = |column, row| self.heights[wrapped(column, row)];
        let texel = |index: usize| {
            let column = (index % SIDE) as i64;
            let row = (index / SIDE) as i64;
            let slope_across = 0.5 * (height(column + 1, row) - height(column - 1, row));
            let slope_down = 0.5 * (height(column, row + 1) - height(column, row - 1));
            let tone = self.tones[index] - mean_tone;
            DVec4::new(slope_across, slope_down, self.heights[index], tone).as_vec4()
        };
        (0..SIDE * SIDE).map(texel).collect()
    }
}

/// The index of a texel, with its column and row taken around the texture's edges.
fn wrapped(column: i64, row: i64) -> usize {
    let wrap = |index: i64| index.rem_euclid(SIDE as i64) as usize;
    wrap(row) * SIDE + wrap(column)
}
