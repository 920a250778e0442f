//! Lists the landscape's craters, and the ground that they have cleared of small features.

use super::impact::Impact;
use super::population::Era;
use super::strike::Strike;
use super::{Landscape, rays};
use crate::craters::{Clearing, Crater};
use crate::cube::Cap;
use crate::landmarks::LANDMARKS;

/// A crater of this many metres or more destroys the small craters within this many of its radii.
const SMALLEST_CLEARING: f64 = 4e3;
const CLEARING_RADII: f64 = 1.35;
/// A real plain has no generated crater or rille of this many metres or more near its landing site.
const LARGEST_AT_LANDING: f64 = 250.0;
const LANDING_RADIUS: f64 = 1200.0;

impl Landscape {
    /// The ground in `region` from which large young craters, and real landings, clear small
    /// features. Generated craters count only if they are narrower than `widest_generated`.
    pub fn clearings(&self, region: Cap, widest_generated: f64) -> Vec<Clearing> {
        let history = &self.history;
        let generated =
            history.generated(region, CLEARING_RADII, SMALLEST_CLEARING, Era::AfterLava);
        let generated = generated
            .iter()
            .filter(|strike| strike.diameter < widest_generated);
        let fixed = history.fixed_near(region, CLEARING_RADII);
        let placed = self
            .placed_near(region, CLEARING_RADII)
            .map(|each| &each.impact);
        let strikes = fixed
            .chain(placed)
            .map(|impact| &impact.strike)
            .chain(generated);
        let mut clearings: Vec<Clearing> = strikes
            .filter(|strike| !strike.is_beneath_lava)
            .map(|strike| Clearing {
                cap: strike.within(CLEARING_RADII),
                age: strike.age,
                spares_below: 0.0,
            })
            .collect();
        if self.has_landmarks {
            let landings = LANDMARKS.landings().map(|centre| Clearing {
                cap: Cap {
                    centre,
                    radius: LANDING_RADIUS,
                },
                age: f64::NEG_INFINITY,
                spares_below: LARGEST_AT_LANDING,
            });
            clearings.extend(landings.filter(|clearing| clearing.cap.meets(region)));
        }
        clearings
    }

    /// The craters of at least this `diameter` that can be made out, and are centred within `radii`
    /// of their own radii of `region`. Each comes with whether it is older than the lava.
    pub fn craters(&self, region: Cap, diameter: f64, radii: f64) -> Vec<(Crater, bool)> {
        let visible = self.history.visible(region, radii, diameter);
        let listed = |impact: Impact| (impact.listed(), impact.strike.is_beneath_lava);
        visible.into_iter().map(listed).collect()
    }

    /// The craters with rays that are centred within `radii` of their own radii of `region`, each
    /// with its freshness.
    pub fn young_craters(&self, region: Cap, radii: f64) -> Vec<(Crater, f64)> {
        let generated = self.history.generated(region, radii, 0.0, Era::Rayed);
        let shaped = |strike: Strike| Impact::crater(strike, self.unevenness);
        let fixed = self.history.fixed_near(region, radii).copied();
        let impacts = generated.into_iter().map(shaped).chain(fixed);
        impacts
            .map(|impact| (impact.listed(), rays::freshness(impact.strike.age)))
            .filter(|&(_, freshness)| freshness > 0.0)
            .collect()
    }
}
