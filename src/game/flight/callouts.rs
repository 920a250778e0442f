//! What a crewmate would say: heights, fuel, and warnings while there is still time to act.

use super::session::Session;
use crate::game::actions::Action;
use crate::game::store::{Settings, Stored};
use bevy::prelude::*;
use lowgate_sim::State;
use lowgate_sim::internal::{Frame, LanderSpec};

const HEIGHTS: [f64; 11] = [
    10_000.0, 5000.0, 2000.0, 1000.0, 500.0, 200.0, 100.0, 50.0, 30.0, 10.0, 5.0,
];
const FUEL_SECONDS: [f64; 3] = [60.0, 30.0, 15.0];
const SHOWN_FOR: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Severity {
    Caution,
    Danger,
}

#[derive(Resource, Default)]
pub struct Callouts {
    /// The latest, and the flight time at which it was made.
    latest: Option<(String, f64)>,
    /// How many have been made, so that each can be sounded.
    pub count: u32,
    pub warning: Option<(Severity, String)>,
    last: Option<(State, f64)>,
}

impl Callouts {
    pub fn current(&self, time: f64) -> Option<&str> {
        self.latest
            .as_ref()
            .filter(|latest| (0.0..SHOWN_FOR).contains(&(time - latest.1)))
            .map(|latest| latest.0.as_str())
    }
}

pub fn update(
    mut callouts: ResMut<Callouts>,
    session: Res<Session>,
    settings: Res<Stored<Settings>>,
) {
    let (state, frame) = (*session.simulation.state(), session.simulation.frame());
    let Some(spec) = session
        .simulation
        .setup()
        .vehicle()
        .lander()
        .filter(|_| session.simulation.result().is_none())
    else {
        (callouts.warning, callouts.last) = (None, None);
        return;
    };
    let (fuel, motion) = (
        spec.hover_time(
            state.mass,
            state.propellant,
            frame.gravity(state.position).length(),
        ),
        frame.motion(&state),
    );
    callouts.warning = warning(spec, frame, &state, fuel, &settings.value)
        .filter(|warning| session.is_players() || warning.1.starts_with("FUEL"));
    let Some((before, fuel_before)) = callouts
        .last
        .replace((state, fuel))
        .filter(|last| last.0.tick < state.tick)
    else {
        return;
    };
    let passed = |marks: &[f64], from: f64, to: f64| {
        marks
            .iter()
            .copied()
            .rfind(|mark| (to..from).contains(mark))
    };
    let said = if state.probe && !before.probe {
        Some("Contact light".into())
    } else if let Some(seconds) = passed(&FUEL_SECONDS, fuel_before, fuel) {
        Some(format!("{seconds} seconds of fuel"))
    } else {
        passed(&HEIGHTS, before.altitude, state.altitude)
            .map(|height| format!("{height} metres, down at {:.1}", motion.sink_speed))
    };
    if let Some(words) = said {
        (callouts.latest, callouts.count) = (Some((words, state.time())), callouts.count + 1);
    }
}

fn warning(
    spec: &LanderSpec,
    frame: &Frame,
    state: &State,
    fuel: f64,
    settings: &Settings,
) -> Option<(Severity, String)> {
    let (motion, envelope) = (frame.motion(state), &spec.envelope);
    if state.contacts.contains(&true) {
        return None;
    }
    let seconds_left = state.altitude / motion.sink_speed.max(0.05);
    let braking = (motion.sink_speed.max(0.0).powi(2) - (0.8 * envelope.sink).powi(2))
        / (2.0 * state.altitude.max(0.1));
    let urgency = |danger: bool| {
        if danger {
            Severity::Danger
        } else {
            Severity::Caution
        }
    };
    if state.propellant <= 0.0 {
        Some((Severity::Danger, "FUEL GONE".into()))
    } else if braking > 0.7 {
        Some((
            urgency(braking > 1.2),
            format!("SINK RATE  hold {}", settings.label(Action::Up)),
        ))
    } else if motion.lateral_speed > envelope.lateral
        && seconds_left < 6.0 + 2.0 * motion.lateral_speed
        && state.altitude < 40.0
    {
        Some((
            urgency(seconds_left < 5.0),
            format!(
                "DRIFT  lean against it, or {} to stop",
                settings.label(Action::Hover)
            ),
        ))
    } else if motion.tilt > envelope.tilt && seconds_left < 4.0 {
        Some((Severity::Danger, "TILT  let it level".into()))
    } else {
        (fuel < 30.0).then(|| (urgency(fuel < 15.0), "FUEL LOW  land now".into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::{Command, Scenario, Setup, Simulation};

    #[test]
    fn a_falling_lander_is_warned_while_it_can_still_be_saved() {
        let setup = Setup::new(Scenario::load("tutorial").unwrap(), default()).unwrap();
        let (mut simulation, spec) = (
            Simulation::new(&setup, 1),
            setup.vehicle().lander().unwrap(),
        );
        while warning(
            spec,
            simulation.frame(),
            simulation.state(),
            100.0,
            &default(),
        )
        .is_none()
        {
            simulation.step(&Command::default()).unwrap();
        }
        assert!(simulation.state().time() > 1.0);
        while simulation.state().velocity.z < 0.0 {
            simulation.step(&Command::fly(0.65, default())).unwrap();
            assert!(simulation.state().altitude > 1.0);
        }
    }
}
