//! A recording as a table.

use super::{Recording, Step};
use crate::Result;
use lowgate_terrain::files::write_atomically;
use std::path::Path;

impl Recording {
    /// Writes telemetry as CSV, a row for each step.
    pub fn write_csv(&self, path: impl AsRef<Path>) -> Result<()> {
        const COLUMNS: &str = "time,east,north,up,v_east,v_north,v_up,qx,qy,qz,qw,roll_rate,pitch_rate,yaw_rate,altitude,sink_speed,lateral_speed,tilt,mass,propellant,throttle,contacts,command_throttle,command_roll,command_pitch,command_yaw,command_drive,command_steer,command_brake";
        write_atomically(path.as_ref(), |out| {
            let mut table = csv::Writer::from_writer(out);
            table.write_record(COLUMNS.split(','))?;
            for Step {
                command: c,
                state: s,
            } in &self.steps
            {
                let (motion, contacts) = (
                    self.frame().motion(s),
                    s.contacts.iter().filter(|&&touching| touching).count(),
                );
                let flight = (
                    s.altitude,
                    motion.sink_speed,
                    motion.lateral_speed,
                    motion.tilt,
                    s.mass,
                    s.propellant,
                    s.throttle,
                    contacts,
                );
                table.serialize((
                    s.tick as f64 / 100.0,
                    s.position,
                    s.velocity,
                    s.attitude,
                    s.rate,
                    flight,
                    c.throttle,
                    c.torque,
                    c.drive,
                    c.steer,
                    c.brake,
                ))?;
            }
            table.flush()
        })
    }
}
