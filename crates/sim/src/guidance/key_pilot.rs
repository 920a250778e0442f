//! A scripted player, which shows that a mission can be won from the keyboard: it reads the
//! instruments, thinks for a reaction time, and presses or releases keys.

use super::assist::{Assist, Stick};
use super::descent::Descent;
use super::flight_control::{heading_of, weight};
use super::traverse::Traverse;
use crate::vehicle::Vehicle;
use crate::{Command, Controller, Observation, Result, STEP, Setup, State};
use glam::DVec3;
use std::collections::VecDeque;

/// Plays with on-off keys through the flight assist.
pub struct KeyPilot {
    setup: Setup,
    lander: Option<(Descent, Assist)>,
    rover: Option<Traverse>,
    /// Keys decided on and not yet pressed.
    intended: VecDeque<Stick>,
}

fn key(wanted: f64, dead_band: f64) -> f64 {
    if wanted.abs() > dead_band {
        wanted.signum()
    } else {
        0.0
    }
}

impl KeyPilot {
    /// With a `reaction` time in seconds.
    pub fn new(setup: &Setup, reaction: f64) -> Self {
        let rover = if let Vehicle::Rover(spec) = setup.vehicle() {
            Some(Traverse::new(spec, true))
        } else {
            None
        };
        Self {
            setup: setup.clone(),
            lander: None,
            rover,
            intended: vec![Stick::default(); (reaction / STEP) as usize].into(),
        }
    }

    fn after_reaction(intended: &mut VecDeque<Stick>, stick: Stick) -> Stick {
        intended.push_back(stick);
        intended.pop_front().unwrap_or(stick)
    }
}

impl Controller for KeyPilot {
    fn command(&mut self, seen: &Observation, truth: &State) -> Result<Command> {
        if let Some(traverse) = &mut self.rover {
            let wanted = traverse.command(seen);
            let forward = key(wanted.drive, 0.0)
                * f64::from(
                    seen.estimate.velocity.length() < wanted.drive.abs() * traverse.spec.top_speed,
                );
            let left = key(
                wanted.steer - truth.steering.to_degrees() / traverse.spec.steering_angle,
                0.1,
            );
            let stick = Self::after_reaction(
                &mut self.intended,
                Stick {
                    forward,
                    left,
                    ..Stick::default()
                },
            );
            return Ok(Command {
                scan: wanted.scan,
                ..stick.drive()
            });
        }
        let Some(spec) = self.setup.vehicle().lander() else {
            return Ok(Command::default());
        };
        let (descent, assist) = self.lander.get_or_insert_with(|| {
            (
                Descent::new(&self.setup, spec),
                Assist::new(spec, seen, truth.throttle),
            )
        });
        let (mut stick, mut scan) = (Stick::default(), false);
        if let Some(demand) = descent.demand(seen) {
            let (estimate, heading) = (&seen.estimate, heading_of(seen));
            let up = seen.frame().up(estimate.position);
            // It anticipates the turn under way, and lets go rather than pressing the opposite key.
            let (wanted, axis) = (
                demand.thrust.normalize(),
                estimate.attitude * (DVec3::Z + 0.9 * estimate.rate.cross(DVec3::Z)),
            );
            let press = |along: DVec3| {
                key(wanted.dot(along), 0.012)
                    * f64::from((wanted - axis).dot(along) * wanted.dot(along) > 0.0)
            };
            let sink = -estimate.velocity.dot(up) - (demand.thrust.dot(up) - weight(seen)) / 1.2;
            (stick, scan) = (
                Stick {
                    forward: press(heading),
                    left: press(up.cross(heading)),
                    lift: key(assist.sink - sink, 0.3),
                    ..stick
                },
                demand.scan,
            );
        }
        Ok(Command {
            scan,
            ..assist.command(&Self::after_reaction(&mut self.intended, stick), seen)
        })
    }
}

impl Stick {
    /// The same keys at a rover's controls. It rolls to a stop when none is held.
    pub fn drive(&self) -> Command {
        Command::drive(
            self.forward,
            self.left,
            if self.lift > 0.0 {
                1.0
            } else {
                0.3 * f64::from(self.forward == 0.0)
            },
        )
    }
}
