//! Landers and rovers on the Lowgate Moon, with their sensors and baseline controllers.
//!
//! ```
//! use lowgate_sim::{Autopilot, Scenario, Setup, Simulation};
//!
//! let setup = Setup::new(Scenario::load("touchdown")?, Default::default())?;
//! let result = Simulation::new(&setup, 1).run(&mut Autopilot::new(&setup))?;
//! assert!(result.outcome.is_success());
//! # Ok::<(), lowgate_sim::Error>(())
//! ```
//!
//! A [`Simulation`] is a plain value that the game, the command line and Python all step in the
//! same way: physics at 100 Hz, one [`Command`] every second tick. The same build, scenario, seed
//! and commands give the same bits, whatever the frame rate or thread count.
//!
//! Vectors are in the target frame (metres east, north and up from the target) unless they say
//! they are in the body frame (x forward, y left, z up). Items hidden from these pages serve the
//! other Lowgate crates and may change in any release.

mod block;
mod campaign;
mod controller;
mod controller_kind;
mod faults;
mod frame;
mod ground;
mod guidance;
mod lander;
mod outcome;
mod physics;
mod picture;
mod program;
mod recording;
mod rover;
mod scenario;
mod sensors;
mod simulation;
mod state;
mod vehicle;

pub use campaign::{Campaign, Summary};
pub use controller::Controller;
pub use controller_kind::ControllerKind;
pub use guidance::Autopilot;
pub use lowgate_terrain::{self as terrain, Error, Result, glam};
pub use outcome::{EpisodeResult, Outcome, Touchdown};
pub use recording::Recording;
pub use scenario::{Scenario, Setup};
pub use sensors::{DepthImage, Estimate, HeightMap, Imu, Observation, Radar};
pub use simulation::Simulation;
pub use state::{Command, State};

/// Seconds in a physics tick.
pub const TICK: f64 = 0.01;
/// Seconds in a control step, which is two ticks.
pub const STEP: f64 = 0.02;
const TICKS_PER_STEP: u64 = 2;

/// Pieces that the game and the Python package need, outside the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::block::Block;
    pub use crate::campaign::CampaignFolder;
    pub use crate::frame::Frame;
    pub use crate::ground::Ground;
    pub use crate::guidance::{Assist, KeyPilot, Stick};
    pub use crate::lander::{Envelope, LanderSpec};
    pub use crate::picture::picture;
    pub use crate::rover::RoverSpec;
    pub use crate::scenario::{Choices, Goal, SCENARIOS};
    pub use crate::vehicle::Vehicle;
}
