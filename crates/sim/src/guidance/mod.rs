//! The baseline controllers, and the flight assist that stands between keys and actuators. All of
//! them see only an [`Observation`].

mod assist;
mod descent;
mod flight_control;
mod key_pilot;
mod landing_site;
mod route;
mod traverse;

pub use assist::{Assist, Stick};
pub use key_pilot::KeyPilot;

use crate::vehicle::Vehicle;
use crate::{Command, Controller, Observation, Result, Setup, State};
use descent::Descent;
use flight_control::FlightControl;
use glam::DVec3;
use traverse::Traverse;

/// Lands a lander, or drives a rover to its goal, by its sensors alone.
pub struct Autopilot(Box<Kind>);

enum Kind {
    Lander(Descent, Box<FlightControl>),
    Rover(Traverse),
}

impl Autopilot {
    /// For one episode of `setup`.
    pub fn new(setup: &Setup) -> Self {
        Self(Box::new(match setup.vehicle() {
            Vehicle::Lander(spec) => Kind::Lander(
                Descent::new(setup, spec),
                Box::new(FlightControl::new(spec)),
            ),
            Vehicle::Rover(spec) => {
                Kind::Rover(Traverse::new(spec, setup.scenario().avoid_hazards))
            }
        }))
    }

    /// Makes a lander come down at `spot` instead, without looking for a better one.
    pub fn redesignate(&mut self, spot: DVec3) {
        if let Kind::Lander(descent, _) = &mut *self.0 {
            descent.redesignate(spot);
        }
    }
}

impl Controller for Autopilot {
    fn command(&mut self, seen: &Observation, _: &State) -> Result<Command> {
        Ok(match &mut *self.0 {
            Kind::Lander(descent, control) => match descent.demand(seen) {
                Some(demand) => Command {
                    scan: demand.scan,
                    ..control.follow(seen, demand.thrust, demand.heading, demand.full_throttle)
                },
                None => Command::default(),
            },
            Kind::Rover(traverse) => traverse.command(seen),
        })
    }

    fn aim(&self) -> Option<DVec3> {
        if let Kind::Lander(descent, _) = &*self.0 {
            Some(descent.aim)
        } else {
            None
        }
    }
}
