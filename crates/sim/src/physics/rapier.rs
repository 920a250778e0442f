//! The sets and solvers that make up one world of Rapier's, stepped a tick at a time.

use crate::TICK;
use glam::Vec3;
use rapier3d::prelude::{
    CCDSolver, ColliderHandle, ColliderSet, DefaultBroadPhase, ImpulseJointSet,
    IntegrationParameters, IslandManager, MultibodyJointSet, NarrowPhase, PhysicsPipeline,
    RigidBodySet,
};

#[derive(Default)]
pub(super) struct Rapier {
    pub bodies: RigidBodySet,
    pub colliders: ColliderSet,
    pipeline: PhysicsPipeline,
    islands: IslandManager,
    broad_phase: DefaultBroadPhase,
    narrow_phase: NarrowPhase,
    impulse_joints: ImpulseJointSet,
    multibody_joints: MultibodyJointSet,
    sweeps: CCDSolver,
}

impl Rapier {
    pub fn step(&mut self, gravity: Vec3) {
        let parameters = IntegrationParameters {
            dt: TICK as f32,
            ..IntegrationParameters::default()
        };
        let no_hooks = &();
        let no_events = &();
        self.pipeline.step(
            gravity,
            &parameters,
            &mut self.islands,
            &mut self.broad_phase,
            &mut self.narrow_phase,
            &mut self.bodies,
            &mut self.colliders,
            &mut self.impulse_joints,
            &mut self.multibody_joints,
            &mut self.sweeps,
            no_hooks,
            no_events,
        );
    }

    /// Whether any contact pushed in the last step.
    pub fn has_pushed(&self) -> bool {
        self.narrow_phase
            .contact_pairs()
            .any(|pair| pair.total_impulse_magnitude() > 0.0)
    }

    pub fn remove(&mut self, collider: ColliderHandle) {
        let wake_up = false;
        self.colliders
            .remove(collider, &mut self.islands, &mut self.bodies, wake_up);
    }
}
