//! Decides which craters there are.
//!
//! Diameters are divided into octaves, and each octave's history into three generations. Each of
//! these populations is a Poisson scatter over the sphere, with sizes from the production function
//! and ages from the chronology. An octave's history goes back only as far as its craters survive,
//! and no further than it takes to saturate the ground.

use super::crater::Crater;
use super::crisp;
use super::laws::{SATURATION, chronology, diffusivity, fresh_depth, production};
use super::profile::ERASED;
use crate::cube::{self, Cap};
use crate::field::Channel;
use crate::math::{Ramp, quantile, ramp, solve};
use crate::random::Random;
use crate::world::{Ground, World};
use glam::DVec3;

/// Octaves of diameter, from 1 m up to 524 km.
const OCTAVES: u64 = 19;
/// Entries in each table of quantiles.
const KNOTS: usize = 17;
/// The mean number of craters in one cell of a scatter.
const CRATERS_PER_CELL: f64 = 5.0;
/// A generation that spans fewer billions of years than this is left out.
const SHORTEST_GENERATION: f64 = 1e-6;

/// Rays and rocks last for this many billion years, or until a crater has this much wear.
const YOUNG_AGE: f64 = 2.0;
const YOUNG_WEAR: f64 = 0.02;

// Soil creep hardly touches a large crater, but later impacts and their ejecta batter it. These
// amounts are fitted, not measured.
/// How battered a crater is, by its age in billions of years.
const BATTERING_BY_AGE: Ramp = ramp(3.0, 3.9);
/// How much battering applies, by diameter in metres.
const BATTERING_BY_DIAMETER: Ramp = ramp(60.0, 500.0);
/// The largest craters, by diameter in metres, are spared a share of it.
const TOO_LARGE_TO_BATTER: Ramp = ramp(8_000.0, 34_000.0);
const SHARE_SPARED: f64 = 0.8;
/// The wear that full battering adds, and the share of the depth that it fills in.
const BATTERED_WEAR: f64 = 0.005;
const BATTERED_INFILL: f64 = 0.73;

/// Values at evenly spaced shares of a population, from none of it to all of it.
type Quantiles = [f64; KNOTS];

#[derive(Clone, Copy, PartialEq)]
enum Generation {
    /// Young enough to have rays and rocks.
    Young,
    /// Older than that, but younger than the lava.
    Mature,
    /// Older than the lava, which buries it wherever there is a mare.
    BeforeLava,
}

/// The craters of one octave of diameter and one generation.
///
/// The distributions are tabulated, so that drawing a crater needs no transcendental function.
pub(super) struct Population {
    generation: Generation,
    random: Random,
    per_m2: f64,
    diameters: Quantiles,
    /// The fresh depth for each diameter.
    depths: Quantiles,
    /// The wear in a billion years, κ/R², for each diameter.
    wear_rates: Quantiles,
    ages: Quantiles,
    /// The battering for each age, from 0 to 1.
    battering: Quantiles,
    /// Whether its craters are those of geology 2.
    is_crisp: bool,
}

/// Every population of a world that is narrower than `widest`, smallest and youngest first.
pub(super) fn populations(world: &World, widest: f64) -> Vec<Population> {
    if !world.craters.enabled {
        return Vec::new();
    }
    let octaves = (0..OCTAVES)
        .take_while(|&index| f64::from(1 << index) < widest)
        .filter_map(|index| Octave::new(world, index));
    octaves
        .flat_map(|octave| octave.populations(world))
        .collect()
}

/// 1 for a new crater, falling to 0 as its rays fade and its rocks break down.
pub(super) fn freshness(crater: &Crater) -> f64 {
    let spent_by_age = crater.age / YOUNG_AGE;
    let spent_by_wear = crater.wear / YOUNG_WEAR;
    (1.0 - spent_by_age.max(spent_by_wear)).max(0.0)
}

fn tabulate(value_at_share: impl Fn(f64) -> f64) -> Quantiles {
    std::array::from_fn(|knot| value_at_share(knot as f64 / (KNOTS - 1) as f64))
}

/// What the generations of one octave of diameter have in common.
struct Octave {
    index: u64,
    smallest: f64,
    largest: f64,
    /// Craters made on each m², for each unit of the chronology.
    production: f64,
    diameters: Quantiles,
    wear_rates: Quantiles,
}

impl Octave {
    /// Gives `None` if the world has no craters of these sizes.
    fn new(world: &World, index: u64) -> Option<Self> {
        let smallest = f64::from(1 << index).max(world.craters.min_diameter);
        let largest = f64::from(2 << index).min(world.craters.max_diameter);
        if smallest >= largest {
            return None;
        }
        let above_smallest = production(smallest);
        let made_below = |diameter| above_smallest - production(diameter);
        let made = made_below(largest);
        let diameters = tabulate(|share| solve(smallest, largest, share * made, made_below));
        let wear_rate =
            |diameter| world.craters.wear * diffusivity(diameter) * 4.0 / (diameter * diameter);
        Some(Self {
            index,
            smallest,
            largest,
            production: made,
            diameters,
            wear_rates: diameters.map(wear_rate),
        })
    }

    fn populations(&self, world: &World) -> Vec<Population> {
        let surface_age = match world.ground {
            Ground::Mare => world.age.mare,
            Ground::Highland | Ground::Mixed => world.age.highland,
        };
        let lava_age = match world.ground {
            Ground::Mare | Ground::Mixed => world.age.mare,
            Ground::Highland => surface_age,
        };
        let oldest = self.oldest_age(surface_age);
        let median_wear_rate = self.wear_rates[KNOTS / 2];
        let end_of_youth = (YOUNG_WEAR / median_wear_rate).min(YOUNG_AGE).min(lava_age);
        let generations = [
            (Generation::Young, [0.0, end_of_youth]),
            (Generation::Mature, [end_of_youth, lava_age]),
            (Generation::BeforeLava, [lava_age, oldest]),
        ];
        let population = |(generation, ages): (Generation, [f64; 2])| {
            self.population(world, generation, ages.map(|age| age.min(oldest)))
        };
        generations.into_iter().filter_map(population).collect()
    }

    /// The age at which the surviving craters saturate the ground, or failing that the greatest age
    /// that any of them can have.
    fn oldest_age(&self, surface_age: f64) -> f64 {
        let inverse_square = |diameter: f64| 1.0 / (diameter * diameter);
        let saturated = SATURATION * (inverse_square(self.smallest) - inverse_square(self.largest));
        let longest_life = ERASED / self.wear_rates[KNOTS - 1];
        let limit = surface_age.min(longest_life);
        solve(0.0, limit, saturated, |age| self.survivors(age))
    }

    /// Craters on each m² that are younger than `age` and have not worn away.
    fn survivors(&self, age: f64) -> f64 {
        let lifetimes = self.wear_rates.iter().map(|rate| ERASED / rate);
        let total: f64 = lifetimes.map(|life| chronology(age.min(life))).sum();
        total / KNOTS as f64 * self.production
    }

    /// Gives `None` if no craters formed between the two ages.
    fn population(
        &self,
        world: &World,
        generation: Generation,
        [youngest, oldest]: [f64; 2],
    ) -> Option<Population> {
        let impacts_since = chronology(youngest);
        let impacts_during = chronology(oldest) - impacts_since;
        let per_m2 = world.crater_density * self.production * impacts_during;
        if oldest - youngest < SHORTEST_GENERATION || per_m2 == 0.0 {
            return None;
        }
        let ages = tabulate(|share| {
            let impacts = impacts_since + share * impacts_during;
            solve(youngest, oldest, impacts, chronology)
        });
        let spared = SHARE_SPARED * TOO_LARGE_TO_BATTER.at(self.smallest);
        let exposure = BATTERING_BY_DIAMETER.at(self.smallest) * (1.0 - spared);
        let key = self.index * 3 + generation as u64;
        Some(Population {
            generation,
            random: Random::new(world.seed, "craters").fork(key),
            per_m2,
            diameters: self.diameters,
            depths: self.diameters.map(fresh_depth),
            wear_rates: self.wear_rates,
            ages,
            battering: ages.map(|age| exposure * BATTERING_BY_AGE.at(age)),
            is_crisp: world.geology > 1,
        })
    }
}

impl Population {
    pub fn smallest(&self) -> f64 {
        self.diameters[0]
    }

    pub fn largest(&self) -> f64 {
        self.diameters[KNOTS - 1]
    }

    pub fn is_young(&self) -> bool {
        self.generation == Generation::Young
    }

    pub fn is_older_than_lava(&self) -> bool {
        self.generation == Generation::BeforeLava
    }

    pub fn channel(&self) -> Channel {
        if self.is_older_than_lava() {
            Channel::Old
        } else {
            Channel::Young
        }
    }

    /// The craters that are centred in `region`.
    #[inline(always)]
    pub fn within(&self, region: Cap) -> impl Iterator<Item = Crater> {
        let cell_size = (CRATERS_PER_CELL / self.per_m2).sqrt();
        let sites = cube::scatter(&self.random, self.per_m2, cell_size, region);
        sites
            .into_iter()
            .filter_map(|(centre, random)| self.crater(centre, random))
    }

    /// The craters that are centred within `radii` of their own radii of `region`.
    pub fn near(&self, region: Cap, radii: f64) -> impl Iterator<Item = Crater> {
        let reach = move |diameter: f64| region.grown(0.5 * radii * diameter);
        self.within(reach(self.largest()))
            .filter(move |crater| reach(crater.diameter).contains(crater.direction))
    }

    /// Draws a crater's size and age. Gives `None` if such a crater has worn away.
    #[inline(always)]
    fn crater(&self, direction: DVec3, mut random: Random) -> Option<Crater> {
        let size_rank = random.unit();
        let age_rank = random.unit();
        let age = quantile(&self.ages, age_rank);
        let battering = quantile(&self.battering, age_rank);
        let wear = age * quantile(&self.wear_rates, size_rank) + BATTERED_WEAR * battering;
        let fresh_depth = quantile(&self.depths, size_rank) * (1.0 - BATTERED_INFILL * battering);
        let crater = Crater {
            direction,
            diameter: quantile(&self.diameters, size_rank),
            age,
            wear,
            fresh_depth,
            diffuses: true,
            random,
        };
        match (wear < ERASED, self.is_crisp) {
            (false, _) => None,
            (true, false) => Some(crater),
            (true, true) => Some(crisp::sharpened(crater)),
        }
    }
}
