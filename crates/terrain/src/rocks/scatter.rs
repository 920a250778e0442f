//! Decides where rocks lie.
//!
//! Each octave of diameter is a Poisson scatter. Its density follows one power law everywhere, and
//! rises towards another, that of Tycho's rim, around young craters. Each rock has a random stream
//! of its own, so asking for other sizes or another region only filters the list. Lengths are in
//! metres.

use super::rock::Rock;
use crate::cube::{self, Cap};
use crate::math::{Ramp, ramp, smoothstep};
use crate::random::Random;
use crate::{Crater, Moon, RADIUS};
use glam::DVec3;
use libm::pow;
use std::ops::Range;

/// Diameters run from 2⁻⁶ m, which is 1.6 cm, up to 2⁴ m.
const OCTAVES: Range<i32> = -6..4;
/// The side of a scatter's cell, in its octave's smallest diameter.
const CELL_SIZE: f64 = 7.0;
/// A cell's rocks are counted at its middle, so craters matter this far outside a region, in the
/// same unit.
const CELL_MARGIN: f64 = 12.0;
/// The published counts end at this diameter. Above it, rocks away from rims soon run out.
const LARGEST_COUNTED: f64 = 2.0;
/// The range of a generated rock's height, over its diameter.
const LEAST_ASPECT: f64 = 0.3;
const MOST_ASPECT: f64 = 0.7;
/// A placed boulder's height over its diameter, unless the world file gives one.
const BOULDER_ASPECT: f64 = 0.6;

/// Surveyor VII's counts on Tycho's rim (DSNE 3.4.1.4).
const RIM_LAW: PowerLaw = PowerLaw {
    above_one_metre: 2.74e-2,
    exponent: -1.82,
};
/// A young crater's rocks end this many radii from its centre.
const RIM_REACH: f64 = 2.2;
/// These give the density of rocks by the distance in radii. It thins outside the rim, and falls to
/// a share of the rim's on the floor.
const WITHIN_EJECTA: Ramp = ramp(RIM_REACH, 0.9);
const UP_THE_WALL: Ramp = ramp(0.4, 0.95);
const FLOOR_SHARE: f64 = 0.35;
/// How far a crater digs through the soil to rock, by its diameter.
const DIGS_TO_ROCK: Ramp = ramp(12.0, 40.0);
/// A crater of this diameter has half the density of rocks that a small one has.
const HALF_DENSITY_DIAMETER: f64 = 3000.0;
/// A crater's largest rock is this many times its diameter to the power ⅔.
const LARGEST_THROWN: f64 = 0.12;
/// It throws rocks freely below this share of that size.
const FREELY_THROWN: f64 = 0.2;

/// The number of rocks on each m² that are wider than D is `above_one_metre` · D^`exponent`.
struct PowerLaw {
    above_one_metre: f64,
    exponent: f64,
}

impl PowerLaw {
    /// The share of the rocks above any size that are less than twice that size.
    fn octave_share(&self) -> f64 {
        1.0 - pow(2.0, self.exponent)
    }

    /// Rocks on each m² with a diameter between `size` and twice that.
    fn in_octave(&self, size: f64) -> f64 {
        self.above_one_metre * pow(size, self.exponent) * self.octave_share()
    }
}

/// What a caller asks for.
struct Wanted {
    region: Cap,
    diameters: Range<f64>,
}

impl Wanted {
    fn includes(&self, direction: DVec3, diameter: f64) -> bool {
        self.diameters.contains(&diameter) && self.region.contains(direction)
    }

    fn overlaps(&self, octave: i32) -> bool {
        let size = smallest_in(octave);
        2.0 * size > self.diameters.start && size < self.diameters.end
    }
}

impl Moon {
    /// No rock within `radius` of the ground beneath `position` is taller than this many metres.
    /// The bound is not tight, but it is far cheaper than listing every rock.
    pub fn tallest_rock(&self, position: DVec3, radius: f64) -> f64 {
        // Narrower rocks are too many to list. Generated ones are squat, but placed ones need not
        // be.
        const NARROW: f64 = 2.0;
        let boulders = self.world().boulder.iter();
        let placed = boulders.filter_map(|boulder| boulder.height);
        let wide = self.rocks(position, radius, NARROW..f64::INFINITY);
        let heights = placed.chain(wide.iter().map(|rock| rock.height));
        heights.fold(NARROW * MOST_ASPECT, f64::max)
    }

    /// Rocks with a diameter in `diameters`, within `radius` of the ground beneath `position`.
    pub fn rocks(&self, position: DVec3, radius: f64, diameters: Range<f64>) -> Vec<Rock> {
        let wanted = Wanted {
            region: Cap::beneath(position, radius),
            diameters,
        };
        let mut rocks = self.placed_boulders(&wanted);
        if !self.world().rocks.enabled {
            return rocks;
        }
        let octaves = OCTAVES.filter(|&octave| wanted.overlaps(octave));
        let Some(largest) = octaves.clone().next_back() else {
            return rocks;
        };
        let craters = self.rocky_craters(wanted.region.grown(CELL_MARGIN * smallest_in(largest)));
        for octave in octaves {
            self.scatter_octave(octave, &wanted, &craters, &mut rocks);
        }
        rocks
    }

    fn placed_boulders(&self, wanted: &Wanted) -> Vec<Rock> {
        let world = self.world();
        let mut rocks = Vec::new();
        for (boulder, key) in world.boulder.iter().zip(0..) {
            let [east, north] = boulder.offset;
            let direction = boulder.site.direction(east, north);
            if wanted.includes(direction, boulder.diameter) {
                rocks.push(Rock {
                    id: Random::new(world.seed, "boulders").fork(key).bits(),
                    direction,
                    diameter: boulder.diameter,
                    height: boulder.height.unwrap_or(BOULDER_ASPECT * boulder.diameter),
                });
            }
        }
        rocks
    }

    /// The young craters whose rocks may reach `region`, each with its freshness.
    fn rocky_craters(&self, region: Cap) -> Vec<(Crater, f64)> {
        let detail = self.world().detail;
        let mut craters = self
            .geology
            .young_craters(region, DIGS_TO_ROCK.zero_at, RIM_REACH);
        craters.retain(|(crater, _)| {
            self.measured
                .leaves(crater.direction, crater.diameter, detail)
        });
        craters
    }

    fn scatter_octave(
        &self,
        octave: i32,
        wanted: &Wanted,
        craters: &[(Crater, f64)],
        rocks: &mut Vec<Rock>,
    ) {
        let world = self.world();
        let size = smallest_in(octave);
        let law = PowerLaw {
            above_one_metre: world.rocks.density,
            exponent: world.rocks.exponent,
        };
        let octave_share = law.octave_share();
        let everywhere = law.in_octave(size) / (size / LARGEST_COUNTED).max(1.0);
        let rims = rim_densities(craters, size, world.rocks.rims);
        let random = Random::new(world.seed, "rocks").fork(octave as u64);
        cube::cells(&random, CELL_SIZE * size, wanted.region, |cell| {
            let thrown = thrown_density(&rims, cell.middle());
            cell.scatter(everywhere + thrown, |direction, mut random| {
                let share_wider = 1.0 - octave_share * random.unit();
                let diameter = size * pow(share_wider, 1.0 / law.exponent);
                if wanted.includes(direction, diameter) && self.may_have_rocks(direction) {
                    let id = random.bits();
                    let height = diameter * random.range(LEAST_ASPECT, MOST_ASPECT);
                    rocks.push(Rock {
                        id,
                        direction,
                        diameter,
                        height,
                    });
                }
            });
        });
    }

    /// Pads have no rocks, and nor does an elevation model to which no detail is added.
    fn may_have_rocks(&self, direction: DVec3) -> bool {
        !self.placed.is_swept(direction)
            && self.measured.leaves(direction, 0.0, self.world().detail)
    }
}

fn smallest_in(octave: i32) -> f64 {
    libm::ldexp(1.0, octave)
}

/// The craters that throw rocks of the octave above `size`, each with their number per m² on its
/// rim.
fn rim_densities(craters: &[(Crater, f64)], size: f64, abundance: f64) -> Vec<(&Crater, f64)> {
    let when_new = RIM_LAW.in_octave(size) * abundance;
    let mut rims = Vec::new();
    for (crater, freshness) in craters {
        let density = when_new * freshness * freshness * rock_yield(crater, size);
        if density > 0.0 {
            rims.push((crater, density));
        }
    }
    rims
}

/// How freely a crater throws rocks of this size, from 0 to 1.
fn rock_yield(crater: &Crater, size: f64) -> f64 {
    let largest = LARGEST_THROWN * libm::cbrt(crater.diameter * crater.diameter);
    let small_enough = smoothstep(largest, FREELY_THROWN * largest, size);
    let thinning = 1.0 + crater.diameter / HALF_DENSITY_DIAMETER;
    small_enough * DIGS_TO_ROCK.at(crater.diameter) / thinning
}

/// The rocks per m² that all of `rims` throw to `direction`.
fn thrown_density(rims: &[(&Crater, f64)], direction: DVec3) -> f64 {
    let from_crater = |&(crater, on_rim): &(&Crater, f64)| {
        let radii = crater.direction.distance(direction) * RADIUS / (0.5 * crater.diameter);
        let outer = WITHIN_EJECTA.at(radii);
        let inner = FLOOR_SHARE + (1.0 - FLOOR_SHARE) * UP_THE_WALL.at(radii);
        on_rim * (outer * outer * inner)
    };
    rims.iter().map(from_crater).sum()
}
