//! The chains and clusters of craters that a large impact's ejecta dig.
//!
//! The ground around the impact is divided into sectors, each with a random stream of its own. So a
//! patch draws only the few sectors that point at it. Distances are in the impact's radii.

use super::canvas::SMALLEST_CRATER;
use super::impact::Impact;
use super::strike::{Stream, Strike};
use crate::RADIUS;
use crate::cube::{Cap, tangents};
use crate::math::lerp;
use crate::random::Random;
use glam::{DVec2, DVec3};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// Only a crater of this many metres or more throws secondaries that the landscape can show.
pub(super) const SMALLEST_PARENT: f64 = 40e3;
/// Those of a crater that is more degraded than this have gone.
const MOST_DEGRADED: f64 = 0.769;
const SECTORS: usize = 64;
/// The mean number of chains in a sector, around a crater and around a basin.
const CHAINS: [f64; 2] = [1.32, 2.74];
/// The nearest and the furthest start of a chain, around a crater and around a basin.
const CRATER_RANGE: [f64; 2] = [2.0, 5.5];
const BASIN_RANGE: [f64; 2] = [1.6, 3.4];
/// No secondary of a crater reaches further than this.
pub(super) const FURTHEST: f64 = 6.6;
/// A secondary's diameter as a share of its parent's, and the most that a chain's
/// usual diameter can be in metres.
const SIZE: [f64; 2] = [0.02, 0.055];
const LARGEST: f64 = 17e3;
/// The most craters in a chain, and the step from each to the next in diameters.
const LONGEST_CHAIN: f64 = 6.0;
const STEP: f64 = 0.75;
/// The most that a crater strays from its chain, in diameters. A loose chain is a cluster.
const LOOSEST: f64 = 1.3;
/// The range of a crater's size, as a share of its chain's.
const SIZE_IN_CHAIN: [f64; 2] = [0.65, 1.1];
/// Secondaries strike slowly, so even a new one looks as degraded as this.
const LEAST_DEGRADATION: f64 = 0.5;
/// They also strike low, so they are drawn out away from their parent, by up to this share.
const ELONGATION: f64 = 0.28;
/// The least diameter, in metres. The landscape's corners are too round for a smaller one.
const SMALLEST: f64 = 0.4 * SMALLEST_CRATER;

static BEARINGS: LazyLock<[DVec2; SECTORS]> = LazyLock::new(|| {
    std::array::from_fn(|sector| {
        let (sin, cos) = libm::sincos(TAU * sector as f64 / SECTORS as f64);
        DVec2::new(cos, sin)
    })
});

/// The widest that a secondary of this parent can be, in metres.
pub(super) fn widest(parent_diameter: f64) -> f64 {
    (SIZE[1] * parent_diameter).min(LARGEST) * SIZE_IN_CHAIN[1]
}

/// Gives `found` every secondary of `parent` that is centred in `region`, and some others.
pub(super) fn near(parent: &Strike, is_basin: bool, region: Cap, mut found: impl FnMut(Strike)) {
    if parent.diameter < SMALLEST_PARENT || parent.degradation > MOST_DEGRADED {
        return;
    }
    let (chains, range) = if is_basin {
        (CHAINS[1], BASIN_RANGE)
    } else {
        (CHAINS[0], CRATER_RANGE)
    };
    let axes = tangents(parent.centre);
    let middle = DVec2::from(axes.map(|axis| axis.dot(region.centre))) * RADIUS;
    let sector_width = range[1] * parent.radius() * TAU / SECTORS as f64;
    let margin = region.radius + sector_width + 2.0 * LOOSEST * widest(parent.diameter);
    for (sector, &bearing) in BEARINGS.iter().enumerate() {
        let points_at_region =
            bearing.perp_dot(middle).abs() < margin && bearing.dot(middle) > -margin;
        if points_at_region {
            let mut random = parent.stream(Stream::Secondaries).fork(sector as u64);
            for _ in 0..random.poisson(chains) {
                let chain = Random::new(random.bits(), "");
                lay_chain(parent, axes, bearing, range, chain, &mut found);
            }
        }
    }
}

fn lay_chain(
    parent: &Strike,
    [u, v]: [DVec3; 2],
    bearing: DVec2,
    [nearest, furthest]: [f64; 2],
    mut random: Random,
    found: &mut impl FnMut(Strike),
) {
    // Multiplying two draws makes near chains, small ones and tight ones the commonest.
    let mut mostly_low = || random.unit() * random.unit().sqrt();
    let start = lerp(nearest, furthest, mostly_low()) * parent.radius();
    let largest = (SIZE[1] * parent.diameter).min(LARGEST);
    let size = largest * lerp(SIZE[0] / SIZE[1], 1.0, mostly_low());
    let looseness = LOOSEST * mostly_low() * mostly_low();
    let count = random.range(1.0, LONGEST_CHAIN + 1.0) as u32;
    let aside = random.range(-0.5, 0.5) * start * TAU / SECTORS as f64;
    for index in 0..count {
        let along = start + f64::from(index) * STEP * size;
        let across = aside + looseness * size * random.range(-1.0, 1.0);
        let place = (bearing * along + bearing.perp() * across) / RADIUS;
        let diameter = size * random.range(SIZE_IN_CHAIN[0], SIZE_IN_CHAIN[1]);
        if diameter >= SMALLEST {
            found(Strike {
                centre: (parent.centre + u * place.x + v * place.y).normalize(),
                diameter,
                degradation: lerp(LEAST_DEGRADATION, 1.0, parent.degradation),
                random: random.fork(index.into()),
                ..*parent
            });
        }
    }
}

/// The shape of a secondary. It has no slumps and no peak, whatever its size.
pub(super) fn shape(strike: Strike, parent: &Strike, unevenness: f64) -> Impact {
    let outward = parent.centre.cross(strike.centre).cross(strike.centre);
    let elongation = ELONGATION * strike.stream(Stream::Elongation).unit();
    let crater = Impact::crater(strike, unevenness);
    Impact {
        slumping: 0.0,
        elongation: elongation * outward.normalize(),
        peaks: Default::default(),
        ..crater
    }
}
