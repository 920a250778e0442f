//! One step of a recording.

use crate::{Command, State};
use glam::DVec3;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Step {
    pub command: KeptCommand,
    pub state: State,
}

/// A command that takes little memory unless it names actuators, as few of a long flight's do.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Command", into = "Command")]
pub(super) enum KeptCommand {
    Whole {
        throttle: f64,
        torque: DVec3,
        drive: f64,
        steer: f64,
        brake: f64,
        scan: bool,
    },
    Named(Box<Command>),
}

impl From<Command> for KeptCommand {
    fn from(command: Command) -> Self {
        if command.names_actuators() {
            return Self::Named(Box::new(command));
        }
        Self::Whole {
            throttle: command.throttle,
            torque: command.torque,
            drive: command.drive,
            steer: command.steer,
            brake: command.brake,
            scan: command.scan,
        }
    }
}

impl From<KeptCommand> for Command {
    fn from(kept: KeptCommand) -> Self {
        match kept {
            KeptCommand::Whole {
                throttle,
                torque,
                drive,
                steer,
                brake,
                scan,
            } => Self {
                throttle,
                torque,
                scan,
                ..Self::drive(drive, steer, brake)
            },
            KeptCommand::Named(command) => *command,
        }
    }
}

impl Step {
    pub fn command(&self) -> Command {
        self.command.clone().into()
    }
}
