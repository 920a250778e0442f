//! What the landscape is laid on: the crust's height, the lava's level and the soil's tone, as they
//! vary over hundreds of kilometres.
//!
//! A world with landmarks takes these from the real Moon. Any other has a high far side, and a
//! *wetness* that is greatest towards the Earth and inside basins. The wettest share of the sphere
//! is mare: the crust is pressed down below the lava there, and elsewhere the lava sinks out of
//! reach. Heights are in metres.

use super::impact::Impact;
use crate::landmarks::{self, Datum};
use crate::math::{Ramp, lerp, quantile, ramp};
use crate::random::Random;
use crate::world::{Ground, World};
use crate::{RADIUS, Site, cube};
use glam::DVec3;
use noise::{NoiseFn, Perlin};

/// The lava's level where there is none: below any ground.
const NO_LAVA: f64 = -30_000.0;
/// The highlands' mean height, and how much higher the middle of the far side is.
const HIGHLAND_LEVEL: f64 = 1300.0;
const FAR_SIDE_RISE: f64 = 1700.0;
/// The highlands' swells: the cells of each in one lunar radius, and its amplitude.
const HIGHLAND_SWELLS: [[f64; 2]; 3] = [[1.1, 2200.0], [3.1, 1670.0], [6.7, 1060.0]];
/// The lava's mean level, and its swells.
const LAVA_LEVEL: f64 = -1900.0;
const LAVA_SWELLS: [[f64; 2]; 2] = [[1.6, 700.0], [5.3, 324.0]];
/// The swells in the soil's tone.
const TONE_SWELLS: [[f64; 2]; 2] = [[2.3, 0.14], [6.1, 0.1]];

/// Wetness rises by 1 from the limb to the middle of the near side. It falls by this at the poles.
const DRY_POLES: f64 = 0.479;
const WETNESS_SWELLS: [[f64; 2]; 3] = [[1.4, 0.75], [3.7, 0.699], [8.3, 0.277]];
/// A basin adds this much wetness within these radii, and takes this much from its rim.
const BASIN_WETNESS: f64 = 0.7;
const IN_BASIN: Ramp = ramp(1.0, 0.6);
const RIM_DRYNESS: f64 = 0.149;
const WITHIN_RIM: Ramp = ramp(1.6, 1.05);
/// The ground around the default site is at least this much wetter than a shore, within these
/// distances in metres.
const HOME_WETNESS: f64 = 0.7;
const NEAR_HOME: Ramp = ramp(520e3, 40e3);
/// Cells along a cube face, in the survey that finds the shore's wetness.
const SURVEY_CELLS: usize = 14;

// These go by how much wetter than a shore the ground is.
/// The highlands come down to the lava's level.
const LOWLAND: Ramp = ramp(-0.796, 0.0);
/// The lava sinks by this much.
const DRY: Ramp = ramp(-0.18, -0.7);
const DRY_DROP: f64 = 7500.0;
/// The lava deepens to its usual depth, and then to its greatest.
const OFFSHORE: Ramp = ramp(-0.18, 0.18);
const FAR_OFFSHORE: Ramp = ramp(0.15, 0.5);
const GREATEST_DEPTH: f64 = 2400.0;
/// The crust stands this far above the lava behind a shore.
const INLAND_HEIGHT: f64 = 500.0;
/// The lava's usual depth, and the swells in that.
const USUAL_DEPTH: f64 = 580.0;
const DEPTH_SWELLS: [[f64; 2]; 2] = [[4.3, 950.0], [11.0, 950.0]];

pub(super) enum Planet {
    Real { has_lava: bool, amplitude: f64 },
    Seeded(Box<Seeded>),
}

pub(super) struct Seeded {
    ground: Ground,
    amplitude: f64,
    noise: Perlin,
    /// The centre and the radius of each basin that draws lava.
    basins: Vec<(DVec3, f64)>,
    /// The wetness at a shore, or `None` if there are no maria.
    shore: Option<f64>,
    home: DVec3,
}

impl Planet {
    /// `amplitude` multiplies the crust's relief.
    pub fn new(world: &World, amplitude: f64, basins: &[Impact]) -> Self {
        if world.landmarks {
            return Self::Real {
                has_lava: world.ground != Ground::Highland,
                amplitude,
            };
        }
        let drawing_lava = basins.iter().map(|basin| &basin.strike);
        let mut seeded = Seeded {
            ground: world.ground,
            amplitude,
            noise: Perlin::new(Random::new(world.seed, "planet").bits() as u32),
            basins: drawing_lava
                .filter(|strike| strike.diameter < RADIUS)
                .map(|strike| (strike.centre, strike.radius()))
                .collect(),
            shore: None,
            home: Site::default().up(),
        };
        if world.ground == Ground::Mixed && world.relief.mare_cover > 0.0 {
            seeded.shore = Some(seeded.wetness_exceeded_by(world.relief.mare_cover));
        }
        Self::Seeded(Box::new(seeded))
    }

    pub fn at(&self, direction: DVec3) -> Datum {
        match *self {
            Self::Seeded(ref seeded) => seeded.at(direction),
            Self::Real {
                has_lava,
                amplitude,
            } => {
                let real = landmarks::datum(direction);
                Datum {
                    crust: amplitude * real.crust,
                    lava: if has_lava {
                        amplitude * real.lava
                    } else {
                        NO_LAVA
                    },
                    tone: real.tone,
                }
            }
        }
    }
}

impl Seeded {
    fn at(&self, direction: DVec3) -> Datum {
        let (crust, lava) = match (self.ground, self.shore) {
            (Ground::Mare, _) => {
                let lava = self.lava_level(direction);
                let depth = self.usual_depth(direction);
                let depth = lerp(depth, GREATEST_DEPTH, self.nearness_to_home(direction));
                (lava - depth, lava)
            }
            (_, Some(shore)) => self.crust_and_lava(direction, shore),
            (_, None) => (self.highland_level(direction), NO_LAVA),
        };
        Datum {
            crust,
            lava,
            tone: self.amplitude.min(1.0) * self.swells(direction, &TONE_SWELLS),
        }
    }

    fn crust_and_lava(&self, direction: DVec3, shore: f64) -> (f64, f64) {
        let natural = self.wetness(direction) - shore;
        let near_home = self.nearness_to_home(direction);
        let wetness = lerp(natural, natural.max(HOME_WETNESS), near_home);
        let level = self.lava_level(direction);
        let lava = level - DRY_DROP * DRY.at(wetness);
        if wetness <= LOWLAND.zero_at {
            return (self.highland_level(direction), lava);
        }
        let shallows = lerp(
            -INLAND_HEIGHT,
            self.usual_depth(direction),
            OFFSHORE.at(wetness),
        );
        let depth = lerp(shallows, GREATEST_DEPTH, FAR_OFFSHORE.at(wetness));
        let crust = lerp(
            self.highland_level(direction),
            level - depth,
            LOWLAND.at(wetness),
        );
        (crust, lava)
    }

    fn nearness_to_home(&self, direction: DVec3) -> f64 {
        NEAR_HOME.at(direction.distance(self.home) * RADIUS)
    }

    fn highland_level(&self, direction: DVec3) -> f64 {
        let tilted = HIGHLAND_LEVEL - FAR_SIDE_RISE * direction.x;
        self.amplitude * (tilted + self.swells(direction, &HIGHLAND_SWELLS))
    }

    fn lava_level(&self, direction: DVec3) -> f64 {
        self.amplitude * (LAVA_LEVEL + self.swells(direction, &LAVA_SWELLS))
    }

    fn usual_depth(&self, direction: DVec3) -> f64 {
        // Level ground has nothing to show above its lava.
        let relief = self.amplitude.min(1.0);
        let uneven = USUAL_DEPTH + self.swells(direction, &DEPTH_SWELLS);
        lerp(GREATEST_DEPTH, uneven, relief)
    }

    fn wetness(&self, direction: DVec3) -> f64 {
        let mut wetness = direction.x - DRY_POLES * direction.z * direction.z;
        for &(centre, radius) in &self.basins {
            let radii = centre.distance(direction) * RADIUS / radius;
            wetness += (BASIN_WETNESS + RIM_DRYNESS) * IN_BASIN.at(radii);
            wetness -= RIM_DRYNESS * WITHIN_RIM.at(radii);
        }
        wetness + self.swells(direction, &WETNESS_SWELLS)
    }

    /// The wetness that this share of the sphere exceeds.
    fn wetness_exceeded_by(&self, share: f64) -> f64 {
        let middle = |cell: usize| (2 * cell + 1) as f64 / SURVEY_CELLS as f64 - 1.0;
        let mut found = Vec::new();
        for face in 0..cube::FACES.len() {
            for cell in 0..SURVEY_CELLS * SURVEY_CELLS {
                let [a, b] = [cell % SURVEY_CELLS, cell / SURVEY_CELLS].map(middle);
                found.push(self.wetness(cube::direction(face, a, b)));
            }
        }
        found.sort_by(f64::total_cmp);
        quantile(&found, 1.0 - share)
    }

    /// A sum of noises, each with its own number of cells to a lunar radius and its own amplitude.
    fn swells(&self, direction: DVec3, swells: &[[f64; 2]]) -> f64 {
        let swell = |&[cells, amplitude]: &[f64; 2]| {
            // The shift gives each a pattern of its own.
            let place = direction * cells + 7.0 * cells;
            amplitude * self.noise.get(place.to_array())
        };
        swells.iter().map(swell).sum()
    }
}
