//! A lander controller in Rust: `cargo run --example controller`.

use lowgate_sim::glam::DVec3;
use lowgate_sim::{Campaign, Command, Controller, Observation, Result, Scenario, Setup, State};

struct Gentle;

impl Controller for Gentle {
    fn command(&mut self, seen: &Observation, _truth: &State) -> Result<Command> {
        if seen.contacts.contains(&true) {
            return Ok(Command::default());
        }
        let now = seen.estimate;
        let sink = 0.6 + 0.08 * now.altitude;
        let lean = (-0.4 * now.velocity).with_z(0.0).clamp_length_max(0.15);
        let thrust =
            now.attitude.inverse() * (lean + DVec3::Z * (1.62 - sink - now.velocity.z).max(0.7));
        let turn = DVec3::Z.cross(thrust.normalize()) - now.rate;
        Ok(Command::fly(thrust.z * seen.mass / 46_700.0, 25.0 * turn))
    }
}

fn main() -> Result<()> {
    let setup = Setup::new(Scenario::load("touchdown")?, Default::default())?;
    let summary = Campaign::new(100).run(&setup, |_seed| Ok(Box::new(Gentle)), |_done| ())?;
    println!("{} of {} landed", summary.successes, summary.episodes);
    Ok(())
}
