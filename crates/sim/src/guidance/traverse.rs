//! Drives a rover along its planned route by pure pursuit, and backs out when it is stuck.

use super::route::Route;
use crate::rover::RoverSpec;
use crate::{Command, Observation};
use glam::{DVec2, DVec3};

/// Metres driven between looks at the ground.
const REPLAN_DISTANCE: f64 = 3.0;
const CRUISE: f64 = 2.0;

pub(super) struct Traverse {
    pub spec: RoverSpec,
    careful: bool,
    route: Route,
    path: Vec<DVec2>,
    planned_at: Option<DVec2>,
    /// Where and when it last made headway.
    headway: (DVec2, f64),
    /// Until when it backs up, and how it steers meanwhile.
    backing: (f64, f64),
}

impl Traverse {
    pub fn new(spec: &RoverSpec, careful: bool) -> Self {
        Self {
            spec: spec.clone(),
            careful,
            route: Route::default(),
            path: Vec::new(),
            planned_at: None,
            headway: (DVec2::ZERO, 0.0),
            backing: (0.0, 0.0),
        }
    }

    pub fn command(&mut self, seen: &Observation) -> Command {
        let (here, facing) = (
            seen.estimate.position.truncate(),
            (seen.estimate.attitude * DVec3::X)
                .truncate()
                .normalize_or(DVec2::X),
        );
        let (spec, cruise) = (&self.spec, CRUISE.min(self.spec.top_speed));
        if let Some(map) = seen
            .height_map
            .as_ref()
            .filter(|map| map.size > 8 && map.spacing > 0.05)
        {
            self.route.learn(map, here, spec);
            (self.path, self.planned_at) = (self.route.plan(here, DVec2::ZERO), Some(here));
        }
        let scan = self.careful
            && self
                .planned_at
                .is_none_or(|place| place.distance(here) > REPLAN_DISTANCE);
        let nearest = (0..self.path.len())
            .min_by(|&a, &b| {
                self.path[a]
                    .distance(here)
                    .total_cmp(&self.path[b].distance(here))
            })
            .unwrap_or(0);
        let carrot = self.path[nearest..]
            .iter()
            .copied()
            .find(|point| point.distance(here) > 1.3 * spec.wheelbase)
            .unwrap_or(DVec2::ZERO);
        let bearing = facing.angle_to((carrot - here).normalize_or(facing));
        let curvature = 2.0 * bearing.clamp(-1.5, 1.5).sin()
            / carrot.distance(here).clamp(1.0, 2.0 * spec.wheelbase);
        let steer = ((0.5 * curvature * spec.wheelbase).atan().to_degrees() / spec.steering_angle)
            .clamp(-1.0, 1.0);

        let slow = (0.45 * cruise).max(cruise.min(0.5));
        if here.distance(self.headway.0) > 1.2 {
            self.headway = (here, seen.time);
        } else if seen.time - self.headway.1 > 4.0 + 2.5 / slow {
            let reversing = seen.time < self.backing.0 + 1.0;
            self.route
                .avoid(here + facing * spec.wheelbase * if reversing { -1.0 } else { 1.0 });
            (self.headway, self.planned_at) = ((here, seen.time), None);
            self.backing = (seen.time + 3.0 / slow, -0.6 * steer.signum());
        }
        if seen.time < self.backing.0 {
            return Command {
                scan,
                ..Command::drive(-slow / spec.top_speed, self.backing.1, 0.0)
            };
        }
        let rough = self
            .route
            .worst_between(here, here + facing * 2.0 * spec.wheelbase)
            > 3.0;
        let speed = if rough || bearing.abs() > 0.4 {
            slow
        } else {
            cruise
        };
        Command {
            scan,
            ..Command::drive(speed / spec.top_speed, steer, 0.0)
        }
    }
}
