//! Keeps a camera's tiles within the memory budget, by giving it less reach than it wants.
//!
//! The reach is cut step by step until the tiles fit, so all the picture loses detail evenly. It is
//! given back only when the view has changed, or a still picture might never settle.

use crate::moon::cameras::Viewpoint;
use crate::moon::reach::Reach;

/// Each step changes the reach by this ratio, and so the number of tiles by about a quarter.
const STEP: f64 = 1.12;
/// A step is given back if the tiles take less than this share of the budget.
const ROOM_TO_GROW: f64 = 0.7;

#[derive(Default)]
pub struct Allowance(Option<Cut>);

struct Cut {
    most: Reach,
    /// The view that was last over the budget.
    viewpoint: Viewpoint,
}

/// What one choice of tiles asks of the budget.
pub struct Demand {
    pub reach: Reach,
    pub share_of_budget: f64,
    /// Whether every tile that it wants is built, so that the share will not grow.
    pub is_complete: bool,
}

impl Allowance {
    pub fn limit(&mut self, wanted: Reach) -> Reach {
        self.0.take_if(|cut| cut.most >= wanted);
        self.0.as_ref().map_or(wanted, |cut| cut.most)
    }

    /// Says whether it changed, in which case the tiles are to be chosen again.
    pub fn adjust(&mut self, demand: &Demand, viewpoint: &Viewpoint) -> bool {
        if demand.share_of_budget > 1.0 && demand.reach > Reach::LEAST {
            self.0 = Some(Cut {
                most: Reach((demand.reach.0 / STEP).max(Reach::LEAST.0)),
                viewpoint: *viewpoint,
            });
            return true;
        }
        let has_room = demand.is_complete && demand.share_of_budget < ROOM_TO_GROW;
        match &mut self.0 {
            Some(cut) if has_room && cut.viewpoint != *viewpoint => {
                cut.most.0 *= STEP;
                true
            }
            _ => false,
        }
    }
}
