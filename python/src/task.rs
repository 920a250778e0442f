//! A simulation as a learning task: actions, observations and rewards. docs/python.md defines them.

use glam::DVec3;
use lowgate_sim::internal::{Goal, Vehicle};
use lowgate_sim::{Command, Outcome, Result, STEP, Setup, Simulation};
use lowgate_terrain::RADIUS;

/// No observation is larger than this.
const BOUND: f64 = 20.0;
/// Where a rover looks at the ground: metres ahead, and to the left.
const PROBES: ([f64; 3], [f64; 5]) = ([2.0, 4.0, 7.0], [-3.0, -1.0, 0.0, 1.0, 3.0]);

pub struct Task {
    pub simulation: Simulation,
    potential: f64,
    touched: bool,
}

pub struct Transition {
    pub reward: f64,
    pub terminated: bool,
    pub truncated: bool,
}

/// Values in an observation, and in a continuous action.
pub fn sizes(setup: &Setup) -> (usize, usize) {
    if setup.vehicle().lander().is_some() {
        (18, 4)
    } else {
        (28, 2)
    }
}

/// The continuous action that one of the nine discrete ones stands for.
pub fn discrete(setup: &Setup, choice: usize) -> [f64; 4] {
    let mut action = [0.0; 4];
    match (setup.vehicle(), choice) {
        (Vehicle::Lander(_), 0) => {}
        (Vehicle::Lander(_), _) => {
            action[(choice - 1) / 2] = if choice % 2 == 1 { -1.0 } else { 1.0 }
        }
        (Vehicle::Rover(_), _) => {
            (action[0], action[1]) = ([0.0, -1.0, 1.0][choice / 3], [0.0, -1.0, 1.0][choice % 3])
        }
    }
    action
}

impl Task {
    pub fn new(setup: &Setup) -> Self {
        Self {
            simulation: Simulation::new(setup, 0),
            potential: 0.0,
            touched: false,
        }
    }

    pub fn reset(&mut self, seed: u64) {
        self.simulation.reset(seed);
        (self.potential, self.touched) = (self.potential(), false);
    }

    /// The point that the centre of mass should reach.
    fn goal(&self) -> DVec3 {
        let (setup, scenario) = (self.simulation.setup(), self.simulation.setup().scenario());
        DVec3::Z
            * (setup.vehicle().standing_height()
                + if scenario.goal == Goal::Hover {
                    scenario.start.height
                } else {
                    0.0
                })
    }

    fn potential(&self) -> f64 {
        let (state, frame) = (self.simulation.state(), self.simulation.frame());
        let (distance, tilt) = (
            state.position.distance(self.goal()),
            frame.motion(state).tilt,
        );
        match self.simulation.setup().scenario().goal {
            Goal::Drive | Goal::Roam => -0.1 * distance,
            goal => {
                let sink = if goal == Goal::Hover || self.touched {
                    0.0
                } else {
                    0.7 + 0.1 * state.altitude.max(0.0)
                };
                -(3.0 * (distance / 5.0).asinh()
                    + 2.0
                        * (state.velocity + frame.up(state.position) * sink)
                            .length()
                            .asinh()
                    + 2.0 * (tilt / 10.0).asinh())
            }
        }
    }

    fn command(&self, action: &[f64]) -> Command {
        let Some(spec) = self.simulation.setup().vehicle().lander() else {
            return Command::drive(action[0], action[1], f64::from(action[0] == 0.0));
        };
        let hover = (1.62 * self.simulation.observation().mass / spec.engine.thrust)
            .min(spec.engine.throttle_range[1]);
        let push = action[0].clamp(-1.0, 1.0);
        let throttle = hover
            + push
                * if push > 0.0 {
                    spec.engine.throttle_range[1] - hover
                } else {
                    hover
                };
        // As on Apollo, the engine stops at contact.
        if self.touched {
            Command::default()
        } else {
            Command::fly(throttle, DVec3::from_slice(&action[1..]))
        }
    }

    pub fn step(&mut self, action: &[f64], repeat: u32) -> Result<Transition> {
        let mut reward = 0.0;
        for _ in 0..repeat {
            if self.simulation.result().is_none() {
                self.simulation.step(&self.command(action))?;
                self.touched |= self.simulation.state().contacts.contains(&true)
                    && self.simulation.setup().scenario().start.height > 0.0;
                reward -= 0.05 * STEP;
            }
        }
        let (potential, outcome) = (
            self.potential(),
            self.simulation.result().map(|result| result.outcome),
        );
        reward += potential - std::mem::replace(&mut self.potential, potential);
        reward += match outcome {
            Some(Outcome::Timeout | Outcome::Roamed) | None => 0.0,
            Some(outcome) if outcome.is_success() => 10.0,
            Some(Outcome::Crashed | Outcome::TippedOver) => -10.0,
            Some(_) => -2.0,
        };
        let truncated = matches!(outcome, Some(Outcome::Timeout | Outcome::Roamed));
        Ok(Transition {
            reward,
            terminated: outcome.is_some() && !truncated,
            truncated,
        })
    }

    pub fn observe(&mut self, out: &mut [f32]) {
        let (seen, frame) = (self.simulation.observation(), *self.simulation.frame());
        let (estimate, to_body) = (seen.estimate, seen.estimate.attitude.inverse());
        let vectors = [
            (to_body * (self.goal() - estimate.position) / 5.0).map(f64::asinh),
            (to_body * estimate.velocity).map(f64::asinh),
            5.0 * (to_body * frame.up(estimate.position) - DVec3::Z),
            (10.0 * estimate.rate).map(f64::asinh),
        ];
        let mut slots = out.iter_mut();
        let mut put = |value: f64| {
            slots
                .next()
                .into_iter()
                .for_each(|slot| *slot = value.clamp(-BOUND, BOUND) as f32)
        };
        vectors.iter().flat_map(DVec3::to_array).for_each(&mut put);
        if self.simulation.setup().vehicle().lander().is_some() {
            [
                (estimate.altitude / 2.0).asinh(),
                10.0 * seen.propellant / seen.mass,
            ]
            .into_iter()
            .chain(seen.contacts.map(f64::from))
            .for_each(put);
            return;
        }
        let (state, standing) = (
            *self.simulation.state(),
            self.simulation.setup().vehicle().standing_height(),
        );
        put(state.steering);
        for (ahead, left) in PROBES
            .0
            .into_iter()
            .flat_map(|ahead| PROBES.1.map(|left| (ahead, left)))
        {
            let spot =
                frame.to_moon(state.position + state.attitude * DVec3::new(ahead, left, -standing));
            put(self.simulation.ground().top(spot, 0.4) + RADIUS - spot.length());
        }
    }
}
