//! What every part of the picture shares: the Moon, the sun, the viewpoint and the moving origin.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::math::{DMat3, DQuat, DVec3};
use bevy::prelude::*;
use lowgate_sim::internal::Ground;
use lowgate_terrain::{Moon, RADIUS, Site};
use std::sync::Arc;

/// The order of a frame.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Devices become an intent.
    Input,
    /// The simulation, or a replay, catches up with the clock.
    Simulate,
    /// The viewpoint moves.
    Look,
    /// Tiles and models are chosen and posed.
    Dress,
    /// Moon-fixed places become transforms and uniforms.
    Place,
}

pub fn plugin(app: &mut App) {
    // These systems are short and nearly all in one chain. Handed to other threads, they would only
    // queue there behind the tile workers.
    app.edit_schedule(Update, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    app.init_resource::<Origin>()
        .init_resource::<Viewpoint>()
        .configure_sets(
            Update,
            (
                Step::Input,
                Step::Simulate,
                Step::Look,
                Step::Dress,
                Step::Place,
            )
                .chain(),
        )
        .add_systems(Update, (move_origin, place).chain().in_set(Step::Place));
}

#[derive(Resource)]
pub struct Stage {
    moon: Arc<Moon>,
    /// The unit vector to the sun.
    pub sun: DVec3,
    /// For cameras and markers; the simulation has a cache of its own.
    pub ground: Ground,
    /// The last answer of `mare_beneath`, and where it was asked.
    mare: (DVec3, f64),
}

impl Stage {
    pub fn new(moon: Arc<Moon>, sun: DVec3) -> Self {
        Self {
            ground: Ground::new(moon.clone()),
            moon,
            sun,
            mare: default(),
        }
    }

    pub fn moon(&self) -> &Arc<Moon> {
        &self.moon
    }

    pub fn set_moon(&mut self, moon: &Arc<Moon>) {
        if !Arc::ptr_eq(moon, &self.moon) {
            *self = Self::new(moon.clone(), self.sun);
        }
    }

    /// The point of the ground beneath `position`.
    pub fn beneath(&mut self, position: DVec3) -> DVec3 {
        position - position.normalize() * self.ground.clearance(position)
    }

    /// The share of lava in the country around `position`.
    pub fn mare_beneath(&mut self, position: DVec3) -> f64 {
        if self.mare.0.distance(position) > 2000.0 {
            self.mare = (
                position,
                self.moon
                    .grid(&Site::beneath(position), [0.0; 2], 1, 2000.0)
                    .mare[0]
                    .into(),
            );
        }
        self.mare.1
    }

    /// The tangent of the skyline's elevation towards the sun.
    pub fn skyline(&mut self, position: DVec3) -> f64 {
        let (toward_sun, nearest) = (
            self.sun.reject_from(position).normalize_or_zero(),
            self.ground.clearance(position),
        );
        let distances = (0..48)
            .map(|step| 3.0 * 1.25_f64.powi(step))
            .filter(|&distance| distance > nearest);
        let slopes = distances.map(|distance| {
            (RADIUS
                + self
                    .ground
                    .height(position + toward_sun * distance, 0.15 * distance)
                - position.length())
                / distance
                - 0.5 * distance / RADIUS
        });
        slopes.fold(-1.0, f64::max)
    }

    /// `position`, raised if need be to `height` above the ground and its rocks.
    pub fn lifted(&mut self, position: DVec3, height: f64) -> DVec3 {
        position + position.normalize() * (height - self.ground.drop_height(position)).max(0.0)
    }
}

/// Where the picture is taken from.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    pub position: DVec3,
    pub rotation: DQuat,
    /// Vertical, in radians.
    pub field_of_view: f64,
    /// Width over height.
    pub aspect: f64,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            position: DVec3::X * 5e6,
            rotation: DQuat::IDENTITY,
            field_of_view: Self::NORMAL_LENS,
            aspect: 16.0 / 9.0,
        }
    }
}

impl Viewpoint {
    pub const NORMAL_LENS: f64 = 50.0 * std::f64::consts::PI / 180.0;

    /// Looks along `forward`, with the top of the picture towards `top`.
    pub fn look(&mut self, position: DVec3, forward: DVec3, top: DVec3) {
        let forward = forward.normalize_or(DVec3::X);
        let right = forward
            .cross(top)
            .try_normalize()
            .unwrap_or(forward.any_orthonormal_vector());
        (self.position, self.rotation) = (
            position,
            DQuat::from_mat3(&DMat3::from_cols(right, right.cross(forward), -forward)),
        );
    }

    /// Looks at a compass `heading` and a `pitch` above level, in degrees.
    pub fn aim(&mut self, position: DVec3, site: &Site, heading: f64, pitch: f64) {
        self.look(
            position,
            site.toward(heading, pitch),
            site.toward(heading, pitch + 90.0),
        );
    }

    pub fn forward(&self) -> DVec3 {
        self.rotation * DVec3::NEG_Z
    }

    fn half_extent(&self) -> bevy::math::DVec2 {
        bevy::math::DVec2::new(self.aspect, 1.0) * (0.5 * self.field_of_view).tan()
    }

    /// Where a point in front of the camera appears, from −1 to 1, right and up.
    pub fn project(&self, point: DVec3) -> Option<Vec2> {
        let local = self.rotation.inverse() * (point - self.position);
        (local.z < -0.05).then(|| (local.truncate() / -local.z / self.half_extent()).as_vec2())
    }

    /// The inverse of [`Self::project`], as a unit vector.
    pub fn ray(&self, screen: Vec2) -> DVec3 {
        self.rotation
            * (screen.as_dvec2() * self.half_extent())
                .extend(-1.0)
                .normalize()
    }

    /// Whether the solid that `corners` span may come within `margin` of the picture.
    pub fn sees(&self, corners: &[DVec3], margin: f64) -> bool {
        let half = self.half_extent();
        let sides = [
            (1.0, 0.0, half.x),
            (-1.0, 0.0, half.x),
            (0.0, 1.0, half.y),
            (0.0, -1.0, half.y),
        ];
        let mut outward = sides
            .into_iter()
            .map(|side| self.rotation * DVec3::from(side).normalize());
        outward.all(|normal| {
            corners
                .iter()
                .any(|corner| (corner - self.position).dot(normal) < margin)
        })
    }
}

/// The Moon-fixed point that transforms are measured from. It stays near the camera, so that f32
/// is good to a fraction of a pixel.
#[derive(Resource, Default)]
pub struct Origin(pub DVec3);

/// An entity's Moon-fixed position, which becomes its transform's translation.
#[derive(Component, Default, Clone, Copy, PartialEq)]
#[require(Transform)]
pub struct Placed(pub DVec3);

fn move_origin(viewpoint: Res<Viewpoint>, mut stage: ResMut<Stage>, mut origin: ResMut<Origin>) {
    // A vehicle may be close by at any height, so the leash has a limit.
    let leash = stage
        .ground
        .clearance(viewpoint.position)
        .clamp(120.0, 3000.0);
    if origin.0.distance(viewpoint.position) > leash {
        origin.0 = viewpoint.position;
    }
}

pub fn place(origin: Res<Origin>, mut placed: Query<(Ref<Placed>, &mut Transform)>) {
    for (place, mut transform) in &mut placed {
        if origin.is_changed() || place.is_changed() {
            transform.translation = (place.0 - origin.0).as_vec3();
        }
    }
}
