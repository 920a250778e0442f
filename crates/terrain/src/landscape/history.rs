//! Finds the impacts that reach a region, and the order in which they happened.
//!
//! They come from the seed's populations, from the basins and any real craters, and from the
//! secondaries of all these. Whether an impact exists never depends on the region that is asked
//! about, which is what lets patches agree.

use super::canvas::{Eraser, SMALLEST_CRATER};
use super::guards::Guards;
use super::impact::Impact;
use super::population::{Era, Population, populations};
use super::strike::Strike;
use super::{basins, real, relief, secondaries};
use crate::RADIUS;
use crate::cube::Cap;
use crate::field::{Band, RESOLVED};
use crate::math::smoothstep;
use crate::world::{Ground, World};

/// A crater can be made out if it has this share of its fresh depth, after filling and erasure.
const LEAST_VISIBLE_DEPTH: f64 = 0.48;
/// A crater is erased only by those with at least this share of its diameter.
const LEAST_ERASING_SHARE: f64 = 0.5;

pub(super) struct History {
    populations: Vec<Population>,
    /// The basins, and then any real craters.
    pub fixed: Vec<Impact>,
    has_landmarks: bool,
    unevenness: f64,
    pub lava_age: f64,
    /// The least diameter that the world allows a crater.
    smallest: f64,
}

impl History {
    /// `amplitude` multiplies the basins' relief.
    pub fn new(world: &World, amplitude: f64) -> Self {
        let basins = if world.landmarks {
            real::basins(world)
        } else {
            basins::lay_out(world)
        };
        let has_basins = amplitude > 0.0 && world.ground != Ground::Mare;
        let raised = basins.into_iter().filter(|_| has_basins);
        let mut fixed: Vec<Impact> = raised.map(|basin| basin.scaled(amplitude)).collect();
        if world.landmarks {
            fixed.extend(real::craters(world));
        }
        let has_craters = world.craters.enabled && world.crater_density > 0.0;
        Self {
            populations: populations(world),
            fixed,
            has_landmarks: world.landmarks,
            unevenness: world.distortion,
            lava_age: world.age.mare,
            smallest: if has_craters && world.craters.max_diameter > SMALLEST_CRATER {
                world.craters.min_diameter
            } else {
                f64::INFINITY
            },
        }
    }

    /// Every impact that may show in `region`, from the youngest to the oldest. If the region
    /// `is_drowned`, the faint ones are left out.
    pub fn reaching(&self, region: Cap, band: Band, is_drowned: bool) -> Vec<Impact> {
        let guards = self.guards(region);
        let shows = |strike: &Strike| !(is_drowned && strike.is_faint()) && reaches(strike, region);
        let mut impacts = Vec::new();
        let add_secondaries = |impacts: &mut Vec<Impact>, parent: &Strike, is_basin: bool| {
            let widest = secondaries::widest(parent.diameter);
            if widest <= RESOLVED.zero_at * band.spacing || band.unmeasured(parent.diameter) == 0.0
            {
                return;
            }
            let parent = Strike {
                is_beneath_lava: parent.age > self.lava_age,
                ..*parent
            };
            let within_reach = region.grown(0.5 * relief::FURTHEST * widest);
            secondaries::near(&parent, is_basin, within_reach, |strike| {
                let has_size =
                    band.weight(strike.diameter) > 0.0 && strike.diameter >= self.smallest;
                if has_size && shows(&strike) && guards.allow(&strike) {
                    impacts.push(secondaries::shape(strike, &parent, self.unevenness));
                }
            });
        };
        for impact in self.fixed_near(region, secondaries::FURTHEST) {
            if shows(&impact.strike) {
                impacts.push(*impact);
            }
            add_secondaries(&mut impacts, &impact.strike, impact.is_basin());
        }
        let in_band = |each: &&Population| band.overlaps(each.smallest(), each.largest());
        for population in self.populations.iter().filter(in_band) {
            if is_drowned && population.is_faint() {
                continue;
            }
            let has_secondaries = population.largest() > secondaries::SMALLEST_PARENT;
            let radii = if has_secondaries {
                secondaries::FURTHEST
            } else {
                relief::FURTHEST
            };
            for strike in population.near(region, radii) {
                if !guards.allow(&strike) {
                    continue;
                }
                if shows(&strike) {
                    impacts.push(Impact::crater(strike, self.unevenness));
                }
                add_secondaries(&mut impacts, &strike, false);
            }
        }
        // The sort is stable, so impacts of one age keep an order that every patch shares.
        impacts.sort_by(|a, b| a.strike.age.total_cmp(&b.strike.age));
        impacts
    }

    /// The generated strikes of `last_era` and later, with at least this `diameter`, that are
    /// centred within `radii` of their own radii of `region`.
    pub fn generated(&self, region: Cap, radii: f64, diameter: f64, last_era: Era) -> Vec<Strike> {
        let guards = self.guards(region);
        let wanted = |each: &&Population| each.era() <= last_era && each.largest() > diameter;
        let populations = self.populations.iter().filter(wanted);
        populations
            .flat_map(|population| population.near(region, radii))
            .filter(|strike| strike.diameter >= diameter && guards.allow(strike))
            .collect()
    }

    /// The basins and real craters that are centred within `radii` of their own radii of `region`.
    pub fn fixed_near(&self, region: Cap, radii: f64) -> impl Iterator<Item = &Impact> {
        let is_near = move |impact: &&Impact| impact.strike.within(radii).meets(region);
        self.fixed.iter().filter(is_near)
    }

    /// The primary craters of at least this `diameter` that can still be made out, and are centred
    /// within `radii` of their own radii of `region`.
    pub fn visible(&self, region: Cap, radii: f64, diameter: f64) -> Vec<Impact> {
        let generated = self.generated(region, radii, diameter, Era::BeforeLava);
        let is_visible = |strike: &Strike| {
            let depth_left = strike.depth_left();
            depth_left >= LEAST_VISIBLE_DEPTH
                && depth_left * self.share_kept(strike) >= LEAST_VISIBLE_DEPTH
        };
        let shaped = |strike| Impact::crater(strike, self.unevenness);
        let real = self
            .fixed_near(region, radii)
            .filter(|impact| !impact.is_basin() && impact.strike.diameter >= diameter);
        let visible = generated.into_iter().filter(is_visible).map(shaped);
        visible.chain(real.copied()).collect()
    }

    /// The share of a crater that younger impacts have left, at its centre.
    fn share_kept(&self, crater: &Strike) -> f64 {
        let centre = crater.within(0.0);
        let reach = f64::from(relief::BASIN_ERASES.zero_at);
        let smallest = LEAST_ERASING_SHARE * crater.diameter;
        let generated = self.generated(centre, reach, smallest, Era::BeforeLava);
        let generated = generated.iter().map(|strike| (strike, false));
        let fixed = self.fixed_near(centre, reach);
        let fixed = fixed.map(|impact| (&impact.strike, impact.is_basin()));
        let left_by = |(strike, is_basin): (&Strike, bool)| {
            let erases = relief::erasure(is_basin);
            let radii = strike.centre.distance(crater.centre) * RADIUS / strike.radius();
            let share = smoothstep(erases.zero_at.into(), erases.one_at.into(), radii);
            1.0 - share * Eraser::new(strike.diameter, 1.0).strength_on(crater.diameter)
        };
        let all = generated.chain(fixed);
        let younger = all.filter(|(strike, _)| strike.age < crater.age);
        younger.map(left_by).product()
    }

    fn guards(&self, region: Cap) -> Guards {
        if self.has_landmarks {
            Guards::of_landmarks(region)
        } else {
            Guards::of_home()
        }
    }
}

fn reaches(strike: &Strike, region: Cap) -> bool {
    strike.within(relief::FURTHEST).meets(region)
}
