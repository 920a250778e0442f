//! Turns the real Moon's craters and basins into impacts. Lengths are in metres.

use super::impact::{Impact, Ring};
use super::rays::Ray;
use super::strike::{Strike, degradation};
use crate::landmarks::{self, Floor, LANDMARKS};
use crate::math::lerp;
use crate::random::Random;
use crate::world::World;

/// The radius of a real basin's floor, in its radii.
const BASIN_FLOOR: f64 = 0.68;
/// Its massifs have this share of the usual height, so that the real ranges stand out among them.
const MASSIF_SHARE: f64 = 0.45;
/// A real crater is drawn this much deeper than it was measured, because its rim is rounded.
const DEPTH_GAIN: f64 = 1.07;
/// A real crater has this share of the usual unevenness, so that its rim stays near its true place.
const UNEVENNESS: f64 = 0.6;
/// One with fresh terraces has this share, because it is known by its scalloped rim.
const TERRACED_UNEVENNESS: f64 = 1.35;
/// A real peak is drawn this much higher, because its foot is buried and its summit is rounded.
const PEAK_GAIN: f64 = 1.2;
/// Its half-width, in the crater's radii. It is measured at the centre, so it is never a ring.
const PEAK_WIDTH: f64 = 0.2;
/// The radius of a floor of lava, in the crater's radii.
const FLOODED_FLOOR: f64 = 0.76;
/// A crater that is this deep for its diameter has not slumped, whatever its size.
const BOWL_DEPTH: f64 = 0.17;
/// The radius of the floor of such a bowl, in its radii.
const BOWL_FLOOR: f64 = 0.22;

pub(super) fn basins(world: &World) -> Vec<Impact> {
    let shaped = |basin: &landmarks::Crater| {
        let strike = strike(world, basin, true);
        let usual = Impact::basin(strike, basin.depth, world.distortion);
        Impact {
            floor: BASIN_FLOOR,
            massifs: Ring {
                height: MASSIF_SHARE * usual.massifs.height,
                ..usual.massifs
            },
            ..usual
        }
    };
    LANDMARKS.basins.iter().map(shaped).collect()
}

/// The real craters that the world's range of diameters allows.
pub(super) fn craters(world: &World) -> Vec<Impact> {
    let settings = &world.craters;
    let has_craters = settings.enabled && world.crater_density > 0.0;
    let allowed = settings.min_diameter..=settings.max_diameter;
    let craters = LANDMARKS.craters.iter();
    craters
        .filter(|crater| has_craters && allowed.contains(&crater.diameter))
        .map(|crater| shape(world, crater))
        .collect()
}

/// The rays that were traced for the real crater that made this strike, if any were.
pub(super) fn rays(strike: &Strike) -> Vec<Ray> {
    let own = LANDMARKS
        .rays
        .iter()
        .filter(|ray| ray.centre == strike.centre);
    let in_radii = |metres: f64| metres / strike.radius();
    own.map(|ray| Ray {
        heading: ray.heading,
        miss: in_radii(ray.miss),
        length: in_radii(ray.length),
        half_width: in_radii(0.5 * ray.width),
        tone: ray.tone,
    })
    .collect()
}

fn strike(world: &World, crater: &landmarks::Crater, is_beneath_lava: bool) -> Strike {
    Strike {
        centre: crater.centre,
        diameter: crater.diameter,
        age: crater.age,
        degradation: degradation(crater.age, world.craters.wear),
        is_beneath_lava,
        // A real crater has the same outline whatever the seed.
        random: Random::new(0, crater.name),
    }
}

fn shape(world: &World, crater: &landmarks::Crater) -> Impact {
    let is_flooded = crater.floor == Floor::Lava;
    let mut strike = strike(world, crater, false);
    if is_flooded {
        // Its lava has covered whatever struck its floor before then.
        strike.age = strike.age.min(world.age.mare);
    }
    let usual = Impact::crater(strike, world.distortion);
    let terracing = usual.ruggedness * (1.0 - strike.degradation);
    let is_bowl = crater.depth > BOWL_DEPTH * crater.diameter;
    Impact {
        depth: DEPTH_GAIN * crater.depth,
        rim: DEPTH_GAIN * crater.rim,
        floor: if is_flooded {
            FLOODED_FLOOR
        } else if is_bowl {
            BOWL_FLOOR
        } else {
            usual.floor
        },
        slumping: if is_bowl { 0.0 } else { usual.slumping },
        peaks: Ring {
            height: PEAK_GAIN * crater.peak,
            radius: 0.0,
            half_width: PEAK_WIDTH,
            ..usual.peaks
        },
        unevenness: usual.unevenness * lerp(UNEVENNESS, TERRACED_UNEVENNESS, terracing),
        has_dark_floor: is_flooded,
        ..usual
    }
}
