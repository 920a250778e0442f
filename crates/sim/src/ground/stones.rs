//! Rocks as solids.

use super::cache::{Cell, Place};
use super::{Ground, Touch};
use glam::{DQuat, DVec3};
use lowgate_terrain::{RADIUS, Rock, cube};
use rapier3d::parry::shape::SharedShape;
use std::sync::{Arc, OnceLock};

/// Cells about 10 m wide.
const CELL_LEVEL: u8 = 18;
/// Regions about 40 m wide.
const REGION_LEVEL: u8 = 16;
/// Metres from where it was asked for that a region's tallest rock still holds.
const REGION_LEASH: f64 = 15.0;
/// A cell lists every rock that comes this near to it.
const MARGIN: f64 = 1.5;
/// Smaller rocks are pressed into the soil by a pad or wheel.
const SMALLEST: f64 = 0.125;

pub(crate) struct Stone {
    pub rock: Rock,
    pub centre: DVec3,
    pub rotation: DQuat,
    /// Of a ball about the centre that holds it.
    pub radius: f64,
    scale: DVec3,
    solid: OnceLock<Option<SharedShape>>,
}

impl Stone {
    pub fn solid(&self) -> Option<&SharedShape> {
        let corners = || {
            self.rock
                .shape()
                .corners
                .iter()
                .map(|corner| (corner * self.scale).as_vec3())
                .collect::<Vec<_>>()
        };
        self.solid
            .get_or_init(|| SharedShape::convex_hull(&corners()))
            .as_ref()
    }

    fn ceiling(&self) -> f64 {
        self.centre.length() + self.radius
    }

    pub(super) fn touch(&self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let offset = centre - self.centre;
        if offset.length_squared() > (self.radius + radius + margin).powi(2) {
            return None;
        }
        let nearest = self
            .solid()?
            .project_local_point((self.rotation.inverse() * offset).as_vec3(), true);
        let away = offset - self.rotation * nearest.point.as_dvec3();
        Some(Touch {
            depth: radius - away.length(),
            normal: away
                .try_normalize()
                .unwrap_or(offset.normalize_or(self.rock.direction)),
        })
    }

    fn cast(&self, origin: DVec3, direction: DVec3) -> Option<f64> {
        let offset = origin - self.centre;
        if offset.cross(direction).length_squared() > self.radius * self.radius {
            return None;
        }
        let local = |vector: DVec3| self.rotation.inverse() * vector / self.scale;
        self.rock.shape().cast(local(offset), local(direction))
    }
}

/// The rocks within [`MARGIN`] of one cell, and some further off.
pub(super) struct Stones {
    pub cell: Cell,
    pub list: Vec<Stone>,
    /// None reaches further than this from the Moon's centre.
    pub ceiling: f64,
}

impl Stones {
    /// The distance along a ray to the first rock, or `range` if that is less.
    pub fn cast(&self, origin: DVec3, direction: DVec3, range: f64) -> f64 {
        self.list
            .iter()
            .filter_map(|stone| stone.cast(origin, direction))
            .fold(range, f64::min)
    }
}

/// The last answer of `ceiling_within`, which holds for any search inside its reach.
#[derive(Default)]
pub(super) struct Ceiling {
    centre: DVec3,
    reach: f64,
    level: f64,
}

impl Ground {
    #[inline]
    pub(super) fn with_stones<T>(&mut self, place: Place, look: impl FnOnce(&Stones) -> T) -> T {
        let cell = Cell::at(CELL_LEVEL, place).0;
        match self.stones.peek(cell) {
            Some(stones) => look(stones),
            None => look(&self.fetch_stones(cell)),
        }
    }

    #[cold]
    fn fetch_stones(&mut self, cell: Cell) -> Arc<Stones> {
        self.stones.get(cell).unwrap_or_else(|| {
            let stones = self
                .shared
                .clone()
                .stones
                .get(cell, || self.place_stones(cell).into());
            self.stones.insert(cell, stones)
        })
    }

    /// No rock within 40 m of the ground beneath `position` is taller than this.
    pub(crate) fn tallest_rock(&mut self, position: DVec3) -> f64 {
        if self.tallest.0.distance_squared(position) > REGION_LEASH * REGION_LEASH {
            let cell = Cell::at(REGION_LEVEL, cube::locate(position)).0;
            let reach = cube::FACE_SIZE / f64::from(1 << REGION_LEVEL) + 40.0 + REGION_LEASH;
            self.tallest = (
                position,
                *self
                    .shared
                    .tallest
                    .get(cell, || self.moon.tallest_rock(cell.middle(), reach).into()),
            );
        }
        self.tallest.1
    }

    fn place_stones(&mut self, cell: Cell) -> Stones {
        let (middle, reach) = (
            cell.middle(),
            0.72 * cube::FACE_SIZE / f64::from(1 << CELL_LEVEL) + MARGIN,
        );
        let mut rocks = self.moon.rocks(middle, reach + 1.0, SMALLEST..2.0);
        rocks.extend(self.moon.rocks(middle, reach + 15.0, 2.0..f64::INFINITY));
        rocks.retain(|rock| rock.direction.distance(middle) * RADIUS < reach + 0.5 * rock.diameter);
        let place = |rock: Rock| {
            let (centre, rotation, scale) = rock.placement(self.height(rock.direction, 0.4));
            Stone {
                rock,
                centre,
                rotation,
                scale,
                radius: scale.x.hypot(scale.z),
                solid: OnceLock::new(),
            }
        };
        let list: Vec<_> = rocks.into_iter().map(place).collect();
        let ceiling = list
            .iter()
            .fold(0.0, |ceiling, stone| stone.ceiling().max(ceiling));
        Stones {
            cell,
            list,
            ceiling,
        }
    }

    /// No rock within `radius` of the vertical through `position` reaches further from the Moon's centre.
    pub(crate) fn ceiling_within(&mut self, position: DVec3, radius: f64) -> f64 {
        let Ceiling { centre, reach, .. } = self.ceiling;
        if centre.distance(position) + radius > reach {
            let (reach, mut level) = (radius + 1.0, 0.0);
            self.stones_within(position, reach, |stone| level = stone.ceiling().max(level));
            self.ceiling = Ceiling {
                centre: position,
                reach,
                level,
            };
        }
        self.ceiling.level
    }

    /// Calls `visit` once for each rock that comes within `radius` of the vertical through `position`.
    pub(crate) fn stones_within(
        &mut self,
        position: DVec3,
        radius: f64,
        mut visit: impl FnMut(&Stone),
    ) {
        let (up, mut searched, mut seen) = (position.normalize(), Vec::new(), Vec::new());
        let ([u, v], steps) = (
            cube::tangents(up),
            ((radius - MARGIN) / 3.5).ceil().max(0.0) as i32,
        );
        for (i, j) in (-steps..=steps).flat_map(|i| (-steps..=steps).map(move |j| (i, j))) {
            let spot = position
                + (u * f64::from(i) + v * f64::from(j)) * (radius / f64::from(steps.max(1)));
            self.with_stones(cube::locate(spot), |stones| {
                if searched.contains(&stones.cell) {
                    return;
                }
                searched.push(stones.cell);
                for stone in &stones.list {
                    if (stone.centre - position).cross(up).length()
                        < radius + 0.5 * stone.rock.diameter
                        && !seen.contains(&stone.rock.id)
                    {
                        seen.push(stone.rock.id);
                        visit(stone);
                    }
                }
            });
        }
    }
}
