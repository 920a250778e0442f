//! The layer of natural craters. It goes through the populations, and draws or lists the craters of
//! each that can reach the ground in question.

use super::clearing::{Clearing, survives};
use super::crater::Crater;
use super::population::{Population, freshness, populations};
use super::rays::{BLANKET_REACH, add_rays, ray_reach};
use super::stamp::{Stamp, add_stamps};
use crate::cube::Cap;
use crate::field::{Field, RESOLVED};
use crate::world::World;
use std::ops::Range;

pub(crate) struct Impacts {
    populations: Vec<Population>,
    distortion: f64,
    ray_strength: f64,
}

impl Impacts {
    /// The craters that are narrower than `widest`, which is a power of two or infinity.
    pub fn new(world: &World, widest: f64) -> Self {
        Self {
            populations: populations(world, widest),
            distortion: world.distortion,
            ray_strength: world.craters.rays,
        }
    }

    pub fn add_to(&self, field: &mut Field, clearings: &[Clearing]) {
        for population in &self.populations {
            self.add_relief(field, population, clearings);
        }
        if field.shaded && self.ray_strength > 0.0 {
            for population in self.young_populations() {
                self.add_brightness(field, population, clearings);
            }
        }
    }

    fn add_relief(&self, field: &mut Field, population: &Population, clearings: &[Clearing]) {
        let band = field.band;
        let is_in_band = band.overlaps(population.smallest(), population.largest());
        if !is_in_band || !field.wants(population.channel()) {
            return;
        }
        let radius = 0.5 * population.largest();
        let reach = Stamp::furthest(self.distortion) * radius;
        let smoothest = radius.max(band.spacing);
        let region = field.region(smoothest).grown(reach);
        let craters = population.within(region);
        let surviving = craters.filter(|crater| survives(crater, clearings));
        let stamps = surviving.map(|crater| {
            let weight = band.weight(crater.diameter);
            Stamp::natural(&crater, self.distortion, weight)
        });
        add_stamps(field, population.channel(), stamps);
    }

    /// A crater that is too small to resolve may still show as a bright spot, so it is the width of
    /// its ejecta blanket that is compared with the spacing.
    fn add_brightness(&self, field: &mut Field, population: &Population, clearings: &[Clearing]) {
        let band = field.band;
        let widest_blanket = BLANKET_REACH * population.largest();
        if widest_blanket <= RESOLVED.zero_at * band.spacing {
            return;
        }
        let radius = 0.5 * population.largest();
        let reach = ray_reach(population.largest(), 1.0) * radius;
        let craters = population.within(field.region(radius).grown(reach));
        for crater in craters.filter(|crater| survives(crater, clearings)) {
            let blanket_samples = BLANKET_REACH * crater.diameter / band.spacing;
            let weight = RESOLVED.at(blanket_samples) * band.unmeasured(crater.diameter);
            add_rays(
                field,
                &crater,
                freshness(&crater),
                self.ray_strength * weight,
            );
        }
    }

    /// The craters of `diameters` that are centred within `radii` of their own radii of `region`.
    /// Each comes with whether it is older than the lava.
    pub fn list(&self, region: Cap, diameters: Range<f64>, radii: f64) -> Vec<(Crater, bool)> {
        let mut found = Vec::new();
        for population in &self.populations {
            if population.largest() >= diameters.start && population.smallest() < diameters.end {
                let near = population.near(region, radii);
                let wanted = near.filter(|crater| diameters.contains(&crater.diameter));
                found.extend(wanted.map(|crater| (crater, population.is_older_than_lava())));
            }
        }
        found
    }

    /// The young craters that are centred within `radii` of their own radii of `region`, each with
    /// its freshness. Octaves that lie wholly below the diameter `smallest` are left out.
    pub fn young(&self, region: Cap, smallest: f64, radii: f64) -> Vec<(Crater, f64)> {
        self.young_populations()
            .filter(|population| population.largest() > smallest)
            .flat_map(|population| population.near(region, radii))
            .map(|crater| (crater, freshness(&crater)))
            .collect()
    }

    fn young_populations(&self) -> impl Iterator<Item = &Population> {
        self.populations
            .iter()
            .filter(|population| population.is_young())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Site;
    use crate::craters::laws::{chronology, production};

    fn density(world: &World, smallest: f64, radius: f64, keep: impl Fn(&Crater) -> bool) -> f64 {
        let region = Cap {
            centre: Site::new(35.0, 45.0).unwrap().up(),
            radius,
        };
        let craters = Impacts::new(world, f64::INFINITY).list(region, smallest..f64::INFINITY, 0.0);
        craters.iter().filter(|(crater, _)| keep(crater)).count() as f64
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
