//! Which craters there are: for each octave of diameter, a Poisson scatter with sizes from the
//! production function and ages from the chronology.

use super::Crater;
use super::laws::{SATURATION, chronology, diffusivity, fresh_depth, production};
use super::profile::{self, ERASED};
use super::rays::{add_rays, ray_reach};
use super::stamp::{Stamp, add_stamps};
use crate::cube::{self, Cap};
use crate::field::{Channel, Field};
use crate::math::{quantile, smoothstep, solve};
use crate::random::Random;
use crate::world::{Ground, World};
use glam::DVec3;

const KNOTS: usize = 17;
/// Rays and rocks last this many billion years, or until a crater is this worn.
const YOUNG_AGE: f64 = 2.0;
const YOUNG_WEAR: f64 = 0.02;
const CRATERS_PER_CELL: f64 = 5.0;

/// One octave of diameter over one span of age. The tables are quantiles, so that drawing a crater
/// needs no transcendental function.
struct Population {
    random: Random,
    per_m2: f64,
    diameters: [f64; KNOTS],
    depths: [f64; KNOTS],
    /// κ/R² for each diameter.
    wear_rates: [f64; KNOTS],
    ages: [f64; KNOTS],
    /// How much the heavy early bombardment has filled in and worn a crater of each age, 0 to 1.
    battering: [f64; KNOTS],
    young: bool,
    channel: Channel,
}

pub(crate) struct Impacts {
    populations: Vec<Population>,
    distortion: f64,
    rays: f64,
}

fn knots(f: impl Fn(f64) -> f64) -> [f64; KNOTS] {
    std::array::from_fn(|knot| f(knot as f64 / (KNOTS - 1) as f64))
}

impl Impacts {
    pub fn new(world: &World) -> Self {
        let mut populations = Vec::new();
        let surface_age = if world.ground == Ground::Mare {
            world.age.mare
        } else {
            world.age.highland
        };
        let lava_age = if world.ground == Ground::Mixed {
            world.age.mare
        } else {
            surface_age
        };
        for octave in (0..19).filter(|_| world.craters.enabled) {
            let smallest = f64::from(1 << octave).max(world.craters.min_diameter);
            let largest = f64::from(2 << octave).min(world.craters.max_diameter);
            if smallest >= largest {
                continue;
            }
            let (most, fewest) = (production(smallest), production(largest));
            let diameters = knots(|share| {
                solve(smallest, largest, share * (most - fewest), |d| {
                    most - production(d)
                })
            });
            let wear_rates = diameters.map(|d| world.craters.wear * diffusivity(d) * 4.0 / (d * d));
            let room = SATURATION * (1.0 / (smallest * smallest) - 1.0 / (largest * largest));
            let survivors = |age: f64| {
                wear_rates
                    .iter()
                    .map(|rate| chronology(age.min(ERASED / rate)))
                    .sum::<f64>()
                    / KNOTS as f64
                    * (most - fewest)
            };
            let oldest = solve(
                0.0,
                surface_age.min(ERASED / wear_rates[KNOTS - 1]),
                room,
                survivors,
            );
            let young = (YOUNG_WEAR / wear_rates[KNOTS / 2])
                .min(YOUNG_AGE)
                .min(lava_age);
            let edges = [0.0, young, lava_age, oldest].map(|age| age.min(oldest));
            for (generation, span) in edges.windows(2).enumerate() {
                let (from, to) = (chronology(span[0]), chronology(span[1]));
                let per_m2 = world.crater_density * (most - fewest) * (to - from);
                if span[1] - span[0] < 1e-6 || per_m2 == 0.0 {
                    continue;
                }
                let ages =
                    knots(|share| solve(span[0], span[1], from + share * (to - from), chronology));
                let exposure = smoothstep(60.0, 500.0, smallest)
                    * (1.0 - 0.8 * smoothstep(8_000.0, 34_000.0, smallest));
                populations.push(Population {
                    random: Random::new(world.seed, "craters").fork(octave * 3 + generation as u64),
                    per_m2,
                    diameters,
                    depths: diameters.map(fresh_depth),
                    wear_rates,
                    ages,
                    battering: ages.map(|age| exposure * smoothstep(3.0, 3.9, age)),
                    young: generation == 0,
                    channel: if generation == 2 {
                        Channel::Old
                    } else {
                        Channel::Young
                    },
                });
            }
        }
        Self {
            populations,
            distortion: world.distortion,
            rays: world.craters.rays,
        }
    }

    pub fn add_to(&self, field: &mut Field) {
        let band = field.band;
        for population in self
            .populations
            .iter()
            .filter(|p| band.overlaps(p.diameters[0], p.largest()))
        {
            let radius = 0.5 * population.largest();
            let (reach, smoothest) = (
                Stamp::furthest(self.distortion) * radius,
                radius.max(band.spacing),
            );
            let region = field.region(smoothest).grown(reach);
            let stamp = |crater: Crater| {
                Stamp::natural(&crater, self.distortion, band.weight(crater.diameter))
            };
            add_stamps(
                field,
                population.channel,
                population.within(region).map(stamp),
            );
        }
        // A crater too small to resolve still shows as a bright spot, since its ejecta is wider.
        let rayed = |p: &&Population| {
            field.shaded && p.young && self.rays > 0.0 && 3.0 * p.largest() > 2.0 * band.spacing
        };
        for population in self.populations.iter().filter(rayed).collect::<Vec<_>>() {
            let radius = 0.5 * population.largest();
            for crater in population.within(
                field
                    .region(radius)
                    .grown(ray_reach(2.0 * radius, 1.0) * radius),
            ) {
                let weight = smoothstep(2.0, 3.6, 3.0 * crater.diameter / band.spacing)
                    * band.unmeasured(crater.diameter);
                add_rays(field, &crater, freshness(&crater), self.rays * weight);
            }
        }
    }

    /// The craters of `diameters` whose centres lie within `radii` of their own radii of `region`,
    /// each with whether lava would bury it.
    pub fn list(
        &self,
        region: Cap,
        diameters: std::ops::Range<f64>,
        radii: f64,
    ) -> Vec<(Crater, bool)> {
        let wanted =
            |p: &&Population| p.largest() >= diameters.start && p.diameters[0] < diameters.end;
        let found = self.populations.iter().filter(wanted).flat_map(|p| {
            p.near(region, radii)
                .map(|crater| (crater, p.channel == Channel::Old))
        });
        found
            .filter(|(crater, _)| diameters.contains(&crater.diameter))
            .collect()
    }

    /// As [`Self::list`], for the young craters, each with its freshness.
    pub fn young(&self, region: Cap, smallest: f64, radii: f64) -> Vec<(Crater, f64)> {
        let populations = self
            .populations
            .iter()
            .filter(|p| p.young && p.largest() > smallest);
        populations
            .flat_map(|p| p.near(region, radii))
            .map(|crater| (crater, freshness(&crater)))
            .collect()
    }
}

/// 1 for a new crater, falling to 0 as its rays fade and its rocks break down.
fn freshness(crater: &Crater) -> f64 {
    (1.0 - (crater.age / YOUNG_AGE).max(crater.wear / YOUNG_WEAR)).max(0.0)
}

impl Population {
    fn largest(&self) -> f64 {
        self.diameters[KNOTS - 1]
    }

    /// Those centred in `region`.
    #[inline(always)]
    fn within(&self, region: Cap) -> impl Iterator<Item = Crater> {
        let sites = cube::scatter(
            &self.random,
            self.per_m2,
            (CRATERS_PER_CELL / self.per_m2).sqrt(),
            region,
        );
        sites
            .into_iter()
            .filter_map(|(centre, random)| self.crater(centre, random))
    }

    fn near(&self, region: Cap, radii: f64) -> impl Iterator<Item = Crater> {
        self.within(region.grown(0.5 * radii * self.largest()))
            .filter(move |crater| {
                region
                    .grown(0.5 * radii * crater.diameter)
                    .contains(crater.direction)
            })
    }

    #[inline(always)]
    fn crater(&self, direction: DVec3, mut random: Random) -> Option<Crater> {
        let (size, epoch) = (random.unit(), random.unit());
        let (age, battering) = (
            quantile(&self.ages, epoch),
            quantile(&self.battering, epoch),
        );
        // Soil creep hardly touches a large crater; later impacts and their ejecta wear it instead.
        let wear = age * quantile(&self.wear_rates, size) + 0.005 * battering;
        let fresh_depth = quantile(&self.depths, size) * (1.0 - 0.73 * battering);
        (wear < profile::ERASED).then(|| Crater {
            direction,
            diameter: quantile(&self.diameters, size),
            age,
            wear,
            fresh_depth,
            random,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Site;

    fn density(world: &World, smallest: f64, radius: f64, keep: impl Fn(&Crater) -> bool) -> f64 {
        let region = Cap {
            centre: Site::new(35.0, 45.0).unwrap().up(),
            radius,
        };
        let craters = Impacts::new(world).list(region, smallest..f64::INFINITY, 0.0);
        craters.iter().filter(|pair| keep(&pair.0)).count() as f64
            / (std::f64::consts::PI * radius * radius)
    }

    #[test]
    fn counts_follow_production_and_chronology_even_at_a_cube_corner() {
        let mare = World::preset("mare").unwrap();
        for (diameter, radius) in [(300.0, 6e4), (1000.0, 4e5), (5000.0, 3e6)] {
            let ratio = density(&mare, diameter, radius, |_| true)
                / (production(diameter) * chronology(3.5));
            assert!((ratio - 1.0).abs() < 0.07, "{diameter} m: {ratio}");
        }
    }

    #[test]
    fn trask_equilibrium_lies_between_the_plain_small_craters_and_the_faint_ones() {
        for diameter in [10.0, 30.0] {
            let [plain, faint] = [0.04, 0.02].map(|depth| {
                let seen = density(
                    &World::preset("mare").unwrap(),
                    diameter,
                    150.0 * diameter,
                    |crater| crater.depth() > depth * crater.diameter,
                );
                seen * diameter * diameter / 0.0794
            });
            assert!(
                (0.5..1.0).contains(&plain) && (1.0..2.0).contains(&faint),
                "{diameter} m: {plain} and {faint}"
            );
        }
    }
}
