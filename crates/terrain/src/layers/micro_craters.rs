//! Pits and clods too small for the crater catalogue, as distorted Voronoi patterns: each point
//! takes the shape of its nearest site alone, so crowded pits meet in sharp crests.

use crate::cube::{self, Cap, tangents};
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::random::Random;
use crate::world::World;

/// Radii from a site at which its influence ends.
const REACH: f32 = 1.5;
const SMALLEST: f64 = 0.012;

#[derive(Clone, Copy)]
enum Shape {
    Ancient,
    Recent,
    Clod,
}

/// One size of one generation.
struct Pattern {
    shape: Shape,
    diameter: f64,
    per_m2: f64,
    height: f64,
    random: Random,
}

pub(crate) struct MicroCraters {
    patterns: Vec<Pattern>,
    distortion: f64,
}

impl MicroCraters {
    pub fn new(world: &World) -> Self {
        let (settings, mut patterns) = (&world.micro_craters, Vec::new());
        let mut random = Random::new(world.seed, "micro-craters");
        let mut series = |shape, largest: f64, crowding: f64, aspect: f64| {
            let diameters = std::iter::successors(Some(largest * world.scale), |d| Some(d / 2.3));
            let stream = Random::new(random.bits(), "");
            for (diameter, key) in diameters
                .take_while(|&d| d > SMALLEST)
                .zip(0..)
                .filter(|_| settings.enabled && crowding > 0.0)
            {
                patterns.push(Pattern {
                    shape,
                    diameter,
                    per_m2: crowding / (diameter * diameter),
                    height: aspect * diameter,
                    random: stream.fork(key),
                });
            }
        };
        series(
            Shape::Ancient,
            settings.size,
            0.16 * settings.ancient * world.crater_density,
            0.045,
        );
        series(
            Shape::Recent,
            0.7 * settings.size,
            0.05 * settings.recent * world.crater_density,
            0.11,
        );
        series(Shape::Clod, 0.032, 0.024 * settings.clods, 0.34);
        Self {
            patterns,
            distortion: world.distortion,
        }
    }

    pub fn add_to(&self, field: &mut Field) {
        for pattern in &self.patterns {
            let height = (pattern.height * field.band.weight(pattern.diameter)) as f32;
            if height > 0.0 {
                pattern.add_to(field, height, 0.26 * self.distortion.min(2.0));
            }
        }
    }
}

impl Pattern {
    fn add_to(&self, field: &mut Field, height: f32, stray: f64) {
        let (smoothness, furthest) = (0.03 * self.diameter, 0.5 * f64::from(REACH) / (1.0 - stray));
        let region = field
            .region(smoothness)
            .grown(1.3 * furthest * self.diameter);
        let sites = cube::scatter(
            &self.random,
            self.per_m2,
            (6.0 / self.per_m2).sqrt(),
            region,
        );
        let (level, lattice) = (field.instructions.level, field.lattice(smoothness));
        dispatch!(level, simd => {
            let mut nearest = vec![Lanes::splat(simd, REACH); lattice.block_count()];
            for (centre, mut random) in sites {
                let (diameter, harmonics) = (self.diameter * random.range(0.5, 1.3), outline(random.octet(), stray));
                let axes = tangents(centre).map(|axis| axis.as_vec3());
                lattice.near(simd, Footprint::new(Cap { centre, radius: furthest * diameter }, 0.5 * diameter), #[inline(always)] |index, _, offsets| {
                    let at = Polar::new(offsets, axes);
                    nearest[index] = nearest[index].min(at.r * (1.0 + at.harmonics(&harmonics)));
                });
            }
            lattice.sweep(Channel::Fine, #[inline(always)] |index, _| height * self.shape.at(nearest[index]));
        });
    }
}

impl Shape {
    #[inline(always)]
    fn at<S: Simd>(self, x: Lanes<S>) -> Lanes<S> {
        let (inside, outer) = ((1.0 - x * x).max(0.0), ease(REACH, 0.95, x));
        match self {
            Self::Ancient => 0.2 * outer - 1.2 * ease(1.15, 0.0, x),
            Self::Recent => 0.22 * outer * outer - inside * (0.6 + 0.5 * inside),
            Self::Clod => inside * (1.6 - 0.7 * inside) + 0.1 * outer,
        }
    }
}
