//! The free camera, which serves from the whole globe down to standing height.
//!
//! Its speeds grow with its height, so that the keys feel the same at every scale.

use super::journey::{Journey, resting_pitch};
use super::limits::{FIELDS_OF_VIEW, HIGHEST, LOWEST};
use crate::game::input::Intent;
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate::moon::{Ground, Viewpoint};
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::{RADIUS, Site};

/// Metres.
const FIRST_HEIGHT: f64 = 3.2e6;
/// A slow frame counts for no more than this many seconds.
const LONGEST_FRAME: f64 = 0.5;

/// Metres a second, at ground level.
const WALKING_SPEED: f64 = 2.5;
/// Metres a second more for each metre of height, up to `FASTEST_HEIGHT`.
const SPEED_PER_HEIGHT: f64 = 0.9;
const FASTEST_HEIGHT: f64 = 1e6;
/// Radians a second.
const TURN_RATE: f64 = 1.2;
/// Radians for a drag of the window's height.
const TURN_PER_DRAG: f64 = 1.2;
/// Above this many metres, dragging spins the globe instead of turning the head.
const GLOBE_HEIGHT: f64 = 250e3;
/// The ground that passes in a drag of the window's height, as a share of the camera's height.
const SPIN_PER_DRAG: f64 = 0.93;
/// Changes in the natural logarithm of the height.
const CLIMB_PER_SECOND: f64 = 1.3;
const DIVE_PER_NOTCH: f64 = 0.22;
/// The change in the natural logarithm of the field of view.
const ZOOM_PER_SECOND: f64 = 1.2;

/// Radians above level.
const STRAIGHT_DOWN: f64 = -90_f64.to_radians();
const MOST_PITCH: f64 = 1.5;
/// Between these heights, in metres, the view is tipped until it is straight down.
const TIPPING_STARTS: f64 = 100e3;
const TIPPING_ENDS: f64 = 1500e3;
/// In metres. Below the first the camera rides over hills, and above the second it flies level.
const HUGGING_HEIGHT: f64 = 30.0;
const LEVEL_HEIGHT: f64 = 300.0;

#[derive(Resource, Clone, Copy)]
pub struct FreeCamera {
    pub position: DVec3,
    /// Vertical, in radians.
    pub field_of_view: f64,
    /// Level. It is carried along rather than kept as a compass bearing, so the poles are ordinary.
    ahead: DVec3,
    /// Radians above level.
    pitch: f64,
    journey: Option<Journey>,
}

impl Default for FreeCamera {
    fn default() -> Self {
        Self {
            position: DVec3::X * (RADIUS + FIRST_HEIGHT),
            field_of_view: Viewpoint::NORMAL_LENS,
            ahead: DVec3::Z,
            pitch: STRAIGHT_DOWN,
            journey: None,
        }
    }
}

impl FreeCamera {
    pub fn from_viewpoint(viewpoint: &Viewpoint) -> Self {
        let up = viewpoint.position.normalize();
        let right = viewpoint.rotation * DVec3::X;
        let sine_of_pitch = viewpoint.forward().dot(up).clamp(-1.0, 1.0);
        Self {
            position: viewpoint.position,
            field_of_view: viewpoint.field_of_view,
            ahead: up.cross(right).normalize_or(up.any_orthonormal_vector()),
            pitch: sine_of_pitch.asin(),
            journey: None,
        }
    }

    /// Starts one smooth move to `height` above `site`, with the usual lens.
    pub fn travel(&mut self, ground: &Ground, site: &Site, height: f64) {
        self.field_of_view = Viewpoint::NORMAL_LENS;
        self.journey = Some(Journey {
            from: self.position.normalize(),
            to: site.up(),
            start_height: self.height(ground),
            end_height: height,
            start_pitch: self.pitch,
            done: 0.0,
        });
    }

    /// Starts one smooth move to `height`, stopping short of `site` so as to have it in the middle
    /// of the view.
    pub fn travel_to_see(&mut self, ground: &Ground, site: &Site, height: f64) {
        let carried = DQuat::from_rotation_arc(self.position.normalize(), site.up()) * self.ahead;
        let short_by = height / (-resting_pitch(height)).tan();
        let stop = Site::beneath(site.up() * RADIUS - carried * short_by);
        self.travel(ground, &stop, height);
    }

    /// Compass heading and pitch in degrees.
    pub fn bearing(&self) -> (f64, f64) {
        let (heading, _) = Site::beneath(self.position).bearing(self.ahead);
        (heading, self.pitch.to_degrees())
    }

    /// Moves on by one frame. Any key or scroll ends a journey and gives the player control.
    pub fn fly(
        &mut self,
        intent: &Intent,
        ground: &Ground,
        viewpoint: &mut Viewpoint,
        seconds: f64,
    ) {
        let seconds = seconds.min(LONGEST_FRAME);
        let previous_up = self.position.normalize();
        let hands_off = intent.stick == default() && intent.zoom == 0.0;
        match self.journey {
            Some(journey) if hands_off => self.continue_journey(journey, ground, seconds),
            _ => self.steer(intent, ground, seconds),
        }
        self.zoom(intent, seconds);
        let above_ground = ground.lifted(self.position, LOWEST);
        self.position = above_ground.clamp_length_max(RADIUS + HIGHEST);
        self.carry_heading(previous_up);
        self.look(viewpoint);
    }

    fn zoom(&mut self, intent: &Intent, seconds: f64) {
        let narrowing = ZOOM_PER_SECOND * f64::from(intent.lens) * seconds;
        let [narrowest, widest] = FIELDS_OF_VIEW;
        let zoomed = self.field_of_view * (-narrowing).exp();
        self.field_of_view = zoomed.clamp(narrowest, widest);
    }

    /// Through a long lens, the view is turned and dragged more slowly.
    fn gearing(&self) -> f64 {
        self.field_of_view / Viewpoint::NORMAL_LENS
    }

    fn height(&self, ground: &Ground) -> f64 {
        ground.clearance(self.position).max(LOWEST)
    }

    fn continue_journey(&mut self, mut journey: Journey, ground: &Ground, seconds: f64) {
        let waypoint = journey.advance(ground, seconds);
        self.position = waypoint.position;
        self.pitch = waypoint.pitch;
        self.journey = journey.is_under_way().then_some(journey);
    }

    fn steer(&mut self, intent: &Intent, ground: &Ground, seconds: f64) {
        self.journey = None;
        let height = self.height(ground);
        let slide = self.slide(intent, height, seconds);
        self.turn(intent, height, seconds);
        let wanted_height = wanted_height(intent, height, seconds);
        self.keep_moon_in_view(wanted_height);

        let moved = (self.position + slide).normalize() * self.position.length();
        let hugging = smoothstep(LEVEL_HEIGHT, HUGGING_HEIGHT, height);
        let ground_drop = (ground.clearance(moved) - height) * hugging;
        self.position = moved + moved.normalize() * (wanted_height - height - ground_drop);
    }

    /// This frame's level movement, in metres.
    fn slide(&self, intent: &Intent, height: f64, seconds: f64) -> DVec3 {
        let left = self.position.normalize().cross(self.ahead);
        let pushed = self.ahead * intent.stick.forward + left * intent.stick.left;
        let speed = WALKING_SPEED + SPEED_PER_HEIGHT * height.min(FASTEST_HEIGHT);
        let mut slide = pushed * speed * seconds;
        if height > GLOBE_HEIGHT {
            let drag = intent.drag.as_dvec2() * self.gearing();
            let dragged = left * drag.x + self.ahead * drag.y;
            let over_ground = dragged * height * SPIN_PER_DRAG;
            slide += over_ground * self.position.length() / RADIUS;
        }
        slide
    }

    fn turn(&mut self, intent: &Intent, height: f64, seconds: f64) {
        let mut turn = intent.stick.turn * TURN_RATE * seconds * self.gearing();
        if height <= GLOBE_HEIGHT {
            let drag = intent.drag.as_dvec2() * self.gearing();
            turn += TURN_PER_DRAG * drag.x;
            self.pitch = (self.pitch + TURN_PER_DRAG * drag.y).clamp(STRAIGHT_DOWN, MOST_PITCH);
        }
        let up = self.position.normalize();
        self.ahead = DQuat::from_axis_angle(up, turn) * self.ahead;
    }

    fn keep_moon_in_view(&mut self, height: f64) {
        let tipped = smoothstep(TIPPING_STARTS, TIPPING_ENDS, height);
        self.pitch = self.pitch.min(lerp(MOST_PITCH, STRAIGHT_DOWN, tipped));
    }

    /// Turns `ahead` with the curve of the Moon, so that it is level at the new position.
    fn carry_heading(&mut self, previous_up: DVec3) {
        let up = self.position.normalize();
        let carried = DQuat::from_rotation_arc(previous_up, up) * self.ahead;
        self.ahead = carried
            .reject_from_normalized(up)
            .normalize_or(up.any_orthonormal_vector());
    }

    fn look(&self, viewpoint: &mut Viewpoint) {
        let up = self.position.normalize();
        let (sin, cos) = self.pitch.sin_cos();
        let forward = self.ahead * cos + up * sin;
        let top = up * cos - self.ahead * sin;
        viewpoint.field_of_view = self.field_of_view;
        viewpoint.look(self.position, forward, top);
    }
}

fn wanted_height(intent: &Intent, height: f64, seconds: f64) -> f64 {
    let climb = CLIMB_PER_SECOND * intent.stick.lift * seconds;
    let dive = DIVE_PER_NOTCH * f64::from(intent.zoom);
    (height * (climb - dive).exp()).clamp(LOWEST, HIGHEST)
}
