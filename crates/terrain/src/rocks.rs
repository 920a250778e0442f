//! Rocks: a power law everywhere, and Tycho's counts on young rims. Each rock has a random stream
//! of its own, so asking for other sizes or another region only filters the list.

use crate::cube::{self, Cap, tangents};
use crate::math::smoothstep;
use crate::random::Random;
use crate::rock_shape::{SHAPES, Shape, shape};
use crate::{Crater, Moon, RADIUS};
use glam::{DMat3, DQuat, DVec3};
use libm::pow;
use std::ops::Range;

/// Surveyor VII's count per m² above 1 m, and its exponent (DSNE 3.4.1.4).
const RIM_LAW: (f64, f64) = (2.74e-2, -1.82);
/// Radii from a young crater's centre to the last of its rocks.
const RIM_REACH: f64 = 2.2;
/// Smaller craters do not dig through the soil to rock.
const SMALLEST_ROCKY_CRATER: f64 = 12.0;
/// From 2⁻⁶ m, which is 1.6 cm, up to 16 m.
const OCTAVES: Range<i32> = -6..4;
/// The least and most height of a generated rock, over its width.
const HEIGHT_SHARES: [f64; 2] = [0.3, 0.7];

/// A convex, partly buried rock.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rock {
    /// The same for this rock in every query.
    pub id: u64,
    /// Unit direction of its middle.
    pub direction: DVec3,
    /// Greatest width, in metres.
    pub diameter: f64,
    /// Of its top above the ground, in metres.
    pub height: f64,
}

impl Rock {
    /// No rock is taller, in metres.
    #[doc(hidden)]
    pub const TALLEST: f64 = 30.0;
    /// The share of a rock's thickness that lies under the ground.
    const BURIED: f64 = 0.3;

    #[doc(hidden)]
    pub fn shape_index(&self) -> usize {
        (self.id >> 32) as usize % SHAPES
    }

    #[doc(hidden)]
    pub fn shape(&self) -> &'static Shape {
        shape(self.shape_index())
    }

    /// Position, rotation and scale of the unit shape, on ground of the given height.
    #[doc(hidden)]
    pub fn placement(&self, ground: f64) -> (DVec3, DQuat, DVec3) {
        let [u, v] = tangents(self.direction);
        let (sin, cos) = libm::sincos(f64::from(self.id as u16));
        let along = u * cos + v * sin;
        let rotation = DQuat::from_mat3(&DMat3::from_cols(
            along,
            self.direction.cross(along),
            self.direction,
        ));
        let half_thickness = 0.5 * self.height / (1.0 - Self::BURIED);
        let narrowing = 0.7 + 0.3 * f64::from((self.id >> 16) as u8) / 255.0;
        let scale = DVec3::new(
            0.5 * self.diameter,
            0.5 * self.diameter * narrowing,
            half_thickness,
        );
        (
            self.direction * (RADIUS + ground + self.height - half_thickness),
            rotation,
            scale,
        )
    }
}

impl Moon {
    /// No rock within `radius` of the ground beneath `position` is taller than this.
    #[doc(hidden)]
    pub fn tallest_rock(&self, position: DVec3, radius: f64) -> f64 {
        // Narrower rocks are too many to list. Generated ones are squat, but placed ones need not be.
        const NARROW: f64 = 2.0;
        let placed = self
            .world()
            .boulder
            .iter()
            .filter_map(|boulder| boulder.height);
        let wide = self.rocks(position, radius, NARROW..f64::INFINITY);
        placed
            .chain(wide.iter().map(|rock| rock.height))
            .fold(NARROW * HEIGHT_SHARES[1], f64::max)
    }

    /// Rocks with a diameter in `diameters`, within `radius` of the ground beneath `position`.
    pub fn rocks(&self, position: DVec3, radius: f64, diameters: Range<f64>) -> Vec<Rock> {
        let (world, region) = (
            self.world(),
            Cap {
                centre: position.normalize_or(DVec3::X),
                radius,
            },
        );
        let mut rocks = Vec::new();
        for (boulder, key) in world.boulder.iter().zip(0..) {
            let direction = boulder.site.direction(boulder.offset[0], boulder.offset[1]);
            if diameters.contains(&boulder.diameter) && region.contains(direction) {
                let id = Random::new(world.seed, "boulders").fork(key).bits();
                rocks.push(Rock {
                    id,
                    direction,
                    diameter: boulder.diameter,
                    height: boulder.height.unwrap_or(0.6 * boulder.diameter),
                });
            }
        }
        let sizes = OCTAVES.map(|octave| (octave, libm::ldexp(1.0, octave)));
        let sizes: Vec<_> = sizes
            .filter(|&(_, size)| {
                world.rocks.enabled && 2.0 * size > diameters.start && size < diameters.end
            })
            .collect();
        let Some(&(_, largest)) = sizes.last() else {
            return rocks;
        };
        let mut rims = self.impacts.young(
            region.grown(12.0 * largest),
            SMALLEST_ROCKY_CRATER,
            RIM_REACH,
        );
        rims.retain(|(crater, _)| {
            self.measured
                .leaves(crater.direction, crater.diameter, world.detail)
        });
        for (octave, size) in sizes {
            let in_octave = |(count, exponent): (f64, f64)| {
                count * pow(size, exponent) * (1.0 - pow(2.0, exponent))
            };
            // The published laws end at 2 m; above that, rocks away from rims soon run out.
            let plain =
                in_octave((world.rocks.density, world.rocks.exponent)) / (0.5 * size).max(1.0);
            let rim = in_octave(RIM_LAW) * world.rocks.rims;
            let yields: Vec<_> = rims
                .iter()
                .map(|(crater, fresh)| (crater, rim * fresh * fresh * rock_yield(crater, size)))
                .filter(|pair| pair.1 > 0.0)
                .collect();
            let span = 1.0 - pow(2.0, world.rocks.exponent);
            cube::cells(
                &Random::new(world.seed, "rocks").fork(octave as u64),
                7.0 * size,
                region,
                |cell| {
                    let middle = cell.at(0.5, 0.5);
                    let thrown: f64 = yields
                        .iter()
                        .map(|(crater, count)| count * rim_share(crater, middle))
                        .sum();
                    cell.scatter(plain + thrown, |direction, mut random| {
                        let diameter =
                            size * pow(1.0 - span * random.unit(), 1.0 / world.rocks.exponent);
                        if diameters.contains(&diameter)
                            && region.contains(direction)
                            && !self.placed.is_swept(direction)
                            && self.measured.leaves(direction, 0.0, world.detail)
                        {
                            rocks.push(Rock {
                                id: random.bits(),
                                direction,
                                diameter,
                                height: diameter * random.range(HEIGHT_SHARES[0], HEIGHT_SHARES[1]),
                            });
                        }
                    });
                },
            );
        }
        rocks
    }
}

/// How freely a crater throws rocks of this size: its largest is about 0.12·D^⅔.
fn rock_yield(crater: &Crater, size: f64) -> f64 {
    let largest = 0.12 * libm::cbrt(crater.diameter * crater.diameter);
    smoothstep(largest, 0.2 * largest, size)
        * smoothstep(SMALLEST_ROCKY_CRATER, 40.0, crater.diameter)
        / (1.0 + crater.diameter / 3000.0)
}

fn rim_share(crater: &Crater, direction: DVec3) -> f64 {
    let x = crater.direction.distance(direction) * RADIUS / (0.5 * crater.diameter);
    let outside = smoothstep(RIM_REACH, 0.9, x);
    outside * outside * (0.35 + 0.65 * smoothstep(0.4, 0.95, x))
}
