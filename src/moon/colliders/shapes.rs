//! Makes the colliders of one square patch of ground.
//!
//! The patches tile the frame's level plane. A height depends only on its place in that plane, so
//! neighbours meet exactly.

use super::frame::PhysicsFrame;
use crate::moon::ground::Ground;
use bevy::prelude::*;
use bevy_rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use bevy_rapier3d::parry::utils::Array2;
use bevy_rapier3d::prelude::{Collider, Friction, Restitution};
use lowgate_terrain::{RADIUS, Rock};

/// Samples along each side of a patch.
const SAMPLES: usize = 17;
/// Metres between them.
const SPACING: f32 = 0.5;
pub const WIDTH: f32 = (SAMPLES - 1) as f32 * SPACING;
/// Away from its origin the frame's y is not quite up, so the ground is found in this many steps.
const STEPS_TO_THE_GROUND: usize = 3;

/// Diameters in metres. Smaller rocks are pressed into the soil, as they are in the simulation.
const SMALLEST_ROCK: f64 = 0.125;
/// Wider rocks are searched for apart, and further afield.
const SMALLEST_BOULDER: f64 = 2.0;
const WIDEST_BOULDER: f64 = 30.0;

/// Regolith grips well and swallows most of a blow.
const FRICTION: f32 = 0.9;
const RESTITUTION: f32 = 0.2;

pub struct Shapes<'a> {
    pub ground: &'a Ground,
    pub frame: &'a PhysicsFrame,
}

impl Shapes<'_> {
    /// `patch` counts patches along x and z.
    pub fn height_field(&self, patch: IVec2) -> impl Bundle + use<> {
        let corner = patch.as_vec2() * WIDTH;
        let mut heights = Vec::with_capacity(SAMPLES * SAMPLES);
        // Rapier wants one column after another, and a column runs along z.
        for column in 0..SAMPLES {
            for row in 0..SAMPLES {
                let offset = Vec2::new(column as f32, row as f32) * SPACING;
                heights.push(self.ground_at(corner + offset).y);
            }
        }
        let shape = SharedShape::heightfield_with_flags(
            Array2::new(SAMPLES, SAMPLES, heights),
            Vec3::new(WIDTH, 1.0, WIDTH),
            // Otherwise a rolling body would trip on the edges between triangles.
            HeightFieldFlags::FIX_INTERNAL_EDGES,
        );
        let middle = middle_of(patch);
        solid(shape.into(), Vec3::new(middle.x, 0.0, middle.y))
    }

    /// The rocks that may overlap a patch.
    pub fn rocks_on(&self, patch: IVec2) -> Vec<Rock> {
        let middle = self.ground_at(middle_of(patch));
        let up = self.frame.point_to_moon(middle).normalize();
        let reach = f64::from(WIDTH) * std::f64::consts::FRAC_1_SQRT_2;
        let moon = self.ground.moon();
        let small = SMALLEST_ROCK..SMALLEST_BOULDER;
        let large = SMALLEST_BOULDER..f64::INFINITY;
        let mut rocks = moon.rocks(up, reach + 0.5 * SMALLEST_BOULDER, small);
        rocks.extend(moon.rocks(up, reach + 0.5 * WIDEST_BOULDER, large));
        rocks.retain(|rock| rock.direction.distance(up) * RADIUS < reach + 0.5 * rock.diameter);
        rocks
    }

    pub fn hull(&self, rock: &Rock) -> Option<impl Bundle + use<>> {
        let seat = self.ground.height(rock.direction, Rock::SEATING_SPACING);
        let (centre, rotation, scale) = rock.placement(seat);
        let corners = rock.shape().corners.iter();
        let corners: Vec<_> = corners
            .map(|corner| self.frame.vector_from_moon(rotation * (corner * scale)))
            .collect();
        let hull = Collider::convex_hull(&corners)?;
        Some(solid(hull, self.frame.point_from_moon(centre)))
    }

    /// The point of the ground that has this x and z.
    fn ground_at(&self, place: Vec2) -> Vec3 {
        let mut point = Vec3::new(place.x, 0.0, place.y);
        for _ in 0..STEPS_TO_THE_GROUND {
            let position = self.frame.point_to_moon(point);
            point.y -= self.ground.gap(position, SPACING.into()) as f32;
        }
        point
    }
}

fn middle_of(patch: IVec2) -> Vec2 {
    (patch.as_vec2() + 0.5) * WIDTH
}

fn solid(collider: Collider, position: Vec3) -> impl Bundle {
    let transform = Transform::from_translation(position);
    (
        collider,
        transform,
        GlobalTransform::from(transform),
        Friction::coefficient(FRICTION),
        Restitution::coefficient(RESTITUTION),
    )
}
