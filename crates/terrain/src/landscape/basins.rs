//! Lays out the basins of a world that has no landmarks. Lengths are in metres.

use super::impact::Impact;
use super::population::{Era, Span};
use super::strike::LARGEST_CRATER;
use crate::random::Random;
use crate::world::World;
use glam::DVec3;

/// The counterpart of the South Pole–Aitken basin, which is the oldest and lies on the far side.
const GIANT_DIAMETER: f64 = 2200e3;
const GIANT_DEPTH: f64 = 6500.0;
/// The others run from a little over the largest crater up to this diameter. Most are small.
const LARGEST: f64 = 1150e3;
const LEAST_SHARE: f64 = 0.1;
/// The depth of one that is fresh.
const DEPTH: f64 = 5660.0;
/// Each is older than a share of the ancient craters within this range.
const AGE_RANKS: [f64; 2] = [0.219, 0.95];
/// Each is the least crowded of this many candidates, which keeps the maria distinct.
const CANDIDATES: u64 = 3;

pub(super) fn lay_out(world: &World) -> Vec<Impact> {
    let span = Span::new(world, Era::BeforeLava);
    let mut basins: Vec<Impact> = Vec::new();
    for index in 0..world.relief.basins {
        let stream = Random::new(world.seed, "basins").fork(index.into());
        if index == 0 {
            basins.push(giant(world, &span, stream));
            continue;
        }
        let room = |basin: &Impact| room(basin, &basins[1..]);
        let candidates = (0..CANDIDATES).map(|key| ordinary(world, &span, stream.fork(key)));
        let roomiest = candidates.max_by(|a, b| room(a).total_cmp(&room(b)));
        basins.extend(roomiest);
    }
    basins
}

fn giant(world: &World, span: &Span, mut random: Random) -> Impact {
    let pole = DVec3::Z.copysign(DVec3::splat(random.range(-1.0, 1.0)));
    let centre = (DVec3::NEG_X + 1.2 * pole + 0.4 * random.direction()).normalize();
    let strike = span.strike(1.0, centre, GIANT_DIAMETER, random);
    Impact::basin(strike, GIANT_DEPTH, world.distortion)
}

fn ordinary(world: &World, span: &Span, mut random: Random) -> Impact {
    let size = random.unit();
    let share = LEAST_SHARE + (1.0 - LEAST_SHARE) * size * size;
    let diameter = LARGEST_CRATER + (LARGEST - LARGEST_CRATER) * share;
    let age_rank = random.range(AGE_RANKS[0], AGE_RANKS[1]) * random.unit().sqrt();
    let strike = span.strike(age_rank, random.direction(), diameter, random);
    Impact::basin(strike, DEPTH * strike.depth_left(), world.distortion)
}

/// The distance to the most crowding of `others`, as a share of the two radii together. It is
/// never more than 1.
fn room(basin: &Impact, others: &[Impact]) -> f64 {
    let separation = |other: &Impact| {
        let distance = other.strike.centre.distance(basin.strike.centre) * crate::RADIUS;
        distance / (other.strike.radius() + basin.strike.radius())
    };
    others.iter().map(separation).fold(1.0, f64::min)
}
