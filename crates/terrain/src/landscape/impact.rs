//! One large crater or basin, and the proportions that follow from its size and its age.
//!
//! Fresh depths, rims and floors are Pike's (1977). An old crater of this size has not diffused, as
//! a small one has. It has filled with ejecta, so it is shallower and has a wider floor, and it
//! still has a rim. How much it fills was fitted to the real highlands, as `docs/terrain.md` tells.
//! Lengths are in metres, unless they are said to be in radii.

use super::strike::{ByRuin, BySize, Stream, Strike};
use crate::craters::{Crater, fresh_depth};
use crate::math::{Ramp, lerp, ramp};
use glam::DVec3;
use libm::pow;

/// Bowls give way to flat floors over these diameters.
const COMPLEX: Ramp = ramp(12e3, 24e3);
/// Smooth walls give way to terraces and hummocks over these.
const RUGGED: Ramp = ramp(24e3, 75e3);
/// Craters take on the rings of a basin over these diameters.
const RINGED: Ramp = ramp(130e3, 200e3);

/// Pike's depths are multiplied by this, because rounding the rim takes some away.
const DEPTH_GAIN: f64 = 1.1;
/// A crater is up to this share deeper or shallower than others of its size and age.
const DEPTH_SCATTER: f64 = 0.15;
/// A ruined crater has lost this share of its rim.
const RIM_LOSS: BySize = BySize {
    small: 0.963,
    large: 0.786,
};
/// The radius of a fresh bowl's floor, in radii.
const BOWL_FLOOR: f64 = 0.2;
/// The radius that a floor widens to as it is ruined.
const RUINED_FLOOR: BySize = BySize {
    small: 0.448,
    large: 0.7,
};
/// No fresh floor is wider than this.
const WIDEST_FLOOR: f64 = 0.68;
/// A ruined rim is rounded over this many radii, but over no more than this many metres.
const RUINED_ROUNDING: f64 = 0.464;
const MOST_ROUNDING: f64 = 4100.0;
/// The ejecta end this many radii beyond the rim.
const EJECTA_WIDTH: ByRuin = ByRuin {
    fresh: 1.2,
    ruined: 0.65,
};

/// A central peak's height for each metre of diameter, and the height at which peaks stop growing.
const PEAK_PER_DIAMETER: f64 = 0.032;
const HIGHEST_PEAK: f64 = 2300.0;
/// A peak has at least this share of that height.
const LEAST_PEAK_SHARE: f64 = 0.3;
/// Peaks appear over these diameters, and are buried over these degradations.
const HAS_PEAK: Ramp = ramp(16e3, 32e3);
const PEAK_SHOWS: Ramp = ramp(0.95, 0.4);
/// The half-width of a central peak and of a ring of peaks, and that ring's radius, in radii.
const PEAK_WIDTH: f64 = 0.2;
const PEAK_RING_WIDTH: f64 = 0.11;
const PEAK_RING_RADIUS: f64 = 0.46;
/// How much rubble breaks up a lone peak and a cluster of peaks, and the diameters between the two.
const LONE_PEAK_LUMPINESS: f64 = 0.35;
const CLUSTER_LUMPINESS: f64 = 0.75;
const CLUSTERED: Ramp = ramp(45e3, 105e3);
/// The size of the lumps in each, in half-widths. A basin's massifs are like lone peaks.
const LONE_LUMP_SIZE: f64 = 1.6;
const CLUSTER_LUMP_SIZE: f64 = 0.75;

/// A basin's floor, and the place and half-width of the massifs on its rim, in radii. Then how
/// much rubble breaks those up.
const BASIN_FLOOR: f64 = 0.55;
const MASSIF_RADIUS: f64 = 1.03;
const MASSIF_WIDTH: f64 = 0.13;
const MASSIF_LUMPINESS: f64 = 1.0;
/// The height of a fresh basin's massifs, and of its rim as a share of its depth.
const MASSIF_HEIGHT: f64 = 3200.0;
const BASIN_RIM_SHARE: f64 = 0.358;

/// The `wear` that a listed crater is given when it is ruined. It can still be made out.
const RUINED_WEAR: f64 = 0.14;

/// A ring of mountains. A central peak is a ring with no radius.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ring {
    pub height: f64,
    /// These two are in the crater's radii.
    pub radius: f64,
    pub half_width: f64,
    /// How much rubble breaks it up, as a share of its height.
    pub lumpiness: f64,
    /// The longest of that rubble, in its half-widths.
    pub lump_size: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Impact {
    pub strike: Strike,
    /// From the rim down to the floor.
    pub depth: f64,
    /// From the ground around up to the rim.
    pub rim: f64,
    /// The floor's radius and the ejecta's width, in radii.
    pub floor: f64,
    pub ejecta_width: f64,
    /// The distance to either side over which the rim is rounded.
    pub rounding: f64,
    /// 0 for a bowl, and 1 for a crater whose walls have slumped.
    pub slumping: f64,
    /// 0 for smooth walls and ejecta, and 1 for those of the largest craters.
    pub ruggedness: f64,
    /// The level direction in which it is drawn out. Its length is the share by which it is.
    pub elongation: DVec3,
    pub peaks: Ring,
    pub massifs: Ring,
    /// Multiplies the unevenness of its outline and its walls.
    pub unevenness: f64,
    /// Multiplies the heights of its hummocks and furrows.
    pub roughness: f64,
    /// Multiplies the ridges that run out over its ejecta.
    pub scouring: f64,
    /// Whether lava has covered its floor.
    pub has_dark_floor: bool,
}

impl Impact {
    /// A crater of the usual proportions.
    pub fn crater(strike: Strike, unevenness: f64) -> Self {
        let Strike {
            diameter,
            degradation,
            ..
        } = strike;
        let mut random = strike.stream(Stream::Proportions);
        let slumping = COMPLEX.at(diameter);
        let scatter = 1.0 + DEPTH_SCATTER * random.range(-1.0, 1.0);
        let fresh_floor = lerp(BOWL_FLOOR, complex_floor(diameter), slumping);
        let ruined_floor = RUINED_FLOOR.at(diameter).max(fresh_floor);
        let rim_left = 1.0 - degradation * RIM_LOSS.at(diameter);
        Self {
            strike,
            depth: DEPTH_GAIN * scatter * fresh_depth(diameter) * strike.depth_left(),
            rim: fresh_rim(diameter) * rim_left,
            floor: lerp(fresh_floor, ruined_floor, degradation),
            ejecta_width: EJECTA_WIDTH.at(degradation),
            rounding: degradation * (RUINED_ROUNDING * strike.radius()).min(MOST_ROUNDING),
            slumping,
            ruggedness: RUGGED.at(diameter),
            elongation: DVec3::ZERO,
            peaks: peaks(&strike, random.range(LEAST_PEAK_SHARE, 1.0)),
            massifs: Ring::default(),
            unevenness,
            roughness: 1.0,
            scouring: 1.0,
            has_dark_floor: false,
        }
    }

    /// A basin, with massifs along its rim.
    pub fn basin(strike: Strike, depth: f64, unevenness: f64) -> Self {
        let crater = Self::crater(strike, unevenness);
        Self {
            depth,
            rim: BASIN_RIM_SHARE * depth,
            floor: BASIN_FLOOR,
            ejecta_width: EJECTA_WIDTH.fresh,
            massifs: Ring {
                height: MASSIF_HEIGHT * strike.depth_left(),
                radius: MASSIF_RADIUS,
                half_width: MASSIF_WIDTH,
                lumpiness: MASSIF_LUMPINESS,
                lump_size: LONE_LUMP_SIZE,
            },
            ..crater
        }
    }

    /// This impact with all of its heights multiplied by `gain`.
    pub fn scaled(mut self, gain: f64) -> Self {
        self.depth *= gain;
        self.rim *= gain;
        self.roughness *= gain;
        self.peaks.height *= gain;
        self.massifs.height *= gain;
        self
    }

    pub fn is_basin(&self) -> bool {
        self.massifs.half_width > 0.0
    }

    /// The crater as queries list it.
    pub fn listed(&self) -> Crater {
        let strike = &self.strike;
        Crater {
            direction: strike.centre,
            diameter: strike.diameter,
            age: strike.age,
            wear: RUINED_WEAR * strike.battering(),
            fresh_depth: self.depth,
            diffuses: false,
            random: strike.random,
        }
    }
}

/// The rim's height above the ground around.
fn fresh_rim(diameter: f64) -> f64 {
    let kilometres = diameter / 1000.0;
    let as_a_bowl = 36.0 * kilometres;
    let as_a_complex_crater = 236.0 * pow(kilometres, 0.399);
    as_a_bowl.min(as_a_complex_crater)
}

/// The radius of a complex crater's floor, in radii.
fn complex_floor(diameter: f64) -> f64 {
    (0.187 * pow(diameter / 1000.0, 0.249)).min(WIDEST_FLOOR)
}

/// A central peak, which opens out into a ring in the largest craters. It has `share` of the
/// greatest height for its size.
fn peaks(strike: &Strike, share: f64) -> Ring {
    let diameter = strike.diameter;
    let fresh = (PEAK_PER_DIAMETER * diameter).min(HIGHEST_PEAK) * HAS_PEAK.at(diameter);
    let ringed = RINGED.at(diameter);
    let clustered = CLUSTERED.at(diameter) * (1.0 - ringed);
    Ring {
        height: share * fresh * PEAK_SHOWS.at(strike.degradation),
        radius: PEAK_RING_RADIUS * ringed,
        half_width: lerp(PEAK_WIDTH, PEAK_RING_WIDTH, ringed),
        lumpiness: lerp(
            LONE_PEAK_LUMPINESS,
            CLUSTER_LUMPINESS,
            clustered.max(ringed),
        ),
        lump_size: lerp(LONE_LUMP_SIZE, CLUSTER_LUMP_SIZE, clustered),
    }
}
