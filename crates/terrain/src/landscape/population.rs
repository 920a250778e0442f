//! Decides which large craters a seed has.
//!
//! Each octave of diameter has three eras, and each of these is a Poisson scatter over the sphere.
//! Counts are those of Neukum's production function, multiplied by factors that were fitted to the
//! real Moon's relief. They are greatest before the lava, because the highlands are made of ruined
//! craters that no catalogue lists.

use super::canvas::SMALLEST_CRATER;
use super::strike::{FAINT_BELOW, Strike, degradation};
use crate::craters::{chronology, production};
use crate::cube::{self, Cap};
use crate::math::{quantile, solve};
use crate::random::Random;
use crate::world::{Ground, World};

/// For each octave of diameter from 2 km up, the craters older than the lava, as a multiple of the
/// production function's count.
const ANCIENT_ABUNDANCE: [f64; 8] = [1.82, 2.17, 3.4, 1.7, 1.7, 3.0, 2.57, 1.0];
/// The same for the craters that are younger than the lava.
const LATER_ABUNDANCE: [f64; 8] = [0.803, 0.883, 0.883, 0.936, 0.936, 0.936, 0.5, 0.2];
/// Ground older than this, in billions of years, is saturated: each new crater destroys an old one.
const SATURATED_AGE: f64 = 4.15;
/// Rays last for this many billion years.
pub(super) const RAY_LIFE: f64 = 1.3;
/// Entries in each table of quantiles.
const KNOTS: usize = 17;
/// The mean number of craters in one cell of a scatter, at an abundance of 1.
const CRATERS_PER_CELL: f64 = 2.0;

/// Values at evenly spaced shares of a population, from none of it to all of it.
type Quantiles = [f64; KNOTS];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Era {
    Rayed,
    AfterLava,
    BeforeLava,
}

/// The ages of one era's craters.
#[derive(Clone, Copy)]
pub(super) struct Span {
    era: Era,
    /// The era's share of the chronology.
    impacts: f64,
    ages: Quantiles,
    degradations: Quantiles,
}

/// The craters of one octave of diameter and one era.
pub(super) struct Population {
    span: Span,
    diameters: Quantiles,
    per_m2: f64,
    cell_size: f64,
    random: Random,
}

/// Every population of a world.
pub(super) fn populations(world: &World) -> Vec<Population> {
    if !world.craters.enabled {
        return Vec::new();
    }
    let spans = [Era::Rayed, Era::AfterLava, Era::BeforeLava].map(|era| Span::new(world, era));
    let mut populations = Vec::new();
    for octave in 0..ANCIENT_ABUNDANCE.len() {
        let least = SMALLEST_CRATER * f64::from(1 << octave);
        let smallest = least.max(world.craters.min_diameter);
        let largest = (2.0 * least).min(world.craters.max_diameter);
        if smallest < largest {
            populations.extend(populate(world, octave, [smallest, largest], &spans));
        }
    }
    populations
}

fn populate(
    world: &World,
    octave: usize,
    [smallest, largest]: [f64; 2],
    spans: &[Span],
) -> Vec<Population> {
    let above_smallest = production(smallest);
    let made_below = |diameter| above_smallest - production(diameter);
    let made = made_below(largest);
    let diameters = tabulate(|share| solve(smallest, largest, share * made, made_below));
    let random = Random::new(world.seed, "large craters").fork(octave as u64);
    let population = |span: &Span| {
        let abundance = match span.era {
            Era::BeforeLava => ANCIENT_ABUNDANCE[octave],
            Era::Rayed | Era::AfterLava => LATER_ABUNDANCE[octave],
        };
        let produced_per_m2 = world.crater_density * made * span.impacts;
        Population {
            span: *span,
            diameters,
            per_m2: abundance * produced_per_m2,
            cell_size: (CRATERS_PER_CELL / produced_per_m2).sqrt(),
            random: random.fork(span.era as u64),
        }
    };
    let populations = spans.iter().map(population);
    populations.filter(|each| each.per_m2 > 0.0).collect()
}

fn tabulate(value_at_share: impl Fn(f64) -> f64) -> Quantiles {
    std::array::from_fn(|knot| value_at_share(knot as f64 / (KNOTS - 1) as f64))
}

impl Span {
    pub fn new(world: &World, era: Era) -> Self {
        let oldest = world.age.highland.min(SATURATED_AGE);
        let lava = match world.ground {
            Ground::Highland => world.age.mare.min(oldest),
            Ground::Mare | Ground::Mixed => world.age.mare.min(SATURATED_AGE),
        };
        let rays = RAY_LIFE.min(lava);
        let [youngest, oldest] = match era {
            Era::Rayed => [0.0, rays],
            Era::AfterLava => [rays, lava],
            Era::BeforeLava => [lava, oldest.max(lava)],
        };
        let since = chronology(youngest);
        let impacts = chronology(oldest) - since;
        let ages = tabulate(|share| solve(youngest, oldest, since + share * impacts, chronology));
        Self {
            era,
            impacts,
            ages,
            degradations: ages.map(|age| degradation(age, world.craters.wear)),
        }
    }

    /// A strike of this era. It is older than this `share` of the era's craters.
    pub fn strike(&self, share: f64, centre: glam::DVec3, diameter: f64, random: Random) -> Strike {
        Strike {
            centre,
            diameter,
            age: quantile(&self.ages, share),
            degradation: quantile(&self.degradations, share),
            is_beneath_lava: self.era == Era::BeforeLava,
            random,
        }
    }
}

impl Population {
    pub fn era(&self) -> Era {
        self.span.era
    }

    /// Whether every one of its craters is faint.
    pub fn is_faint(&self) -> bool {
        self.era() == Era::BeforeLava && self.largest() <= FAINT_BELOW
    }

    pub fn smallest(&self) -> f64 {
        self.diameters[0]
    }

    pub fn largest(&self) -> f64 {
        self.diameters[KNOTS - 1]
    }

    /// The strikes that are centred within `radii` of their own radii of `region`.
    pub fn near(&self, region: Cap, radii: f64) -> impl Iterator<Item = Strike> {
        let widest = region.grown(0.5 * radii * self.largest());
        let sites = cube::scatter(&self.random, self.per_m2, self.cell_size, widest);
        sites.into_iter().filter_map(move |(centre, mut random)| {
            let diameter = quantile(&self.diameters, random.unit());
            let is_near = region.grown(0.5 * radii * diameter).contains(centre);
            is_near.then(|| self.span.strike(random.unit(), centre, diameter, random))
        })
    }
}
