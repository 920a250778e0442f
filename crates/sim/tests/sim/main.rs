//! One test program, because each further one is linked separately.

mod baselines;
mod errors;
mod files;
mod lander;
mod rover;
mod sensors;
mod settings;

use lowgate_sim::terrain::World;
use lowgate_sim::{Command, Scenario, Setup, Simulation};

/// Level, featureless ground.
const BARE: &str = "[world]\nground = 'mare'\nrelief.enabled = false\ncraters.enabled = false\ncracks.enabled = false\nfbm.enabled = false\nridged.enabled = false\nmicro_craters.enabled = false\nrocks.enabled = false\n";

fn setup(text: &str) -> Setup {
    Setup::new(Scenario::parse(text, "test").unwrap(), World::default()).unwrap()
}

fn on_bare_ground(scenario: &str, features: &str) -> Simulation {
    Simulation::new(&setup(&format!("{scenario}\n{BARE}{features}")), 1)
}

/// A crater whose wall, 300 m west of its middle, is a plane of this slope that rises to the west.
fn slope(degrees: f64) -> String {
    format!(
        "crater = [{{ offset = [300.0, 0.0], radius = 600.0, depth = {}, profile = 'conical', turbulence = 0.0 }}]",
        600.0 * degrees.to_radians().tan()
    )
}

fn hold(simulation: &mut Simulation, command: Command, seconds: f64) {
    (0..(seconds / lowgate_sim::STEP).round() as u32)
        .for_each(|_| simulation.step(&command).unwrap());
}

/// The Apollo lander's file with some text replaced, for a scenario's `vehicle`.
fn edited_lander(folder: &tempfile::TempDir, changes: &[(&str, &str)]) -> String {
    let text = changes.iter().fold(
        include_str!("../../assets/vehicles/apollo.toml").to_string(),
        |text, (from, to)| {
            assert!(text.contains(from), "{from}");
            text.replace(from, to)
        },
    );
    std::fs::write(folder.path().join("own.toml"), text).unwrap();
    folder.path().join("own.toml").display().to_string()
}
