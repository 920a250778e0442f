//! Hull contact in Rapier, on a heightfield and convex rocks streamed around the vehicle.

use super::Loads;
use super::rapier::Rapier;
use crate::State;
use crate::ground::Ground;
use crate::scenario::Frame;
use crate::vehicle::Block;
use glam::{DMat3, DQuat, DVec3, Vec3};
use lowgate_terrain::cube::tangents;
use rapier3d::math::Pose;
use rapier3d::parry::shape::HeightFieldFlags;
use rapier3d::parry::utils::Array2;
use rapier3d::prelude::{
    ColliderBuilder, ColliderHandle, MassProperties, RigidBodyBuilder, RigidBodyHandle, SharedShape,
};
use std::collections::BTreeMap;

const SPACING: f64 = 0.125;
/// The heightfield moves in steps of this, a whole number of cells, so its surface stays the same.
const STRIDE: f64 = 2.0;
/// The origin moves when the vehicle is this far from it.
const RECENTRE: f64 = 40.0;
const FRICTION: f32 = 0.6;

/// A tangent frame with y up, as Rapier's heightfields have it, given in the target frame.
#[derive(Clone, Copy)]
struct Anchor {
    origin: DVec3,
    rotation: DQuat,
}

impl Anchor {
    fn at(origin: DVec3, up: DVec3) -> Self {
        let across = tangents(up)[0];
        Self {
            origin,
            rotation: DQuat::from_mat3(&DMat3::from_cols(across, up, across.cross(up))),
        }
    }

    fn vector(&self, vector: DVec3) -> Vec3 {
        (self.rotation.inverse() * vector).as_vec3()
    }

    fn pose(&self, position: DVec3, attitude: DQuat) -> Pose {
        Pose::from_parts(
            self.vector(position - self.origin),
            (self.rotation.inverse() * attitude).as_quat(),
        )
    }
}

/// Ordered, so that colliders come and go in the same order on every run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    /// Strides along x and z, and metres from its middle to its edge.
    Ground(i32, i32, usize),
    Stone(u64),
}

pub(super) struct HullWorld {
    rapier: Rapier,
    body: RigidBodyHandle,
    anchor: Option<Anchor>,
    pieces: BTreeMap<Piece, ColliderHandle>,
}

impl HullWorld {
    pub fn new(blocks: &[Block]) -> Self {
        let mut rapier = Rapier::default();
        let body = rapier.bodies.insert(
            RigidBodyBuilder::dynamic()
                .can_sleep(false)
                .soft_ccd_prediction(1.0),
        );
        for block in blocks {
            let half = (0.5 * block.size).as_vec3();
            let collider = ColliderBuilder::cuboid(half.x, half.y, half.z)
                .translation(block.centre.as_vec3())
                .density(0.0)
                .friction(FRICTION)
                .restitution(0.1);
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
        inertia: DVec3,
        loads: &Loads,
    ) -> bool {
        let anchor = self.stream(ground, frame, state.position, reach);
        let body = &mut self.rapier.bodies[self.body];
        body.set_additional_mass_properties(
            MassProperties::new(Vec3::ZERO, state.mass as f32, inertia.as_vec3()),
            true,
        );
        body.recompute_mass_properties_from_colliders(&self.rapier.colliders);
        body.set_position(anchor.pose(state.position, state.attitude), true);
        body.set_linvel(anchor.vector(state.velocity), true);
        body.set_angvel(anchor.vector(state.attitude * state.rate), true);
        body.reset_forces(true);
        body.reset_torques(true);
        body.add_force(anchor.vector(loads.force), true);
        body.add_torque(anchor.vector(loads.torque), true);

        self.rapier
            .step(anchor.vector(frame.gravity(state.position)));

        let body = &self.rapier.bodies[self.body];
        state.position = anchor.origin + anchor.rotation * body.translation().as_dvec3();
        state.attitude = (anchor.rotation * body.rotation().as_dquat()).normalize();
        state.velocity = anchor.rotation * body.linvel().as_dvec3();
        state.rate = state.attitude.inverse() * (anchor.rotation * body.angvel().as_dvec3());
        self.rapier.has_pushed()
    }

    /// Keeps exactly the ground and rocks within `reach` of `position`.
    fn stream(
        &mut self,
        ground: &mut Ground,
        frame: &Frame,
        position: DVec3,
        reach: f64,
    ) -> Anchor {
        let kept = self
            .anchor
            .filter(|anchor| anchor.origin.distance(position) < RECENTRE);
        if kept.is_none() {
            self.keep_only(&[]);
        }
        let anchor = *self
            .anchor
            .insert(kept.unwrap_or_else(|| Anchor::at(position, frame.up(position))));
        let (mut wanted, local) = (
            Vec::new(),
            anchor.vector(position - anchor.origin).as_dvec3(),
        );
        let mut want = |piece: Piece, make: &mut dyn FnMut() -> ColliderBuilder| {
            wanted.push(piece);
            self.pieces
                .entry(piece)
                .or_insert_with(|| self.rapier.colliders.insert(make().friction(FRICTION)));
        };
        // One field that follows the hull, because a hull catches on the edge where two meet.
        let (place, half) = (
            (local / STRIDE).round(),
            (reach + 0.5 * STRIDE + 0.25).ceil() as usize,
        );
        let middle = place.with_y(0.0) * STRIDE;
        let spot = |x: f64, z: f64| {
            frame.to_moon(anchor.origin + anchor.rotation * (middle + DVec3::new(x, 0.0, z)))
        };
        let cells = [(2.0 * half as f64 / SPACING) as usize; 2];
        want(
            Piece::Ground(place.x as i32, place.z as i32, half),
            &mut || {
                let edge = half as f64;
                ground.prepare([
                    spot(-edge, -edge),
                    spot(edge, -edge),
                    spot(-edge, edge),
                    spot(edge, edge),
                ]);
                ColliderBuilder::new(heightfield(cells, SPACING, |x, z| {
                    -ground.gap(spot(x, z), 0.0)
                }))
                .translation(middle.as_vec3())
            },
        );
        let to_target = DQuat::from_mat3(&frame.site.axes()).inverse();
        ground.stones_within(frame.to_moon(position), reach, |stone| {
            if let Some(solid) = stone.solid() {
                want(Piece::Stone(stone.rock.id), &mut || {
                    ColliderBuilder::new(solid.clone()).position(
                        anchor.pose(frame.to_local(stone.centre), to_target * stone.rotation),
                    )
                });
            }
        });
        self.keep_only(&wanted);
        anchor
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

/// `cells` along x and z, centred on the origin. Rapier's rows run along z and are stored column
/// by column; without the flag, a sliding hull catches on the edges between triangles.
fn heightfield(
    cells: [usize; 2],
    spacing: f64,
    mut height: impl FnMut(f64, f64) -> f64,
) -> SharedShape {
    let place = |index: usize, axis: usize| (index as f64 - 0.5 * cells[axis] as f64) * spacing;
    let samples = (0..=cells[0]).flat_map(|i| (0..=cells[1]).map(move |k| (i, k)));
    let heights = Array2::new(
        cells[1] + 1,
        cells[0] + 1,
        samples
            .map(|(i, k)| height(place(i, 0), place(k, 1)) as f32)
            .collect(),
    );
    let scale = DVec3::new(cells[0] as f64 * spacing, 1.0, cells[1] as f64 * spacing);
    SharedShape::heightfield_with_flags(
        heights,
        scale.as_vec3(),
        HeightFieldFlags::FIX_INTERNAL_EDGES,
    )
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
        let mut hull = HullWorld::new(&[Block {
            centre: DVec3::ZERO,
            size: DVec3::new(2.0, 2.0, 0.4),
        }]);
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
                DVec3::splat(500.0),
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
