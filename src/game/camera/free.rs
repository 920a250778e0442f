//! The free camera, which serves from the whole globe down to standing height.

use crate::game::input::Intent;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::{RADIUS, Site};

pub const STANDING_HEIGHT: f64 = 1.7;
const LOWEST: f64 = 0.5;
const HIGHEST: f64 = 8e6;
/// Above this, dragging spins the globe instead of turning the head.
const GLOBE_HEIGHT: f64 = 250e3;
const JOURNEY_SECONDS: f64 = 7.0;

#[derive(Clone, Copy)]
struct Journey {
    from: DVec3,
    to: DVec3,
    heights: [f64; 2],
    pitch: f64,
    done: f64,
}

#[derive(Resource, Clone, Copy)]
pub struct FreeCamera {
    pub position: DVec3,
    /// Level. It is carried along rather than kept as a compass bearing, so the poles are ordinary.
    ahead: DVec3,
    /// Radians above level.
    pitch: f64,
    journey: Option<Journey>,
}

impl Default for FreeCamera {
    fn default() -> Self {
        Self {
            position: DVec3::X * (RADIUS + 3.2e6),
            ahead: DVec3::Z,
            pitch: -90_f64.to_radians(),
            journey: None,
        }
    }
}

impl FreeCamera {
    pub fn from_viewpoint(viewpoint: &Viewpoint) -> Self {
        let up = viewpoint.position.normalize();
        let ahead = up
            .cross(viewpoint.rotation * DVec3::X)
            .normalize_or(up.any_orthonormal_vector());
        Self {
            position: viewpoint.position,
            ahead,
            pitch: viewpoint.forward().dot(up).clamp(-1.0, 1.0).asin(),
            journey: None,
        }
    }

    /// Starts one smooth move to `height` above `site`.
    pub fn travel(&mut self, stage: &mut Stage, site: &Site, height: f64) {
        self.journey = Some(Journey {
            from: self.position.normalize(),
            to: site.up(),
            heights: [stage.ground.clearance(self.position).max(LOWEST), height],
            pitch: self.pitch,
            done: 0.0,
        });
    }

    /// Compass heading and pitch in degrees.
    pub fn bearing(&self) -> (f64, f64) {
        (
            Site::beneath(self.position).bearing(self.ahead).0,
            self.pitch.to_degrees(),
        )
    }

    pub fn fly(
        &mut self,
        intent: &Intent,
        stage: &mut Stage,
        viewpoint: &mut Viewpoint,
        seconds: f64,
    ) {
        let (seconds, before) = (seconds.min(0.5), self.position.normalize());
        match self
            .journey
            .filter(|_| intent.stick == default() && intent.zoom == 0.0)
        {
            Some(journey) => self.journey_on(journey, stage, seconds),
            None => self.steer(intent, stage, seconds),
        }
        self.position = stage
            .lifted(self.position, LOWEST)
            .clamp_length_max(RADIUS + HIGHEST);
        let up = self.position.normalize();
        self.ahead = (DQuat::from_rotation_arc(before, up) * self.ahead)
            .reject_from_normalized(up)
            .normalize_or(up.any_orthonormal_vector());
        let (sin, cos) = self.pitch.sin_cos();
        viewpoint.field_of_view = Viewpoint::NORMAL_LENS;
        viewpoint.look(
            self.position,
            self.ahead * cos + up * sin,
            up * cos - self.ahead * sin,
        );
    }

    fn steer(&mut self, intent: &Intent, stage: &mut Stage, seconds: f64) {
        self.journey = None;
        let (up, height, stick, drag) = (
            self.position.normalize(),
            stage.ground.clearance(self.position).max(LOWEST),
            intent.stick,
            intent.drag.as_dvec2(),
        );
        let left = up.cross(self.ahead);
        let mut slide = (self.ahead * stick.forward + left * stick.left)
            * (2.5 + 0.9 * height.min(1e6))
            * seconds;
        let mut turn = stick.turn * 1.2 * seconds;
        if height > GLOBE_HEIGHT {
            slide += (left * drag.x + self.ahead * drag.y) * height * 0.93 * self.position.length()
                / RADIUS;
        } else {
            (turn, self.pitch) = (
                turn + 1.2 * drag.x,
                (self.pitch + 1.2 * drag.y).clamp(-90_f64.to_radians(), 1.5),
            );
        }
        self.ahead = DQuat::from_axis_angle(up, turn) * self.ahead;
        let wanted = (height * (1.3 * stick.lift * seconds - 0.22 * f64::from(intent.zoom)).exp())
            .clamp(LOWEST, HIGHEST);
        // Climbing tips the view down, so that the Moon stays in it.
        self.pitch = self.pitch.min(lerp(
            1.5,
            -90_f64.to_radians(),
            smoothstep(100e3, 1500e3, wanted),
        ));
        let moved = (self.position + slide).normalize() * self.position.length();
        let rise = (stage.ground.clearance(moved) - height) * smoothstep(300.0, 30.0, height);
        self.position = moved + moved.normalize() * (wanted - height - rise);
    }

    /// Height changes by equal ratios, and the ground is crossed while still high.
    fn journey_on(&mut self, mut journey: Journey, stage: &mut Stage, seconds: f64) {
        journey.done = (journey.done + seconds / JOURNEY_SECONDS).min(1.0);
        let ([start, end], span) = (
            journey.heights,
            journey.from.angle_between(journey.to) * RADIUS,
        );
        let top = start.max(end).max(0.6 * span);
        let summit = (top / start).ln() / ((top / start).ln() + (top / end).ln()).max(1e-9);
        let along = smoothstep(0.0, 1.0, journey.done);
        let height = if along < summit {
            start * (top / start).powf(along / summit)
        } else {
            top * (end / top).powf((along - summit) / (1.0 - summit).max(1e-9))
        };
        let crossed = if top - end < 1.0 {
            along
        } else if along < summit {
            0.5 * (height / top).powi(2)
        } else {
            1.0 - if summit > 0.0 { 0.5 } else { 1.0 } * ((height - end) / (top - end)).powi(2)
        };
        let direction = DQuat::IDENTITY
            .slerp(DQuat::from_rotation_arc(journey.from, journey.to), crossed)
            * journey.from;
        self.position =
            direction * (RADIUS + stage.ground.height(direction, 0.2 * height) + height);
        let resting = -lerp(9.0, 90.0, smoothstep(1.5, 14.5, height.ln())).to_radians();
        self.pitch = lerp(journey.pitch, resting, smoothstep(0.0, 0.35, journey.done));
        self.journey = (journey.done < 1.0).then_some(journey);
    }
}
