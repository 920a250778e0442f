//! The vehicle that is to be drawn, whether it is being flown or replayed.

use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate_sim::internal::Frame;
use lowgate_sim::{Outcome, Setup, State};

/// The vehicle as it is to be drawn and heard this frame, whether live or replayed.
#[derive(Resource, Default)]
pub struct Shown(pub Option<Pose>);

#[derive(Clone)]
pub struct Pose {
    pub setup: Setup,
    pub frame: Frame,
    pub state: State,
    /// Simulated seconds since the last frame.
    pub elapsed: f64,
    /// Seconds since it was wrecked.
    pub wrecked: Option<f64>,
}

impl Pose {
    /// `share` of the way from one step's state to the next.
    pub fn between(
        setup: &Setup,
        frame: &Frame,
        [before, after]: [&State; 2],
        share: f64,
        elapsed: f64,
        result: Option<&lowgate_sim::EpisodeResult>,
    ) -> Self {
        let mut state = *after;
        (state.position, state.attitude) = (
            before.position.lerp(after.position, share),
            before.attitude.slerp(after.attitude, share),
        );
        let crash = result.filter(|result| {
            matches!(result.outcome, Outcome::Crashed | Outcome::TippedOver)
                && result.ticks <= state.tick
                && result.touchdown.is_some()
        });
        Self {
            setup: setup.clone(),
            frame: *frame,
            state,
            elapsed,
            wrecked: crash.map(|result| (state.tick - result.ticks) as f64 * lowgate_sim::TICK),
        }
    }

    pub fn position(&self) -> DVec3 {
        self.frame.to_moon(self.state.position)
    }

    /// From the body frame to Moon-fixed axes.
    pub fn rotation(&self) -> DQuat {
        DQuat::from_mat3(&self.frame.site.axes()) * self.state.attitude
    }

    /// The level direction that it faces, in Moon-fixed axes.
    pub fn heading(&self) -> DVec3 {
        let up = self.position().normalize();
        (self.rotation() * DVec3::Y)
            .cross(up)
            .try_normalize()
            .unwrap_or(up.any_orthonormal_vector())
    }
}
