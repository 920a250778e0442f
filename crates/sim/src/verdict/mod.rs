//! Watches an episode tick by tick, to say what has become of the vehicle, whatever its goal.

mod landing;
mod ride;
mod touchdowns;

use crate::frame::Frame;
use crate::machine::Machine;
use crate::outcome::Verdict;
use crate::physics::Physics;
use crate::state::Body;
use crate::vehicle::Role;
use crate::{State, Touchdown};
use landing::Landing;
use ride::Ride;

pub(crate) enum Judge {
    Landing(Box<Landing>),
    Ride(Ride),
}

impl Judge {
    /// `parked` says that the vehicle starts on the ground.
    pub fn new(role: Role, parked: bool) -> Self {
        match role {
            Role::Lander(flight) => Self::Landing(Box::new(Landing::new(flight, parked))),
            Role::Rover(_) => Self::Ride(Ride::new(parked)),
        }
    }

    /// Takes in the tick that has just led from `before` to `state`.
    pub fn note(&mut self, before: &Body, state: &State, hull_touched: bool, frame: &Frame) {
        match self {
            Self::Landing(landing) => landing.log.note(before, state, hull_touched, frame),
            Self::Ride(ride) => ride.note(before.velocity, state),
        }
    }

    pub fn verdict(
        &self,
        machine: &Machine,
        state: &State,
        physics: &mut Physics,
    ) -> Option<Verdict> {
        match self {
            Self::Landing(landing) => landing.verdict(machine.legs.is_any_broken(), state, physics),
            Self::Ride(ride) => ride.verdict(state, &physics.frame),
        }
    }

    /// A lander whose hull has struck obeys no more commands.
    pub fn is_disabled(&self) -> bool {
        matches!(self, Self::Landing(landing) if landing.log.struck.is_some())
    }

    pub fn is_on_its_wheels(&self, state: &State) -> bool {
        matches!(self, Self::Ride(ride) if ride.is_on_its_wheels(state))
    }

    /// A lander's touchdown, or its present motion if it has not touched.
    pub fn touchdown(&self, state: &State, frame: &Frame) -> Option<Touchdown> {
        match self {
            Self::Landing(landing) => Some(landing.log.touchdown.unwrap_or(frame.motion(state))),
            Self::Ride(_) => None,
        }
    }
}
