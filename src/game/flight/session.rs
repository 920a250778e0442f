//! One attempt at a mission: the simulation, whoever is flying it, and its recording.

use super::debrief::Debrief;
use super::mission::Mission;
use crate::craft::Pose;
use crate::game::actions::Action;
use crate::game::input::Intent;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::internal::{Assist, Stick};
use lowgate_sim::{
    Autopilot, Command, Controller, ControllerKind, Recording, Result, STEP, Setup, Simulation,
};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// A slower frame slows the flight instead, so that a stall does not cost the player a landing.
const LONGEST_FRAME: f64 = 0.5;
/// Simulated seconds after the verdict, so that a wreck is seen to come to rest.
const AFTERMATH: f64 = 12.0;
const MOST_WARP: u32 = 16;

pub enum Pilot {
    Player(Option<Box<Assist>>),
    Autopilot(Autopilot),
    /// Started at the first step, so that its failure is reported like any other.
    Outside(ControllerKind, Mutex<Option<Box<dyn Controller>>>),
}

#[derive(Resource)]
pub struct Session {
    pub mission: Mission,
    pub simulation: Simulation,
    pub recording: Recording,
    pub pilot: Pilot,
    pub paused: bool,
    /// Seconds spent waiting for the ground to be drawn, until it is.
    pub waiting: Option<f64>,
    pub warp: u32,
    /// Where the player has moved the landing marker to, in the target frame.
    pub marker: Option<DVec3>,
    /// Seconds that the player has flown since last taking over, and how many of them in manual.
    pub flown: [f64; 2],
    pub debrief: Option<Debrief>,
    /// How far the tutorial has got.
    pub lesson: usize,
    stick: Stick,
    previous: lowgate_sim::State,
    owed: f64,
    failed: bool,
}

impl Session {
    pub fn new(mission: Mission, setup: &Setup) -> Self {
        let simulation = Simulation::new(setup, mission.seed);
        let pilot = match &mission.controller {
            None => Self::player(&simulation),
            Some(ControllerKind::Autopilot) => Pilot::Autopilot(Autopilot::new(setup)),
            Some(other) => Pilot::Outside(other.clone(), Mutex::new(None)),
        };
        let (recording, previous) = (Recording::begin(&simulation), *simulation.state());
        Self {
            mission,
            simulation,
            recording,
            pilot,
            paused: false,
            waiting: Some(0.0),
            warp: 1,
            marker: None,
            flown: [0.0; 2],
            debrief: None,
            lesson: 0,
            stick: Stick::default(),
            previous,
            owed: 0.0,
            failed: false,
        }
    }

    fn player(simulation: &Simulation) -> Pilot {
        Pilot::Player(simulation.setup().vehicle().lander().map(|spec| {
            Box::new(Assist::new(
                spec,
                simulation.observation(),
                simulation.state().throttle,
            ))
        }))
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.mission.clone(), &self.simulation.setup().clone());
    }

    pub fn is_players(&self) -> bool {
        matches!(self.pilot, Pilot::Player(_))
    }

    pub fn assist(&self) -> Option<&Assist> {
        if let Pilot::Player(assist) = &self.pilot {
            assist.as_deref()
        } else {
            None
        }
    }

    /// Where the pilot is making for, in the target frame.
    pub fn aim(&self) -> DVec3 {
        let chosen = if let Pilot::Autopilot(autopilot) = &self.pilot {
            autopilot.aim()
        } else {
            None
        };
        chosen.or(self.marker).unwrap_or_default()
    }

    /// Simulated seconds since the verdict.
    pub fn since_verdict(&self) -> Option<f64> {
        self.simulation
            .result()
            .map(|result| (self.simulation.state().tick - result.ticks) as f64 * lowgate_sim::TICK)
    }

    pub fn obey(&mut self, intent: &Intent, steering: bool, seconds: f64) {
        // A press waits for the next step, which a fast frame may not have.
        self.stick = Stick {
            hover: self.stick.hover || intent.stick.hover,
            ..if steering {
                intent.stick
            } else {
                Stick::default()
            }
        };
        let grabbed = self.stick != Stick::default()
            && !self.paused
            && matches!(self.pilot, Pilot::Autopilot(_));
        if intent.wants(Action::Autopilot) || grabbed {
            self.pilot = if self.is_players() {
                Pilot::Autopilot(Autopilot::new(self.simulation.setup()))
            } else {
                Self::player(&self.simulation)
            };
            (self.warp, self.flown) = (1, [0.0; 2]);
            self.designate();
        }
        if let (true, Pilot::Player(Some(assist))) = (intent.wants(Action::Manual), &mut self.pilot)
        {
            let manual = !assist.manual;
            if let Pilot::Player(Some(fresh)) = Self::player(&self.simulation) {
                *assist = fresh;
            }
            assist.manual = manual;
        }
        if intent.marker != Vec2::ZERO && self.simulation.setup().vehicle().lander().is_some() {
            let (state, frame) = (*self.simulation.state(), *self.simulation.frame());
            let (ahead, pace) = (
                (state.attitude * DVec3::Y)
                    .cross(DVec3::Z)
                    .normalize_or(DVec3::X),
                (0.12 * state.position.distance(self.aim())).clamp(5.0, 400.0),
            );
            let moved = self.aim()
                + (ahead * f64::from(intent.marker.x)
                    + DVec3::Z.cross(ahead) * f64::from(intent.marker.y))
                    * pace
                    * seconds.min(LONGEST_FRAME);
            self.marker = Some(
                moved - frame.up(moved) * self.simulation.ground().gap(frame.to_moon(moved), 1.0),
            );
            self.designate();
        }
        self.warp = if intent.wants(Action::Faster) {
            2 * self.warp
        } else if intent.wants(Action::Slower) {
            self.warp / 2
        } else {
            self.warp
        }
        .clamp(1, MOST_WARP);
    }

    fn designate(&mut self) {
        if let (Pilot::Autopilot(autopilot), Some(marker)) = (&mut self.pilot, self.marker) {
            autopilot.redesignate(marker);
        }
    }

    /// Takes as many whole steps as `seconds` pays for, and gives the pose between the last two.
    pub fn advance(&mut self, seconds: f64) -> Result<Pose> {
        let (started, running) = (
            self.simulation.state().time(),
            !self.failed && self.since_verdict().is_none_or(|since| since < AFTERMATH),
        );
        self.owed += seconds.min(LONGEST_FRAME) * f64::from(self.warp) * f64::from(running);
        while self.owed >= STEP {
            self.owed -= STEP;
            let before = self.previous.altitude;
            self.step()
                .inspect_err(|_| (self.failed, self.owed) = (true, 0.0))?;
            // Warp drops out at each gate, where a player may want to take over.
            if [2500.0, 160.0]
                .iter()
                .any(|gate| (self.previous.altitude..before).contains(gate))
                || self.simulation.result().is_some()
            {
                self.warp = 1;
            }
        }
        let simulation = &self.simulation;
        Ok(Pose::between(
            simulation.setup(),
            simulation.frame(),
            [&self.previous, simulation.state()],
            self.owed / STEP,
            simulation.state().time() - started,
            simulation.result(),
        ))
    }

    fn step(&mut self) -> Result<()> {
        let (simulation, stick) = (&mut self.simulation, self.stick);
        let (seen, truth) = (simulation.observation(), *simulation.state());
        let command = match &mut self.pilot {
            _ if simulation.result().is_some() => Command::drive(0.0, 0.0, 1.0),
            Pilot::Player(assist) => {
                self.flown = [
                    self.flown[0] + STEP,
                    self.flown[1]
                        + STEP * f64::from(assist.as_ref().is_some_and(|assist| assist.manual)),
                ];
                assist
                    .as_mut()
                    .map_or(stick.drive(), |assist| assist.command(&stick, seen))
            }
            Pilot::Autopilot(autopilot) => autopilot.command(seen, &truth)?,
            Pilot::Outside(kind, running) => {
                match running.get_mut().unwrap_or_else(PoisonError::into_inner) {
                    Some(controller) => controller.command(seen, &truth)?,
                    unstarted => unstarted
                        .insert(kind.start(
                            simulation.setup(),
                            simulation.seed(),
                            Duration::from_secs_f64(self.mission.patience),
                        )?)
                        .command(seen, &truth)?,
                }
            }
        };
        (self.previous, self.stick.hover) = (truth, false);
        simulation.step(&command)?;
        self.recording.push(&command, simulation);
        if simulation.result().is_some() {
            self.dismiss_outside_controller()?;
        }
        Ok(())
    }

    /// Its input ends with the episode, as it does with no window.
    fn dismiss_outside_controller(&mut self) -> Result<()> {
        let Pilot::Outside(_, running) = &mut self.pilot else {
            return Ok(());
        };
        let controller = running
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        controller.map_or(Ok(()), |mut controller| controller.finish())
    }

    /// Where it would come down if the present drift went on.
    pub fn predicted_touchdown(&self) -> Option<DVec3> {
        let (state, frame) = (self.simulation.state(), self.simulation.frame());
        let (up, sink) = (frame.up(state.position), frame.motion(state).sink_speed);
        let easing = self.assist().is_none_or(|assist| !assist.manual);
        let slice = |i: u32| {
            state.altitude
                / 20.0
                / if easing {
                    sink.min(Assist::eased_sink(
                        state.altitude * (f64::from(i) + 0.5) / 20.0,
                    ))
                } else {
                    sink
                }
        };
        let drift = state.velocity.reject_from_normalized(up) * (0..20).map(slice).sum::<f64>();
        (sink > 0.15 && state.altitude > 0.3 && drift.length() < 20_000.0)
            .then(|| state.position + drift)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::Scenario;

    #[test]
    fn the_game_gives_the_headless_hash_at_any_frame_rate() {
        let setup = Setup::new(Scenario::load("touchdown").unwrap(), default()).unwrap();
        let headless = Simulation::new(&setup, 7)
            .run(&mut Autopilot::new(&setup))
            .unwrap();
        for frame in [1.0 / 240.0, 1.0 / 60.0, 0.137, 3.0] {
            let mut session = Session::new(
                Mission {
                    controller: Some(ControllerKind::Autopilot),
                    ..Mission::unscored(7)
                },
                &setup,
            );
            while session.simulation.result().is_none() {
                session.advance(frame).unwrap();
            }
            assert_eq!(
                session.simulation.result().unwrap().state_hash,
                headless.state_hash
            );
        }
    }
}
