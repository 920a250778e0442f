//! Where a vehicle's mass lies, which changes as its tanks drain.
//!
//! The dry body and the contents of each tank are summed by the parallel axis theorem. All mass
//! above the nominal dry mass counts as being in the tanks, an episode's dispersion included.

use super::design::Design;
use crate::each::{Each, MOST_TANKS};
use crate::physics::Inertia;
use glam::DVec3;

/// A tank with no capacity counts as holding this many kilograms, so that it still has a share.
const LEAST_CAPACITY: f64 = 1e-9;

pub(crate) struct Balance {
    pub centre: DVec3,
    /// About that centre.
    pub inertia: Inertia,
}

impl Design {
    /// The contents of each tank, when `kilograms` fill all of them to the same level.
    pub(crate) fn fill(&self, kilograms: f64) -> Each<f64, MOST_TANKS> {
        let capacities = self.tanks.iter().map(|tank| tank.capacity);
        let capacities: Each<f64, MOST_TANKS> = capacities
            .map(|capacity| capacity.max(LEAST_CAPACITY))
            .collect();
        share_out(kilograms, &capacities)
    }

    /// At a total `mass`, with all tanks filled to the same level.
    pub(crate) fn even_balance(&self, mass: f64) -> Balance {
        self.balance_with(&self.fill(self.load_at(mass)))
    }

    /// At a total `mass`, whose load lies in the tanks as their `contents` do.
    pub(crate) fn balance(&self, mass: f64, contents: &[f64]) -> Balance {
        if contents.iter().all(|&kilograms| kilograms <= 0.0) {
            return self.even_balance(mass);
        }
        self.balance_with(&share_out(self.load_at(mass), contents))
    }

    fn load_at(&self, mass: f64) -> f64 {
        (mass - self.dry_mass).max(0.0)
    }

    #[inline]
    fn balance_with(&self, loads: &[f64]) -> Balance {
        let mut mass = self.dry_mass;
        let mut moment = DVec3::ZERO;
        for (tank, &load) in self.tanks.iter().zip(loads) {
            mass += load;
            moment += load * (tank.place - self.centre_of_mass);
        }
        let centre = self.centre_of_mass + moment / mass;

        let mut inertia = Inertia::principal(self.inertia);
        inertia.add_point(self.dry_mass, self.centre_of_mass - centre);
        for (tank, &load) in self.tanks.iter().zip(loads) {
            inertia.moments += tank.own_moment(load);
            inertia.add_point(load, tank.place - centre);
        }
        Balance { centre, inertia }
    }
}

#[inline]
fn share_out(kilograms: f64, proportions: &[f64]) -> Each<f64, MOST_TANKS> {
    let total: f64 = proportions.iter().sum();
    let share_of = |proportion: &f64| kilograms * (proportion / total);
    proportions.iter().map(share_of).collect()
}
