//! Rilles, grabens, fractures and wrinkle ridges.
//!
//! Each line is a branching random walk from a point of a Poisson scatter. It is drawn as a string
//! of smooth, round beads, close enough to merge into a trough or a ridge. The shapes were chosen
//! by eye, and are not fitted to data. Lengths are in metres.

use super::lava::mare_channel;
use crate::RADIUS;
use crate::craters::Clearing;
use crate::cube::{self, Cap, tangents};
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::random::Random;
use crate::world::{Ground, World};
use glam::DVec3;

/// Geology 1's lines.
const FIRST_KINDS: [Kind; 5] = [
    Kind {
        name: "sinuous rilles",
        form: Form::Rille,
        only_on_lava: true,
        per_km2: 1.6e-5,
        length: 110e3,
        half_width: 1100.0,
        height: -240.0,
        meander: 0.30,
        branching: 0.004,
    },
    Kind {
        name: "grabens",
        form: Form::Rille,
        only_on_lava: false,
        per_km2: 0.6e-5,
        length: 150e3,
        half_width: 1700.0,
        height: -210.0,
        meander: 0.035,
        branching: 0.012,
    },
    Kind {
        name: "fractures",
        form: Form::Rille,
        only_on_lava: false,
        per_km2: 4e-4,
        length: 7e3,
        half_width: 110.0,
        height: -17.0,
        meander: 0.12,
        branching: 0.03,
    },
    Kind {
        name: "ridge arches",
        form: Form::Ridge,
        only_on_lava: true,
        per_km2: 5e-5,
        length: 150e3,
        half_width: 5200.0,
        height: 130.0,
        meander: 0.12,
        branching: 0.03,
    },
    Kind {
        name: "wrinkles",
        form: Form::Ridge,
        only_on_lava: true,
        per_km2: 2.2e-4,
        length: 45e3,
        half_width: 950.0,
        height: 55.0,
        meander: 0.17,
        branching: 0.025,
    },
];

/// Geology 2's lines. Its wrinkle ridges are part of the landscape.
const SECOND_KINDS: [Kind; 3] = [
    Kind {
        per_km2: 2.0e-5,
        length: 90e3,
        half_width: 650.0,
        height: -130.0,
        meander: 0.38,
        ..FIRST_KINDS[0]
    },
    Kind {
        only_on_lava: true,
        per_km2: 0.8e-5,
        half_width: 1300.0,
        height: -130.0,
        ..FIRST_KINDS[1]
    },
    Kind {
        only_on_lava: true,
        per_km2: 1e-4,
        ..FIRST_KINDS[2]
    },
];
/// A line is taken to be this many billion years old, so that a younger crater cuts it.
const AGE: f64 = 3.3;

/// The shortest line, as a share of its kind's length.
const SHORTEST: f64 = 0.4;
/// The range of the factor on a line's width and height.
const LEAST_SCALE: f64 = 0.65;
const MOST_SCALE: f64 = 1.3;
/// A line counts as a feature this many half-widths across, when it is compared with the spacing.
pub(super) const SIZE_IN_HALF_WIDTHS: f64 = 4.0;

/// The distance between beads, in half-widths.
pub(super) const BEAD_STEP: f64 = 0.45;
/// A bead's share of the line's height. Overlapping beads supply the rest.
pub(super) const BEAD_HEIGHT: f64 = 0.5;
/// The square of the blur that prevents aliasing, in square sample spacings.
const BEAD_BLUR_SQUARED: f64 = 2.5;
/// The width of a bead's finest detail, as a share of its radius.
const BEAD_SMOOTHNESS: f64 = 0.1;
/// How quickly a line reaches its full height from either end.
const END_STEEPNESS: f64 = 5.0;

/// The share of one step's turn that carries over to the next.
const TURN_KEPT: f64 = 0.7;
/// The pull back towards the first heading, which keeps a meander from tying knots.
const PULL_TO_COURSE: f64 = 0.25;

/// The tangent of the angle at which a branch leaves.
const BRANCH_SPREAD: f64 = 0.7;
/// A branch's share of the length that its parent has left, and of its parent's scale.
const BRANCH_LENGTH: f64 = 0.55;
const BRANCH_SCALE: f64 = 0.65;
/// A line of this scale or less does not branch.
const LEAST_BRANCHING_SCALE: f64 = 0.45;

/// One kind of line.
struct Kind {
    /// The name keys the random stream, so changing it moves every line.
    name: &'static str,
    form: Form,
    only_on_lava: bool,
    per_km2: f64,
    length: f64,
    half_width: f64,
    /// Negative for a trough.
    height: f64,
    /// How sharply the path wanders, in radians for each bead.
    meander: f64,
    /// The chance of a branch at each bead.
    branching: f64,
}

/// Which of the world's settings multiplies the number of lines.
#[derive(Clone, Copy)]
enum Form {
    Rille,
    Ridge,
}

/// The lines of one kind in one world.
struct Family {
    kind: &'static Kind,
    random: Random,
    per_m2: f64,
    channel: Channel,
}

pub(crate) struct Cracks {
    families: Vec<Family>,
}

/// Where beads are wanted, and how much of their height.
struct Window<'a> {
    region: Cap,
    weight: f64,
    clearings: &'a [Clearing],
}

impl Window<'_> {
    fn shows(&self, centre: DVec3, width: f64) -> bool {
        let removes = |clearing: &Clearing| clearing.removes(centre, width, AGE);
        self.region.contains(centre) && !self.clearings.iter().any(removes)
    }
}

/// A line or a branch that is being traced.
#[derive(Clone, Copy)]
struct Walk {
    at: DVec3,
    heading: DVec3,
    length: f64,
    /// The factor on its kind's width and height.
    scale: f64,
    random: Random,
}

impl Cracks {
    pub fn new(world: &World) -> Self {
        let kinds: &[Kind] = if world.geology > 1 {
            &SECOND_KINDS
        } else {
            &FIRST_KINDS
        };
        let families = kinds.iter().filter_map(|kind| Family::new(world, kind));
        Self {
            families: families.collect(),
        }
    }

    pub fn add_to(&self, field: &mut Field, clearings: &[Clearing]) {
        for family in &self.families {
            family.add_to(field, clearings);
        }
    }
}

impl Family {
    /// Gives `None` if the world has no lines of this kind.
    fn new(world: &World, kind: &'static Kind) -> Option<Self> {
        let lacks_lava = kind.only_on_lava && world.ground == Ground::Highland;
        if !world.cracks.enabled || lacks_lava {
            return None;
        }
        let abundance = match kind.form {
            Form::Rille => world.cracks.rilles,
            Form::Ridge => world.cracks.ridges,
        };
        let per_m2 = kind.per_km2 * abundance * 1e-6;
        let channel = if kind.only_on_lava {
            mare_channel(world.ground)
        } else {
            Channel::Young
        };
        (per_m2 > 0.0).then(|| Self {
            kind,
            random: Random::new(world.seed, kind.name),
            per_m2,
            channel,
        })
    }

    fn add_to(&self, field: &mut Field, clearings: &[Clearing]) {
        let kind = self.kind;
        let weight = field.band.weight(SIZE_IN_HALF_WIDTHS * kind.half_width);
        if weight == 0.0 || !field.wants(self.channel) {
            return;
        }
        let widest_bead = MOST_SCALE * kind.half_width + 2.0 * field.band.spacing;
        let region = field.region(widest_bead).grown(widest_bead);
        let within_reach = region.grown(kind.length);
        let window = Window {
            region,
            weight,
            clearings,
        };
        for (start, random) in cube::scatter(&self.random, self.per_m2, kind.length, within_reach) {
            self.trace(field, &window, Walk::new(kind, start, random));
        }
    }

    /// Follows a walk and its branches, and draws the beads that are in the `window`.
    fn trace(&self, field: &mut Field, window: &Window, mut walk: Walk) {
        let kind = self.kind;
        let half_width = kind.half_width * walk.scale;
        let bead_height = BEAD_HEIGHT * kind.height * walk.scale;
        let step = BEAD_STEP * half_width;
        let beads = (walk.length / step) as u32;
        let course = walk.heading;
        let mut turn = 0.0;
        for bead in 0..beads {
            let remaining = f64::from(beads - bead) * step;
            if !window.region.grown(remaining).contains(walk.at) {
                return;
            }
            let left = walk.at.cross(walk.heading);
            let swerve = walk.random.range(-1.0, 1.0) + PULL_TO_COURSE * left.dot(course);
            turn = TURN_KEPT * turn + kind.meander * swerve;
            walk.advance(left * turn, step);

            if walk.random.unit() < kind.branching && walk.scale > LEAST_BRANCHING_SCALE {
                let branch = walk.branch(left * BRANCH_SPREAD.copysign(turn), remaining, bead);
                self.trace(field, window, branch);
            }
            if window.shows(walk.at, 2.0 * half_width) {
                let along = (f64::from(bead) + 0.5) / f64::from(beads);
                let taper = (END_STEEPNESS * along * (1.0 - along)).min(1.0);
                let height = bead_height * taper * window.weight;
                add_bead(field, self.channel, walk.at, half_width, height);
            }
        }
    }
}

impl Walk {
    fn new(kind: &Kind, at: DVec3, mut random: Random) -> Self {
        let [u, v] = tangents(at);
        let heading = (u * random.normal() + v * random.normal()).normalize_or(u);
        let length = kind.length * random.range(SHORTEST, 1.0);
        let scale = random.range(LEAST_SCALE, MOST_SCALE);
        Self {
            at,
            heading,
            length,
            scale,
            random,
        }
    }

    /// Bends the heading by `sideways`, and goes `step` metres over the sphere.
    fn advance(&mut self, sideways: DVec3, step: f64) {
        let ahead = (self.heading + sideways).normalize();
        self.at = (self.at + ahead * (step / RADIUS)).normalize();
        self.heading = ahead.reject_from_normalized(self.at).normalize();
    }

    fn branch(&self, sideways: DVec3, remaining: f64, bead: u32) -> Self {
        Self {
            at: self.at,
            heading: (self.heading + sideways).normalize(),
            length: BRANCH_LENGTH * remaining,
            scale: BRANCH_SCALE * self.scale,
            random: self.random.fork(bead.into()),
        }
    }
}

/// Draws one bead. To prevent aliasing it is widened with the spacing, and lowered to keep its
/// volume.
pub(super) fn add_bead(
    field: &mut Field,
    channel: Channel,
    centre: DVec3,
    half_width: f64,
    height: f64,
) {
    let spacing = field.band.spacing;
    let radius = (half_width * half_width + BEAD_BLUR_SQUARED * spacing * spacing).sqrt();
    let height = (height * half_width * half_width / (radius * radius)) as f32;
    let footprint = Footprint::new(Cap { centre, radius }, radius);
    let instructions = field.instructions.level;
    let lattice = field.lattice(BEAD_SMOOTHNESS * radius);
    dispatch!(instructions, simd => lattice.stamp(
        simd,
        channel,
        footprint,
        #[inline(always)]
        |[x, y, z]| {
            let inside = (1.0 - x * x - y * y - z * z).max(0.0);
            height * inside * inside * inside
        },
    ));
}
