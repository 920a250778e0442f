//! Pits and clods that are too small for the crater catalogue.
//!
//! Each size of each shape is a distorted Voronoi pattern over a Poisson scatter of sites. A sample
//! takes its height from the nearest site alone, so crowded pits meet in sharp crests. The
//! shapes and their numbers follow no published law.

use crate::cube::{self, Cap, tangents};
use crate::field::polar::{Polar, outline};
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::random::Random;
use crate::world::World;

/// A site's influence ends this many radii away.
const REACH: f32 = 1.5;
/// Each pattern of a series is this many times smaller than the last.
const SIZE_RATIO: f64 = 2.3;
/// A series ends at this diameter, in metres.
const SMALLEST: f64 = 0.012;
/// The range of one site's diameter, as a multiple of its pattern's.
const LEAST_SCALE: f64 = 0.5;
const MOST_SCALE: f64 = 1.3;
/// The most that an outline strays at a `distortion` of 1, as a share of the radius.
const WARP: f64 = 0.26;
/// More `distortion` than this has no further effect.
const MOST_DISTORTION: f64 = 2.0;
/// The width of a pattern's finest detail, as a share of its diameter.
const SMOOTHNESS: f64 = 0.03;
/// The mean number of sites in one cell of a scatter.
const SITES_PER_CELL: f64 = 6.0;

#[derive(Clone, Copy)]
enum Shape {
    AncientPit,
    RecentPit,
    Clod,
}

/// One shape at all of its sizes.
struct Series {
    shape: Shape,
    /// The first pattern's diameter in metres, before the world's `scale`.
    largest: f64,
    /// The mean number of sites in a square one diameter wide.
    crowding: f64,
    /// Height over diameter.
    aspect: f64,
}

fn series(world: &World) -> [Series; 3] {
    let settings = &world.micro_craters;
    [
        Series {
            shape: Shape::AncientPit,
            largest: settings.size,
            crowding: 0.16 * settings.ancient * world.crater_density,
            aspect: 0.045,
        },
        Series {
            shape: Shape::RecentPit,
            largest: 0.7 * settings.size,
            crowding: 0.05 * settings.recent * world.crater_density,
            aspect: 0.11,
        },
        Series {
            shape: Shape::Clod,
            largest: 0.032,
            crowding: 0.024 * settings.clods,
            aspect: 0.34,
        },
    ]
}

/// One shape at one size.
struct Pattern {
    shape: Shape,
    diameter: f64,
    per_m2: f64,
    height: f64,
    random: Random,
}

pub(crate) struct MicroCraters {
    patterns: Vec<Pattern>,
    warp: f64,
}

impl MicroCraters {
    pub fn new(world: &World) -> Self {
        let mut random = Random::new(world.seed, "micro-craters");
        let mut patterns = Vec::new();
        for series in series(world) {
            // An empty series takes its stream too, so that switching it off moves no other.
            let stream = Random::new(random.bits(), "");
            if world.micro_craters.enabled && series.crowding > 0.0 {
                patterns.extend(series.patterns(world.scale, stream));
            }
        }
        Self {
            patterns,
            warp: WARP * world.distortion.min(MOST_DISTORTION),
        }
    }

    pub fn add_to(&self, field: &mut Field) {
        for pattern in &self.patterns {
            let height = (pattern.height * field.band.weight(pattern.diameter)) as f32;
            if height > 0.0 {
                pattern.add_to(field, height, self.warp);
            }
        }
    }
}

impl Series {
    fn patterns(&self, scale: f64, stream: Random) -> impl Iterator<Item = Pattern> {
        let next_smaller = |diameter: &f64| Some(diameter / SIZE_RATIO);
        let diameters = std::iter::successors(Some(self.largest * scale), next_smaller)
            .take_while(|&diameter| diameter > SMALLEST);
        diameters.zip(0..).map(move |(diameter, key)| Pattern {
            shape: self.shape,
            diameter,
            per_m2: self.crowding / (diameter * diameter),
            height: self.aspect * diameter,
            random: stream.fork(key),
        })
    }
}

impl Pattern {
    fn add_to(&self, field: &mut Field, height: f32, warp: f64) {
        let smoothness = SMOOTHNESS * self.diameter;
        let reach_in_diameters = 0.5 * f64::from(REACH) / (1.0 - warp);
        let furthest = MOST_SCALE * reach_in_diameters * self.diameter;
        let region = field.region(smoothness).grown(furthest);
        let cell_size = (SITES_PER_CELL / self.per_m2).sqrt();
        let sites = cube::scatter(&self.random, self.per_m2, cell_size, region);
        let instructions = field.instructions.level;
        let lattice = field.lattice(smoothness);
        dispatch!(instructions, simd => {
            // For each sample, the distance to the nearest site in that site's own radii.
            let mut nearest = vec![Lanes::splat(simd, REACH); lattice.block_count()];
            for (centre, mut random) in sites {
                let diameter = self.diameter * random.range(LEAST_SCALE, MOST_SCALE);
                let outline = outline(random.octet(), warp);
                let axes = tangents(centre).map(|axis| axis.as_vec3());
                let radius = reach_in_diameters * diameter;
                lattice.near(
                    simd,
                    Footprint::new(Cap { centre, radius }, 0.5 * diameter),
                    #[inline(always)]
                    |block, _, offsets| {
                        let at = Polar::new(offsets, axes);
                        let distance = at.r * (1.0 + at.harmonics(&outline));
                        nearest[block] = nearest[block].min(distance);
                    },
                );
            }
            lattice.sweep(
                Channel::Fine,
                #[inline(always)]
                |block, _| height * self.shape.height(nearest[block]),
            );
        });
    }
}

impl Shape {
    /// The height at `r` radii from a site. It spans about 1, and is zero from [`REACH`] outwards.
    #[inline(always)]
    fn height<S: Simd>(self, r: Lanes<S>) -> Lanes<S> {
        let dome = (1.0 - r * r).max(0.0);
        let apron = ease(REACH, 0.95, r);
        match self {
            Self::AncientPit => 0.2 * apron - 1.2 * ease(1.15, 0.0, r),
            Self::RecentPit => 0.22 * apron * apron - dome * (0.6 + 0.5 * dome),
            Self::Clod => dome * (1.6 - 0.7 * dome) + 0.1 * apron,
        }
    }
}
