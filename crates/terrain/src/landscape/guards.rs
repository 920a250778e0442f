//! Keeps the seed's large craters off the real landmarks, or else off the default site. Lengths are
//! in metres.

use super::population::RAY_LIFE;
use super::strike::Strike;
use super::{rays, secondaries};
use crate::Site;
use crate::cube::Cap;
use crate::landmarks::LANDMARKS;
use glam::DVec3;
use std::sync::LazyLock;

/// The landmarks hold nearly every real crater of this diameter, so the seed makes none.
const LARGEST_GENERATED: f64 = 100e3;
/// They also hold the craters of this diameter that have rays, or lie on the near side's maria.
const LARGEST_GENERATED_YOUNG: f64 = 20e3;
/// A guard further than this from a region forbids no crater whose secondaries or rays reach it.
const FURTHEST_INFLUENCE: f64 = f64::max(
    (secondaries::FURTHEST + CLEARANCE) * 0.5 * LARGEST_GENERATED,
    (rays::FURTHEST + CLEARANCE) * 0.5 * LARGEST_GENERATED_YOUNG,
);
/// A younger crater of this share of a real one's diameter would spoil it.
const SPOILING_SHARE: f64 = 0.22;
/// Any crater of this diameter would spoil a real mountain, and one of this a real plain.
const SPOILS_MOUNTAIN: f64 = 4e3;
const SPOILS_PLAIN: f64 = 0.0;
/// A generated crater is kept this many of its own radii away.
const CLEARANCE: f64 = 1.3;
/// A crater with less than this share of its fresh depth is gentle enough to land in.
const GENTLE_DEPTH: f64 = 0.4;

/// Ground on which the seed may not put a crater that is both larger and younger than this.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    cap: Cap,
    diameter: f64,
    age: f64,
}

static GUARDS: LazyLock<Vec<Guard>> = LazyLock::new(|| {
    let craters = LANDMARKS.craters.iter().map(|crater| Guard {
        cap: Cap {
            centre: crater.centre,
            radius: 0.5 * crater.diameter,
        },
        diameter: SPOILING_SHARE * crater.diameter,
        age: crater.age,
    });
    let at_any_age = |diameter| {
        move |cap| Guard {
            cap,
            diameter,
            age: f64::INFINITY,
        }
    };
    let mountains = LANDMARKS.mountains.iter().flat_map(|each| each.heart());
    let plains = LANDMARKS.plains.iter().flat_map(|each| each.heart());
    craters
        .chain(mountains.map(at_any_age(SPOILS_MOUNTAIN)))
        .chain(plains.map(at_any_age(SPOILS_PLAIN)))
        .collect()
});

/// The rules on generated craters around one region.
pub(super) enum Guards {
    /// Every built-in scenario starts at the default site, which has this direction.
    Home(DVec3),
    Landmarks(Vec<Guard>),
}

impl Guards {
    pub fn of_home() -> Self {
        static HOME: LazyLock<DVec3> = LazyLock::new(|| Site::default().up());
        Self::Home(*HOME)
    }

    pub fn of_landmarks(region: Cap) -> Self {
        let region = region.grown(FURTHEST_INFLUENCE);
        let near = GUARDS.iter().filter(|guard| guard.cap.meets(region));
        Self::Landmarks(near.copied().collect())
    }

    pub fn allow(&self, strike: &Strike) -> bool {
        let reach = strike.within(CLEARANCE);
        match self {
            Self::Home(home) => strike.depth_left() < GENTLE_DEPTH || !reach.contains(*home),
            Self::Landmarks(guards) => {
                let spoils = |guard: &Guard| {
                    strike.diameter > guard.diameter
                        && strike.age < guard.age
                        && reach.meets(guard.cap)
                };
                !would_be_named(strike) && !guards.iter().any(spoils)
            }
        }
    }
}

/// Whether a real crater like this one would be among the landmarks.
fn would_be_named(strike: &Strike) -> bool {
    let may_be_on_near_maria = strike.centre.x > 0.0 && !strike.is_beneath_lava;
    let largest = if strike.age < RAY_LIFE || may_be_on_near_maria {
        LARGEST_GENERATED_YOUNG
    } else {
        LARGEST_GENERATED
    };
    strike.diameter >= largest
}
