//! Writes a recording as a CSV table, with the state and the command of each step in a row.

use super::Recording;
use super::step::Step;
use crate::Result;
use lowgate_terrain::files::write_atomically;
use serde::Serialize;
use std::path::Path;

const COLUMNS: &str = "time,east,north,up,v_east,v_north,v_up,qx,qy,qz,qw,\
    roll_rate,pitch_rate,yaw_rate,\
    altitude,sink_speed,lateral_speed,tilt,mass,propellant,throttle,contacts,\
    command_throttle,command_roll,command_pitch,command_yaw,\
    command_drive,command_steer,command_brake";
/// Dividing by this gives times that print as short decimals, which multiplying by a tick does not.
const TICKS_PER_SECOND: f64 = 100.0;

impl Recording {
    /// Writes telemetry as CSV, a row for each step.
    pub fn write_csv(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), |out| {
            let mut table = csv::Writer::from_writer(out);
            table.write_record(COLUMNS.split(','))?;
            for step in &self.steps {
                table.serialize(self.row(step))?;
            }
            table.flush()
        })
    }

    /// The values of [`COLUMNS`], in groups that the CSV writer flattens.
    fn row(&self, step: &Step) -> impl Serialize {
        let state = &step.state;
        let command = step.command();
        let time = state.tick as f64 / TICKS_PER_SECOND;
        let motion = self.frame().motion(state);
        let contacts = state.parts.contacts().filter(|&touches| touches).count();
        (
            time,
            (state.position, state.velocity, state.attitude, state.rate),
            (
                state.altitude,
                motion.sink_speed,
                motion.lateral_speed,
                motion.tilt,
            ),
            (state.mass, state.propellant, state.throttle, contacts),
            (command.throttle, command.torque),
            (command.drive, command.steer, command.brake),
        )
    }
}
