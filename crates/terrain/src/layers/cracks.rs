//! Rilles, fractures and wrinkle ridges: branching random walks, drawn as strings of smooth beads.

use super::Relief;
use crate::RADIUS;
use crate::cube::{self, Cap, tangents};
use crate::field::simd::*;
use crate::field::{Channel, Field, Footprint};
use crate::random::Random;
use crate::world::{Ground, World};
use glam::DVec3;

/// One kind of line.
struct Family {
    random: Random,
    per_m2: f64,
    length: f64,
    half_width: f64,
    /// Negative for a trough.
    height: f64,
    /// How sharply the path wanders, in radians a bead.
    meander: f64,
    /// The chance at each bead of a branch.
    branching: f64,
    channel: Channel,
}

pub(crate) struct Cracks(Vec<Family>);

#[derive(Clone, Copy)]
struct Walk {
    at: DVec3,
    heading: DVec3,
    length: f64,
    scale: f64,
    random: Random,
}

impl Cracks {
    pub fn new(world: &World) -> Self {
        let (settings, lava) = (&world.cracks, Relief::channels(world.ground).1);
        let on_lava = if world.ground == Ground::Highland {
            0.0
        } else {
            1.0
        };
        let family =
            |name, per_km2: f64, length, half_width, height, meander, branching, channel| Family {
                random: Random::new(world.seed, name),
                per_m2: per_km2 * 1e-6,
                length,
                half_width,
                height,
                meander,
                branching,
                channel,
            };
        let mut families = vec![
            family(
                "sinuous rilles",
                1.6e-5 * settings.rilles * on_lava,
                110e3,
                1100.0,
                -240.0,
                0.30,
                0.004,
                lava,
            ),
            family(
                "grabens",
                0.6e-5 * settings.rilles,
                150e3,
                1700.0,
                -210.0,
                0.035,
                0.012,
                Channel::Young,
            ),
            family(
                "fractures",
                4e-4 * settings.rilles,
                7e3,
                110.0,
                -17.0,
                0.12,
                0.03,
                Channel::Young,
            ),
            family(
                "ridge arches",
                5e-5 * settings.ridges * on_lava,
                150e3,
                5200.0,
                130.0,
                0.12,
                0.03,
                lava,
            ),
            family(
                "wrinkles",
                2.2e-4 * settings.ridges * on_lava,
                45e3,
                950.0,
                55.0,
                0.17,
                0.025,
                lava,
            ),
        ];
        families.retain(|family| settings.enabled && family.per_m2 > 0.0);
        Self(families)
    }

    pub fn add_to(&self, field: &mut Field) {
        for family in &self.0 {
            let weight = field.band.weight(4.0 * family.half_width);
            if weight == 0.0 {
                continue;
            }
            let widest = 1.3 * family.half_width + 2.0 * field.band.spacing;
            let region = field.region(widest).grown(widest);
            let reach = region.grown(family.length);
            for (at, mut random) in
                cube::scatter(&family.random, family.per_m2, family.length, reach)
            {
                let [u, v] = tangents(at);
                let heading = (u * random.normal() + v * random.normal()).normalize_or(u);
                let (length, scale) = (
                    family.length * random.range(0.4, 1.0),
                    random.range(0.65, 1.3),
                );
                family.trace(
                    field,
                    region,
                    weight,
                    Walk {
                        at,
                        heading,
                        length,
                        scale,
                        random,
                    },
                );
            }
        }
    }
}

impl Family {
    fn trace(&self, field: &mut Field, region: Cap, weight: f64, mut walk: Walk) {
        let width = self.half_width * walk.scale;
        let (step, mut turn) = (0.45 * width, 0.0);
        let (beads, course) = ((walk.length / step) as u32, walk.heading);
        for bead in 0..beads {
            let left = f64::from(beads - bead) * step;
            if !region.grown(left).contains(walk.at) {
                return;
            }
            // The pull back towards the first heading keeps a meander from tying knots.
            let side = walk.at.cross(walk.heading);
            turn = 0.7 * turn
                + self.meander * (walk.random.range(-1.0, 1.0) + 0.25 * side.dot(course));
            let ahead = (walk.heading + side * turn).normalize();
            walk.at = (walk.at + ahead * (step / RADIUS)).normalize();
            walk.heading = ahead.reject_from_normalized(walk.at).normalize();
            if walk.random.unit() < self.branching && walk.scale > 0.45 {
                let heading = (walk.heading + side * 0.7_f64.copysign(turn)).normalize();
                self.trace(
                    field,
                    region,
                    weight,
                    Walk {
                        heading,
                        length: 0.55 * left,
                        scale: 0.65 * walk.scale,
                        random: walk.random.fork(bead.into()),
                        ..walk
                    },
                );
            }
            if region.contains(walk.at) {
                let along = (f64::from(bead) + 0.5) / f64::from(beads);
                let taper = (5.0 * along * (1.0 - along)).min(1.0);
                add_bead(
                    field,
                    self.channel,
                    walk.at,
                    width,
                    0.5 * self.height * walk.scale * taper * weight,
                );
            }
        }
    }
}

/// Widening a bead at constant volume band-limits it.
fn add_bead(field: &mut Field, channel: Channel, centre: DVec3, width: f64, height: f64) {
    let radius = (width * width + 2.5 * field.band.spacing * field.band.spacing).sqrt();
    let height = (height * width * width / (radius * radius)) as f32;
    let (level, lattice) = (field.instructions.level, field.lattice(0.1 * radius));
    dispatch!(level, simd => lattice.stamp(simd, channel, Footprint::new(Cap { centre, radius }, radius), #[inline(always)] |[x, y, z]| {
        let inside = (1.0 - x * x - y * y - z * z).max(0.0);
        height * inside * inside * inside
    }));
}
