//! The impact basins, which are drawn as very large craters.
//!
//! The first lies under the default site, and the second is a giant on the far side. The rest are
//! random, and most of them lie on the near side. Lengths are in metres.

use crate::craters::shapes::BASIN;
use crate::craters::stamp::Stamp;
use crate::random::Random;
use crate::{RADIUS, Site};
use glam::DVec3;

/// Each basin is the least crowded of this many candidates. That keeps the maria distinct, with
/// mountains between them.
const CANDIDATES: u64 = 4;
/// Basins have room enough when their centres are this share of their summed radii apart.
const ROOM_ENOUGH: f64 = 0.95;
/// A basin of this radius neither crowds others nor draws lava.
const GIANT_RADIUS: f64 = 1e6;

// These have the meanings of the same fields of a [`Stamp`].
const WARP: f64 = 0.2;
const SPOKES: f64 = 0.04;
const RUBBLE: f64 = 0.1;

pub(super) struct Basin {
    centre: DVec3,
    radius: f64,
    pub depth: f64,
    wear: f64,
    random: Random,
}

/// Lays out `count` basins, the home basin first.
pub(super) fn lay_out(count: u32, random: &Random) -> Vec<Basin> {
    let mut basins = Vec::new();
    for index in 0..count {
        let stream = random.fork(index.into());
        let candidates = (0..CANDIDATES).map(|attempt| Basin::new(index, stream.fork(attempt)));
        let roomiest = candidates.max_by(|a, b| a.room(&basins).total_cmp(&b.room(&basins)));
        basins.extend(roomiest);
    }
    basins
}

impl Basin {
    fn new(index: u32, random: Random) -> Self {
        match index {
            0 => Self::home(random),
            1 => Self::far_side_giant(random),
            _ if index.is_multiple_of(4) => Self::ordinary(random, false),
            _ => Self::ordinary(random, true),
        }
    }

    /// The basin that gives every seed a mare at the default site.
    fn home(mut random: Random) -> Self {
        let stray = 0.06 * random.direction();
        Self {
            centre: (Site::default().up() + stray).normalize(),
            radius: 400e3,
            depth: 4000.0,
            wear: 0.002,
            random,
        }
    }

    /// The counterpart of the South Pole–Aitken basin.
    fn far_side_giant(mut random: Random) -> Self {
        let stray = 0.9 * random.direction();
        Self {
            centre: (DVec3::NEG_X + stray).normalize(),
            radius: 1150e3,
            depth: 6500.0,
            wear: 0.015,
            random,
        }
    }

    fn ordinary(mut random: Random, on_near_side: bool) -> Self {
        let anywhere = random.direction();
        let pull_to_earth = if on_near_side { 1.05 } else { 0.0 };
        let size = random.unit();
        let depth = random.range(3500.0, 5200.0);
        let wear = random.range(0.0002, 0.004);
        Self {
            centre: (anywhere + pull_to_earth * DVec3::X).normalize(),
            radius: 210e3 + 420e3 * size * size,
            depth,
            wear,
            random,
        }
    }

    pub fn is_giant(&self) -> bool {
        self.radius >= GIANT_RADIUS
    }

    /// The distance to `direction`, in this basin's radii.
    pub fn radii_to(&self, direction: DVec3) -> f64 {
        self.centre.distance(direction) * RADIUS / self.radius
    }

    /// The distance to the most crowding of `others`, as a share of the two radii together.
    fn room(&self, others: &[Self]) -> f64 {
        let separation = |other: &Self| {
            let distance = other.centre.distance(self.centre) * RADIUS;
            distance / (other.radius + self.radius)
        };
        let rivals = others.iter().filter(|other| !other.is_giant());
        rivals.map(separation).fold(ROOM_ENOUGH, f64::min)
    }

    /// The basin's stamp, with its depth multiplied by `amplitude`.
    pub fn stamp(&self, amplitude: f64) -> Stamp<'static> {
        Stamp {
            table: &BASIN,
            centre: self.centre,
            radius: self.radius,
            depth: self.depth * amplitude,
            wear: self.wear,
            warp: WARP,
            spokes: SPOKES,
            rubble: RUBBLE,
            random: self.random,
        }
    }
}
