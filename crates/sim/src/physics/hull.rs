//! Hull contact in Rapier, on a heightfield and convex rocks streamed around the vehicle.
//!
//! The state stays outside Rapier. Each tick copies it into Rapier's body, relative to a nearby
//! anchor so that f32 is precise enough, takes one step, and copies the result back.

use super::inertia::Inertia;
use super::loads::Loads;
use super::piece::{HullPiece, Shape};
use super::rapier::Rapier;
use crate::State;
use crate::frame::Frame;
use crate::ground::Ground;
use glam::{DMat3, DQuat, DVec3, Quat, Vec3};
use lowgate_terrain::cube::tangents;
use rapier3d::math::Pose;
use rapier3d::parry::shape::HeightFieldFlags;
use rapier3d::parry::utils::Array2;
use rapier3d::prelude::{
    ColliderBuilder, ColliderHandle, MassProperties, RigidBodyBuilder, RigidBodyHandle, SharedShape,
};
use std::collections::BTreeMap;
use std::f32::consts::FRAC_PI_2;

/// Metres between the heightfield's samples.
const SPACING: f64 = 0.125;
/// The heightfield moves in steps of this many metres. That is a whole number of cells, so a move
/// leaves its surface the same.
const STRIDE: f64 = 2.0;
/// The heightfield extends at least this many metres beyond the hull's reach.
const BORDER: f64 = 0.25;
/// The anchor moves when the vehicle is this many metres from it.
const RECENTRE_DISTANCE: f64 = 40.0;
/// Rapier looks up to this many metres along the hull's path for contacts.
const PREDICTION_DISTANCE: f32 = 1.0;
const FRICTION: f32 = 0.6;
const RESTITUTION: f32 = 0.1;

/// A tangent frame with y up, as Rapier's heightfields have it, given in the target frame.
#[derive(Clone, Copy)]
struct Anchor {
    origin: DVec3,
    rotation: DQuat,
}

impl Anchor {
    fn at(origin: DVec3, up: DVec3) -> Self {
        let [across, _] = tangents(up);
        Self {
            origin,
            rotation: DQuat::from_mat3(&DMat3::from_cols(across, up, across.cross(up))),
        }
    }

    /// A vector of the target frame, as Rapier sees it.
    fn vector(&self, vector: DVec3) -> Vec3 {
        (self.rotation.inverse() * vector).as_vec3()
    }

    /// A pose in the target frame, as Rapier sees it.
    fn pose(&self, position: DVec3, attitude: DQuat) -> Pose {
        let translation = self.vector(position - self.origin);
        let rotation = (self.rotation.inverse() * attitude).as_quat();
        Pose::from_parts(translation, rotation)
    }

    /// A point of Rapier's, in the target frame.
    fn target_point(&self, point: DVec3) -> DVec3 {
        self.origin + self.rotation * point
    }

    /// A vector of Rapier's, in the target frame.
    fn target_vector(&self, vector: Vec3) -> DVec3 {
        self.rotation * vector.as_dvec3()
    }
}

/// Names a collider. Pieces are ordered, so that they come and go in the same order on every run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Ground(Field),
    Stone(u64),
}

/// A square of soil. There is only one, which follows the hull, because a hull catches on the edge
/// where two heightfields meet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Field {
    /// Strides from the anchor to its middle, along x and z.
    strides: [i32; 2],
    /// Metres from its middle to its edge.
    half_width: usize,
}

impl Field {
    /// The field that covers everything within `reach` of `position`.
    fn around(position: DVec3, reach: f64, anchor: &Anchor) -> Self {
        let local = anchor.vector(position - anchor.origin).as_dvec3();
        let strides = (local / STRIDE).round();
        Self {
            strides: [strides.x as i32, strides.z as i32],
            half_width: (reach + 0.5 * STRIDE + BORDER).ceil() as usize,
        }
    }

    fn collider(self, ground: &mut Ground, frame: &Frame, anchor: &Anchor) -> ColliderBuilder {
        let [x, z] = self.strides.map(f64::from);
        let middle = DVec3::new(x, 0.0, z) * STRIDE;
        let spot =
            |x: f64, z: f64| frame.to_moon(anchor.target_point(middle + DVec3::new(x, 0.0, z)));
        let edge = self.half_width as f64;
        ground.prepare([
            spot(-edge, -edge),
            spot(edge, -edge),
            spot(-edge, edge),
            spot(edge, edge),
        ]);
        let cells = (2.0 * edge / SPACING) as usize;
        let shape = heightfield([cells; 2], SPACING, |x, z| -ground.gap(spot(x, z), 0.0));
        ColliderBuilder::new(shape).translation(middle.as_vec3())
    }
}

pub(super) struct HullWorld {
    rapier: Rapier,
    body: RigidBodyHandle,
    anchor: Option<Anchor>,
    pieces: BTreeMap<Piece, ColliderHandle>,
}

impl HullWorld {
    pub fn new(hull: &[HullPiece]) -> Self {
        let mut rapier = Rapier::default();
        let body = rapier.bodies.insert(
            RigidBodyBuilder::dynamic()
                .can_sleep(false)
                .soft_ccd_prediction(PREDICTION_DISTANCE),
        );
        for piece in hull {
            let collider = collider_of(piece)
                .density(0.0)
                .friction(FRICTION)
                .restitution(RESTITUTION);
            rapier
                .colliders
                .insert_with_parent(collider, body, &mut rapier.bodies);
        }
        Self {
            rapier,
            body,
            anchor: None,
            pieces: BTreeMap::new(),
        }
    }

    /// Advances `state` by one tick, and says whether the hull touched.
    pub fn step(
        &mut self,
        ground: &mut Ground,
        frame: &Frame,
        reach: f64,
        state: &mut State,
        inertia: &Inertia,
        loads: &Loads,
    ) -> bool {
        let anchor = self.stream(ground, frame, state.position, reach);
        self.write_body(&anchor, state, inertia, loads);
        let gravity = anchor.vector(frame.gravity(state.position));
        self.rapier.step(gravity);
        self.read_body(&anchor, state);
        self.rapier.has_pushed()
    }

    fn write_body(&mut self, anchor: &Anchor, state: &State, inertia: &Inertia, loads: &Loads) {
        let wake_up = true;
        let body = &mut self.rapier.bodies[self.body];
        body.set_additional_mass_properties(mass_properties(state, inertia), wake_up);
        body.recompute_mass_properties_from_colliders(&self.rapier.colliders);
        let origin = state.position + state.arm_to(DVec3::ZERO);
        body.set_position(anchor.pose(origin, state.attitude), wake_up);
        body.set_linvel(anchor.vector(state.velocity), wake_up);
        body.set_angvel(anchor.vector(state.attitude * state.rate), wake_up);
        body.reset_forces(wake_up);
        body.reset_torques(wake_up);
        body.add_force(anchor.vector(loads.force), wake_up);
        body.add_torque(anchor.vector(loads.torque), wake_up);
    }

    fn read_body(&self, anchor: &Anchor, state: &mut State) {
        let body = &self.rapier.bodies[self.body];
        state.attitude = (anchor.rotation * body.rotation().as_dquat()).normalize();
        let origin = anchor.target_point(body.translation().as_dvec3());
        state.position = origin - state.arm_to(DVec3::ZERO);
        state.velocity = anchor.target_vector(body.linvel());
        state.rate = state.attitude.inverse() * anchor.target_vector(body.angvel());
    }

    /// Keeps exactly the ground and rocks within `reach` of `position`.
    fn stream(
        &mut self,
        ground: &mut Ground,
        frame: &Frame,
        position: DVec3,
        reach: f64,
    ) -> Anchor {
        let anchor = self.anchor_near(position, frame);
        let field = Field::around(position, reach, &anchor);
        let mut wanted = Vec::new();
        let mut want = |piece: Piece, make: &mut dyn FnMut() -> ColliderBuilder| {
            wanted.push(piece);
            self.pieces
                .entry(piece)
                .or_insert_with(|| self.rapier.colliders.insert(make().friction(FRICTION)));
        };
        want(Piece::Ground(field), &mut || {
            field.collider(ground, frame, &anchor)
        });

        let to_target = DQuat::from_mat3(&frame.site.axes()).inverse();
        ground.stones_within(frame.to_moon(position), reach, |stone| {
            let Some(solid) = stone.solid() else {
                return;
            };
            want(Piece::Stone(stone.rock.id), &mut || {
                let pose = anchor.pose(frame.to_local(stone.centre), to_target * stone.rotation);
                ColliderBuilder::new(solid.clone()).position(pose)
            });
        });
        self.keep_only(&wanted);
        anchor
    }

    /// The present anchor if it is near enough, or else a new one, with no colliders about it yet.
    fn anchor_near(&mut self, position: DVec3, frame: &Frame) -> Anchor {
        if let Some(anchor) = self.anchor
            && anchor.origin.distance(position) < RECENTRE_DISTANCE
        {
            return anchor;
        }
        self.keep_only(&[]);
        *self.anchor.insert(Anchor::at(position, frame.up(position)))
    }

    fn keep_only(&mut self, wanted: &[Piece]) {
        for (_, handle) in self
            .pieces
            .extract_if(.., |piece, _| !wanted.contains(piece))
        {
            self.rapier.remove(handle);
        }
    }
}

fn collider_of(piece: &HullPiece) -> ColliderBuilder {
    let half = (0.5 * piece.size).as_vec3();
    let centre = piece.centre.as_vec3();
    match piece.shape {
        Shape::Box => ColliderBuilder::cuboid(half.x, half.y, half.z).translation(centre),
        Shape::Cylinder => {
            // Rapier's cylinders stand along y.
            let upright = Quat::from_rotation_x(FRAC_PI_2);
            ColliderBuilder::cylinder(half.z, half.x).position(Pose::from_parts(centre, upright))
        }
    }
}

fn mass_properties(state: &State, inertia: &Inertia) -> MassProperties {
    let centre = state.parts.centre_of_mass.as_vec3();
    let mass = state.mass as f32;
    if inertia.is_principal() {
        MassProperties::new(centre, mass, inertia.moments.as_vec3())
    } else {
        MassProperties::with_inertia_matrix(centre, mass, inertia.matrix().as_mat3())
    }
}

/// A heightfield that is centred on the origin, with the given numbers of cells along x and z.
fn heightfield(
    [columns, rows]: [usize; 2],
    spacing: f64,
    mut height: impl FnMut(f64, f64) -> f64,
) -> SharedShape {
    let metres = |index: usize, cells: usize| (index as f64 - 0.5 * cells as f64) * spacing;
    // Rapier stores the heights column by column.
    let mut heights = Vec::with_capacity((columns + 1) * (rows + 1));
    for column in 0..=columns {
        for row in 0..=rows {
            heights.push(height(metres(column, columns), metres(row, rows)) as f32);
        }
    }
    let heights = Array2::new(rows + 1, columns + 1, heights);
    let scale = DVec3::new(columns as f64 * spacing, 1.0, rows as f64 * spacing);
    // Without this flag, a sliding hull catches on the edges between triangles.
    let flags = HeightFieldFlags::FIX_INTERNAL_EDGES;
    SharedShape::heightfield_with_flags(heights, scale.as_vec3(), flags)
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_terrain::{Moon, Site, World};
    use rapier3d::parry::query::Ray;
    use std::sync::Arc;

    #[test]
    fn a_heightfield_is_neither_transposed_nor_mirrored() {
        let slope = |x: f64, z: f64| 0.3 * x - 0.1 * z;
        let shape = heightfield([8, 3], 0.5, slope);
        for (x, z) in [(1.7, 0.2), (-1.3, 0.6), (0.4, -0.7)] {
            let drop = shape
                .cast_local_ray(&Ray::new(Vec3::new(x, 5.0, z), Vec3::NEG_Y), 10.0, true)
                .unwrap();
            assert!((f64::from(5.0 - drop) - slope(x.into(), z.into())).abs() < 1e-5);
        }
    }

    fn world(text: &str, site: Site) -> (Ground, Frame, Arc<Moon>) {
        let moon = Arc::new(Moon::new(World::parse(text, "test").unwrap()).unwrap());
        (
            Ground::new(moon.clone()),
            Frame::new(site, moon.height(site.up(), 0.05)),
            moon,
        )
    }

    #[test]
    fn streamed_colliders_lie_within_3_cm_of_the_terrain() {
        let (mut ground, frame, moon) = world(
            "preset = 'highland'\nrocks.enabled = false",
            Site::new(35.2644, 45.0).unwrap(),
        );
        let mut hull = HullWorld::new(&[]);
        let anchor = hull.stream(&mut ground, &frame, DVec3::Z * 3.0, 5.0);
        for i in 0..200 {
            let start = Vec3::new(
                (i % 20) as f32 * 0.41 - 4.03,
                3.0,
                (i / 20) as f32 * 0.83 - 4.01,
            );
            let ray = Ray::new(start, Vec3::NEG_Y);
            let drop = hull
                .rapier
                .colliders
                .iter()
                .find_map(|(_, tile)| tile.shape().cast_ray(tile.position(), &ray, 20.0, true))
                .unwrap();
            let hit =
                frame.to_moon(anchor.origin + anchor.rotation * ray.point_at(drop).as_dvec3());
            assert!(hit.distance(moon.surface(hit, 0.01)) < 0.03);
        }
    }

    #[test]
    fn a_hull_slides_across_cells_and_moves_of_the_heightfield_without_a_bump() {
        let (mut ground, frame, _) = world(
            "preset = 'regolith'\npad = [{ radius = 200.0 }]",
            Site::default(),
        );
        let mut hull =
            HullWorld::new(&[HullPiece::plain_box(DVec3::ZERO, DVec3::new(2.0, 2.0, 0.4))]);
        let mut state = State {
            position: DVec3::Z * 0.2,
            velocity: DVec3::new(7.5, 7.5, 0.0),
            mass: 1000.0,
            ..State::default()
        };
        for _ in 0..1200 {
            hull.step(
                &mut ground,
                &frame,
                2.0,
                &mut state,
                &Inertia::principal(DVec3::splat(500.0)),
                &Loads::default(),
            );
            assert!(
                (state.position.z - 0.2).abs() < 0.02 && state.velocity.z.abs() < 0.1,
                "{state:?}"
            );
        }
        let expected = 7.5 * 7.5 / (f64::from(FRICTION) * 1.624);
        assert!(
            (state.position.length() / expected - 1.0).abs() < 0.05,
            "slid {} m",
            state.position.length()
        );
    }
}
