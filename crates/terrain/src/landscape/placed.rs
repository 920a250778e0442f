//! Gives the large craters that a world file places the shapes of natural ones.

use super::canvas::SMALLEST_CRATER;
use super::impact::Impact;
use super::strike::{Strike, degradation};
use crate::craters::fresh_depth;
use crate::craters::shapes::EJECTA_FALLOFF;
use crate::random::Random;
use crate::world::{PlacedCrater, Profile, World};

/// A placed crater is as weathered as one of this many billion years, which is about Tycho's age.
const AGE: f64 = 0.1;
/// The range of the ejecta's width, in radii.
const EJECTA_WIDTHS: [f64; 2] = [0.3, 1.6];
/// Each unit of `spokes` adds this share of a natural crater's rays, up to this many units.
const RAYS_PER_SPOKES: f64 = 0.7;
const BRIGHTEST_SPOKES: f64 = 2.0;

pub(super) struct PlacedImpact {
    pub impact: Impact,
    /// Multiplies the brightness of its rays.
    pub rays: f64,
}

/// Whether the landscape draws this crater. A small one, and a cone or a paraboloid, is stamped as
/// in geology 1.
pub(crate) fn is_landscape_crater(world: &World, crater: &PlacedCrater) -> bool {
    world.geology > 1
        && 2.0 * crater.radius >= SMALLEST_CRATER
        && crater.profile == Profile::Measured
}

/// The world's large placed craters. The last in the file is the youngest, and so comes first.
pub(super) fn impacts(world: &World) -> Vec<PlacedImpact> {
    let random = Random::new(world.seed, "placed");
    let keyed = world.crater.iter().enumerate().rev();
    keyed
        .filter(|(_, crater)| is_landscape_crater(world, crater))
        .map(|(key, crater)| PlacedImpact {
            impact: shape(crater, random.fork(key as u64)),
            rays: RAYS_PER_SPOKES * crater.spokes.min(BRIGHTEST_SPOKES),
        })
        .collect()
}

fn shape(crater: &PlacedCrater, random: Random) -> Impact {
    let strike = Strike {
        centre: crater.direction(),
        diameter: 2.0 * crater.radius,
        age: AGE,
        degradation: degradation(AGE, 1.0),
        is_beneath_lava: false,
        random,
    };
    let usual = Impact::crater(strike, crater.turbulence.unwrap_or(1.0));
    let mut impact =
        usual.scaled(crater.depth.unwrap_or(fresh_depth(strike.diameter)) / usual.depth);
    impact.rim = crater.rim_height.unwrap_or(impact.rim);
    if crater.central_peak > 0.0 {
        impact.peaks.height = crater.central_peak;
    }
    if let Some(falloff) = crater.rim_falloff {
        let [narrowest, widest] = EJECTA_WIDTHS;
        let width = usual.ejecta_width * EJECTA_FALLOFF / falloff;
        impact.ejecta_width = width.clamp(narrowest, widest);
    }
    impact.scouring += crater.spokes;
    impact
}
