//! Rocks as solids.

use super::{Ground, Key, Touch, key_at};
use bevy_rapier3d::parry::shape::SharedShape;
use glam::{DQuat, DVec3};
use lowgate_terrain::{Rock, cube};
use std::sync::{Arc, OnceLock};

/// Cells about 10 m wide.
const CELL_LEVEL: u32 = 18;
/// Regions about 40 m wide.
const REGION_LEVEL: u32 = 16;
/// A cell lists every rock that comes this near to it.
const MARGIN: f64 = 1.5;
/// Smaller rocks are pressed into the soil by a pad or wheel.
const SMALLEST: f64 = 0.125;
const MAX_CELLS: usize = 1024;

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
        let corners =
            || self.rock.shape().corners.iter().map(|corner| (corner * self.scale).as_vec3()).collect::<Vec<_>>();
        self.solid.get_or_init(|| SharedShape::convex_hull(&corners())).as_ref()
    }

    pub(super) fn touch(&self, centre: DVec3, radius: f64, margin: f64) -> Option<Touch> {
        let offset = centre - self.centre;
        if offset.length_squared() > (self.radius + radius + margin).powi(2) {
            return None;
        }
        let nearest = self.solid()?.project_local_point((self.rotation.inverse() * offset).as_vec3(), true);
        let away = offset - self.rotation * nearest.point.as_dvec3();
        Some(Touch {
            depth: radius - away.length(),
            normal: away.try_normalize().unwrap_or(offset.normalize_or(self.rock.direction)),
        })
    }

    pub(super) fn cast(&self, origin: DVec3, direction: DVec3) -> Option<f64> {
        let offset = origin - self.centre;
        if offset.cross(direction).length_squared() > self.radius * self.radius {
            return None;
        }
        let local = |vector: DVec3| self.rotation.inverse() * vector / self.scale;
        self.rock.shape().cast(local(offset), local(direction))
    }
}

fn middle_of([level, face, column, row]: Key) -> DVec3 {
    let [a, b] = [column, row].map(|index| (f64::from(index) + 0.5) / f64::from(1 << (level - 1)) - 1.0);
    cube::direction(face as usize, a, b)
}

impl Ground {
    /// The rocks within 1.5 m of the ground beneath `position`, and some further off.
    pub(crate) fn stones(&mut self, position: DVec3) -> Arc<[Stone]> {
        let key = key_at(CELL_LEVEL, cube::locate(position)).0;
        if let Some(stones) = self.stones.get(&key) {
            return stones.clone();
        }
        let stones = self.shared.clone().stones.get(key, || self.place_stones(key));
        if self.stones.len() == MAX_CELLS {
            self.stones.clear();
        }
        self.stones.insert(key, stones.clone());
        stones
    }

    /// No rock within 40 m of the ground beneath `position` is taller than this.
    pub(crate) fn tallest_rock(&mut self, position: DVec3) -> f64 {
        let key = key_at(REGION_LEVEL, cube::locate(position)).0;
        if self.tallest.0 != key {
            let rocks = self.moon.rocks(
                middle_of(key),
                cube::FACE_SIZE / f64::from(1 << REGION_LEVEL) + 55.0,
                2.0..f64::INFINITY,
            );
            // Generated rocks under 2 m wide are at most 1.4 m tall; placed ones may be any height.
            let least = self.shared.placed_height.get_or_init(|| {
                let world = self.moon.world().to_table();
                let boulders = world.get("boulder").and_then(toml::Value::as_array).into_iter().flatten();
                boulders.filter_map(|boulder| boulder.get("height")?.as_float()).fold(1.4, f64::max)
            });
            self.tallest = (key, rocks.iter().fold(*least, |tallest, rock| rock.height.max(tallest)));
        }
        self.tallest.1
    }

    fn place_stones(&mut self, key: Key) -> Arc<[Stone]> {
        let (middle, reach) = (middle_of(key), 0.72 * cube::FACE_SIZE / f64::from(1 << CELL_LEVEL) + MARGIN);
        let mut rocks = self.moon.rocks(middle, reach + 1.0, SMALLEST..2.0);
        rocks.extend(self.moon.rocks(middle, reach + 15.0, 2.0..f64::INFINITY));
        rocks.retain(|rock| rock.direction.distance(middle) * lowgate_terrain::RADIUS < reach + 0.5 * rock.diameter);
        let place = |rock: Rock| {
            let (centre, rotation, scale) = rock.placement(self.height(rock.direction, 0.4));
            Stone { rock, centre, rotation, scale, radius: scale.x.hypot(scale.z), solid: OnceLock::new() }
        };
        rocks.into_iter().map(place).collect()
    }

    /// Calls `visit` once for each rock that comes within `radius` of the vertical through `position`.
    pub(crate) fn stones_within(&mut self, position: DVec3, radius: f64, mut visit: impl FnMut(&Stone)) {
        let (up, mut seen) = (position.normalize(), Vec::new());
        let ([u, v], steps) = (cube::tangents(up), ((radius - MARGIN) / 3.5).ceil().max(0.0) as i32);
        for (i, j) in (-steps..=steps).flat_map(|i| (-steps..=steps).map(move |j| (i, j))) {
            for stone in self
                .stones(position + (u * f64::from(i) + v * f64::from(j)) * (radius / f64::from(steps.max(1))))
                .iter()
            {
                if (stone.centre - position).cross(up).length() < radius + 0.5 * stone.rock.diameter
                    && !seen.contains(&stone.rock.id)
                {
                    seen.push(stone.rock.id);
                    visit(stone);
                }
            }
        }
    }
}
